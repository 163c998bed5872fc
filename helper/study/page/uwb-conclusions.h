// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_CONCLUSIONS_H
#define UWB_CONCLUSIONS_H

#include "ns3/uwb-database.h"

namespace ns3::uwb
{

/** What the page leads with, as plain text. */
struct Conclusion
{
    std::string answer;   //!< one sentence, with the interval; empty if there are no results
    std::string detail{}; //!< what a reader asks next
    std::vector<size_t> points{}; //!< those that the answer is about, the best first
};

/** What a conclusion is worked out from. */
struct Findings
{
    const Database& database;
    std::vector<std::string> legends; //!< by point
    Table totals;                     //!< of `run`, if it has flows
};

Conclusion ConcludeRun(const Findings& findings);     //!< \return the delivery, or else the ranging
Conclusion ConcludeLink(const Findings& findings);    //!< \return an error rate
Conclusion ConcludeChannel(const Findings& findings); //!< \return the delay spread
Conclusion ConcludeFigures(const Findings& findings); //!< \return how many claims hold
Conclusion ConcludeMask(const Findings& findings);    //!< \return whether the radio complies
Conclusion ConcludePaths(const Findings& findings);   //!< \return the path gain
Conclusion ConcludeRange(const Findings& findings);   //!< \return the range
Conclusion ConcludeCoverage(const Findings& findings);   //!< \return the covered share
Conclusion ConcludePlacement(const Findings& findings);  //!< \return the placed relays' score
Conclusion ConcludeTrajectory(const Findings& findings); //!< \return that of the planned paths

} // namespace ns3::uwb

#endif // UWB_CONCLUSIONS_H
