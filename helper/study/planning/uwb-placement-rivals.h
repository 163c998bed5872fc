// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_PLACEMENT_RIVALS_H
#define UWB_PLACEMENT_RIVALS_H

#include "uwb-placement-objective.h"

namespace ns3::uwb
{

constexpr double MISPLACEMENT_M = 0.5;

/** A name, and the placements whose mean score the best one is compared with. */
using Rival = std::pair<std::string, std::vector<std::vector<RelaySite>>>;

/** \return those of PlacementResult; only the first if no relay is placed */
std::vector<Rival> ListRivals(const PlacementGoal& goal,
                              const SiteList& list,
                              const std::vector<RelaySite>& best,
                              const std::vector<std::vector<Point>>& candidates,
                              uint32_t seed);

/** \param best the score to compare with, by the same objective \param verdicts as in LinkQuestion,
 * for all of its placements */
PlacementResult::Comparison Compare(const Rival& rival,
                                    const PlacementObjective& objective,
                                    const FloorScore& best,
                                    size_t verdicts,
                                    const StudyOptions& study);

} // namespace ns3::uwb

#endif // UWB_PLACEMENT_RIVALS_H
