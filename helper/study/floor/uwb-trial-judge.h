// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_TRIAL_JUDGE_H
#define UWB_TRIAL_JUDGE_H

#include "uwb-neighbourhood.h"

#include <mutex>

namespace ns3::uwb
{

/** A draw of a link, for the network's own models to judge. */
struct ExactTrial
{
    size_t link;
    double weight;                      //!< of its moment
    const Neighbourhood* neighbourhood; //!< null if no other piconet sends
    FloorSketch::Trial sketched;
    double delivery = 0;    //!< as judged
    double goodputKbps = 0; //!< likewise
};

/** The fates of frames that had no relay to choose and met no other piconet, for questions that
 * come to the same ones. Threads may share it. */
class VerdictMemo
{
  public:
    /** The chance that a frame comes through, and its goodput if it does. */
    using Fate = std::pair<double, double>;

    /** \return that of a trial's frame, from a function unless it is known */
    Fate Get(const ExactTrial& trial,
             const FloorSketch::Frame& frame,
             const std::function<Fate()>& judge);

  private:
    std::mutex m_mutex;
    std::map<std::tuple<size_t, uint64_t, double, const Radio*, size_t>, Fate> m_fates;
};

/** Judges the trials of one draw, which share their rays and often their receivers. \param memo may
 * be null */
void JudgeTrials(const FloorSketch& sketch, std::vector<ExactTrial>& trials, VerdictMemo* memo);

} // namespace ns3::uwb

#endif // UWB_TRIAL_JUDGE_H
