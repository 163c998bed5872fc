// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_PROGRESS_H
#define UWB_PROGRESS_H

#include <chrono>
#include <string>

namespace ns3::uwb
{

/** Shows progress on stderr: one changing line on a terminal, otherwise a line now and then. */
class Progress
{
  public:
    /** \param task what is going on \param delayS the time for which it stays silent */
    explicit Progress(std::string task, double delayS = 0);
    Progress(const Progress&) = delete;
    Progress& operator=(const Progress&) = delete;
    ~Progress();

    /** \param share what is done, from 0 to 1 \param detail is shown beside it */
    void Show(double share, const std::string& detail);

  private:
    std::string m_task;
    bool m_terminal;
    std::chrono::steady_clock::time_point m_start = std::chrono::steady_clock::now();
    double m_delayS;
    double m_shownS = -1;
    int m_tenths = -1;
};

} // namespace ns3::uwb

#endif // UWB_PROGRESS_H
