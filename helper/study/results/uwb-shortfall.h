// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_SHORTFALL_H
#define UWB_SHORTFALL_H

#include <string>
#include <vector>

namespace ns3::uwb
{

/** A flow that delivers under half of its packets at a point. */
struct FlowShortfall
{
    size_t point;
    std::string label; //!< the point's
    std::string flow;
    std::string reason;  //!< for most of its losses
    std::string meaning; //!< of that
    std::string advice;  //!< the cause and what would help, if they are known
};

/** \return what the name of a reason means for packets */
std::string ExplainLoss(const std::string& reason);

/** \return a note for the flows of each point of which the same is to be said */
std::vector<std::string> NoteShortfalls(const std::vector<FlowShortfall>& shortfalls);

/** \return a note for each cause, over all points and flows: those of the first point first, and
 * the commonest of them */
std::vector<std::string> FoldShortfalls(const std::vector<FlowShortfall>& shortfalls);

} // namespace ns3::uwb

#endif // UWB_SHORTFALL_H
