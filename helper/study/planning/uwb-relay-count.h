// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_RELAY_COUNT_H
#define UWB_RELAY_COUNT_H

#include "uwb-site-search.h"

namespace ns3::uwb
{

constexpr size_t PLACEMENT_VERDICTS =
    24000; //!< as in LinkQuestion, for a placement that is reported

/** Looks for the fewest relays that serve a goal's share. All that it refers to must outlive it. */
struct RelayCount
{
    const PlacementGoal& goal;
    const SitingModel& model;
    const SiteSearch& search;
    const PlacementObjective& objective; //!< on draws that the search does not see
    size_t most;                         //!< of relays

    std::map<size_t, PlacementResult::Count> counts{}; //!< the best that each number has done

    /**
     * Adds one relay after another until the share is met, or until more serve no more. Then it
     * takes out those that the others can do without.
     *
     * \return the fewest that meet the share, or else that serve most
     */
    Siting Run(const StudyOptions& study);

    /** \param verdicts as in LinkQuestion \return what a siting does */
    PlacementResult::Count Judge(const Siting& siting,
                                 size_t verdicts,
                                 const StudyOptions& study) const;

    /** \return whether that meets the share */
    bool Meets(const PlacementResult::Count& count) const;

  private:
    /** \return as Judge(), with few verdicts unless the share is nearly met */
    PlacementResult::Count JudgeInTwoSteps(const Siting& siting, const StudyOptions& study) const;

    /** \param best one that is among the counts \return the best that adding relays makes of it */
    Siting Grow(Siting best, const StudyOptions& study);

    /** \return likewise the smallest that serves as much, or meets the share */
    Siting Shrink(Siting best, const StudyOptions& study);
};

/** \return how many random starts a search for so many relays can afford */
int CountStarts(const SitingModel& model, size_t relays, double budget);

} // namespace ns3::uwb

#endif // UWB_RELAY_COUNT_H
