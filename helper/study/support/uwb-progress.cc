// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-progress.h"

#include "ns3/uwb-text.h"

#include <unistd.h>

#include <iostream>

namespace ns3::uwb
{

namespace
{

constexpr double TERMINAL_PERIOD_S = 0.1;
constexpr double LOG_PERIOD_S = 5; //!< a log shows life at least this often
constexpr const char* CLEAR_LINE = "\r\033[K";

} // namespace

Progress::Progress(std::string task, double delayS)
    : m_task(std::move(task)),
      m_terminal(isatty(STDERR_FILENO) == 1),
      m_delayS(delayS)
{
}

Progress::~Progress()
{
    if (m_terminal && m_shownS >= 0)
    {
        std::cerr << CLEAR_LINE << std::flush;
    }
}

void
Progress::Show(double share, const std::string& detail)
{
    const double nowS =
        std::chrono::duration<double>(std::chrono::steady_clock::now() - m_start).count();
    const auto tenths = static_cast<int>(10 * share);
    if (nowS < m_delayS ||
        (tenths <= m_tenths && nowS - m_shownS < (m_terminal ? TERMINAL_PERIOD_S : LOG_PERIOD_S)))
    {
        return;
    }
    m_tenths = tenths;
    m_shownS = nowS;
    std::string line = m_task + ": " + FormatFixed(100 * share, 0) + "% (" + detail + ")";
    if (share > 0.01 && share < 1 && nowS > 1)
    {
        line += ", about " + FormatFixed(nowS * (1 - share) / share, 0) + " s left";
    }
    std::cerr << (m_terminal ? CLEAR_LINE + line : line + "\n") << std::flush;
}

} // namespace ns3::uwb
