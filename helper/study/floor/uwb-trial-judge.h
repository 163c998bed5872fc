// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_TRIAL_JUDGE_H
#define UWB_TRIAL_JUDGE_H

#include "uwb-neighbourhood.h"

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

/** Judges the trials of one draw, which share their rays and often their receivers. */
void JudgeTrials(const FloorSketch& sketch, std::vector<ExactTrial>& trials);

} // namespace ns3::uwb

#endif // UWB_TRIAL_JUDGE_H
