// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-relay-count.h"

namespace ns3::uwb
{

namespace
{

constexpr double COUNT_BUDGET = 1e5; //!< for each count
constexpr double NEAR_MISS = 0.05; //!< a quick verdict that misses the share by less is not trusted

double
GetShare(const PlacementResult::Count& count)
{
    return std::isnan(count.survives.value) ? count.served.value : count.survives.value;
}

} // namespace

int
CountStarts(const SitingModel& model, size_t relays, double budget)
{
    constexpr double MAX_STARTS = 12;
    constexpr double LEAST_SITES = 100; //!< a move costs as much, for its finalists
    const double sites = std::max(LEAST_SITES, static_cast<double>(model.GetSites().size()));
    return static_cast<int>(
        std::min(MAX_STARTS,
                 budget / (model.GetEffort() * sites * static_cast<double>(relays * relays))));
}

PlacementResult::Count
RelayCount::Judge(const Siting& siting, size_t verdicts, const StudyOptions& study) const
{
    const std::vector<RelaySite> relays = model.Locate(siting);
    const double share = goal.survives ? 0.4 : 1;
    const auto verdict = objective.Estimate(relays, verdicts, study.During(0, share));
    return {siting.size(),
            verdict.score.GetInterval(),
            verdict.served.GetInterval(),
            goal.survives
                ? objective.EstimateFailure(relays, verdict, verdicts, study.During(share, 1))
                      .GetInterval()
                : Interval{NAN, NAN, NAN}};
}

bool
RelayCount::Meets(const PlacementResult::Count& count) const
{
    return GetShare(count) >= goal.share.value_or(0) - 1e-9;
}

Siting
RelayCount::Run(const StudyOptions& study)
{
    const auto judge = [&](const Siting& siting, const StudyOptions& options) {
        PlacementResult::Count count =
            Judge(siting, PLACEMENT_VERDICTS / 12, options.During(0, 0.2));
        const double high = (goal.survives ? count.survives : count.served).high;
        return std::max(high, GetShare(count) + NEAR_MISS) >= goal.share
                   ? Judge(siting, PLACEMENT_VERDICTS, options.During(0.2, 1))
                   : count;
    };
    // A route may need several relays before any frame arrives, and each of them twice.
    const int hops = goal.scenario.network.cooperation.maxHops;
    const size_t patience =
        static_cast<size_t>(std::clamp(2 * hops, 3, 6)) * (goal.survives ? 2 : 1);
    const double leastGain = 0.05 / static_cast<double>(model.CountTargets());

    Siting siting;
    Siting best;
    Siting gained; // the last that did better than all before it
    double gainedScore = (counts[0] = judge(siting, study.During(0, 0.03))).score.value;
    const auto during = [&](double from, double to) {
        // How many it takes is not known, so each relay has a part of what is left.
        const double left = std::pow(0.8, static_cast<double>(siting.size()));
        return study.During(1 - 0.97 * left * (1 - 0.2 * from), 1 - 0.97 * left * (1 - 0.2 * to));
    };
    while (!Meets(counts.at(best.size())) &&
           siting.size() < std::min(most, gained.size() + patience))
    {
        const std::array steps{during(0, 0.5), during(0.5, 0.7), during(0.7, 1)};
        Siting bridged = gained;
        if (hops > 1 && siting.size() == gained.size() + 1 &&
            search.Bridge(bridged, most, steps[0]))
        {
            // On the way there, each further relay is one of those that the route takes.
            for (size_t size = siting.size() + 1; size < bridged.size(); ++size)
            {
                counts[size] =
                    judge({bridged.begin(), bridged.begin() + static_cast<ptrdiff_t>(size)},
                          steps[0]);
            }
        }
        if (bridged.size() > siting.size())
        {
            siting = bridged;
        }
        else
        {
            search.Grow(siting, steps[0]);
        }
        siting =
            search.Restart({siting}, CountStarts(model, siting.size(), COUNT_BUDGET), steps[1])[0];
        const PlacementResult::Count& count = counts[siting.size()] = judge(siting, steps[2]);
        const bool better = GetShare(count) > GetShare(counts.at(best.size())) + 1e-9;
        best = better ? siting : best;
        if (better || count.score.value > gainedScore + leastGain)
        {
            gained = siting;
            gainedScore = std::max(gainedScore, count.score.value);
        }
    }
    const StudyOptions last = during(0, 0);
    for (siting = best; siting.size() > 1; best = siting)
    {
        const double share = std::min(GetShare(counts.at(best.size())), goal.share.value_or(0));
        search.Shrink(siting, last);
        if (SitingModel::Step(model, siting, false, last).GetServed() < share - NEAR_MISS)
        {
            break;
        }
        const PlacementResult::Count count = Judge(siting, PLACEMENT_VERDICTS, last);
        if (GetShare(count) > GetShare(counts.at(siting.size())))
        {
            counts[siting.size()] = count;
        }
        if (GetShare(count) < share - 1e-9)
        {
            break;
        }
        counts.erase(counts.upper_bound(siting.size()), counts.end());
    }
    return best;
}

} // namespace ns3::uwb
