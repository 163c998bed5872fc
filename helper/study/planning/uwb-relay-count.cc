// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-relay-count.h"

namespace ns3::uwb
{

namespace
{

constexpr int ROUNDS = 3;
constexpr double COUNT_BUDGET = 1e5; //!< for each count
constexpr size_t MAX_RESTARTED = 4;  //!< with more relays, a random start seldom wins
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

PlacementResult::Count
RelayCount::JudgeInTwoSteps(const Siting& siting, const StudyOptions& study) const
{
    const PlacementResult::Count count =
        Judge(siting, PLACEMENT_VERDICTS / 12, study.During(0, 0.2));
    const double high = (goal.survives ? count.survives : count.served).high;
    return std::max(high, GetShare(count) + NEAR_MISS) >= goal.share
               ? Judge(siting, PLACEMENT_VERDICTS, study.During(0.2, 1))
               : count;
}

Siting
RelayCount::Grow(Siting best, const StudyOptions& study)
{
    // A route may need several relays before any frame arrives, and each of them twice.
    const int hops = goal.scenario.network.cooperation.CountHops();
    const size_t patience =
        static_cast<size_t>(std::clamp(2 * hops, 3, 6)) * (goal.survives ? 2 : 1);
    const double leastGain = 0.05 / static_cast<double>(model.CountTargets());

    Siting siting = best;
    Siting gained = best; // the last that did better than all before it
    double gainedScore = counts.at(best.size()).score.value;
    while (!Meets(counts.at(best.size())) &&
           siting.size() < std::min(most, gained.size() + patience))
    {
        // How many it takes is not known, so each relay has a part of what is left.
        const double left = std::pow(0.85, static_cast<double>(siting.size()));
        const StudyOptions step = study.During(1 - left, 1 - 0.85 * left);
        Siting bridged = gained;
        if (hops > 1 && siting.size() == gained.size() + 1 &&
            search.Bridge(bridged, most, step.During(0, 0)) && bridged.size() > siting.size())
        {
            for (size_t size = siting.size() + 1; size < bridged.size(); ++size)
            {
                counts[size] = JudgeInTwoSteps(
                    {bridged.begin(), bridged.begin() + static_cast<ptrdiff_t>(size)},
                    step.During(0, 0));
            }
            siting = bridged;
        }
        else
        {
            search.Grow(siting, step.During(0, 0.5));
        }
        siting = search.Restart(
            {siting},
            siting.size() <= MAX_RESTARTED ? CountStarts(model, siting.size(), COUNT_BUDGET) : 0,
            step.During(0.5, 0.7))[0];
        const PlacementResult::Count& count = counts[siting.size()] =
            JudgeInTwoSteps(siting, step.During(0.7, 1));
        const bool better = GetShare(count) > GetShare(counts.at(best.size())) + 1e-9;
        best = better ? siting : best;
        if (better || count.score.value > gainedScore + leastGain)
        {
            gained = siting;
            gainedScore = std::max(gainedScore, count.score.value);
        }
    }
    return best;
}

Siting
RelayCount::Shrink(Siting best, const StudyOptions& study)
{
    for (Siting siting = best; siting.size() > 1; best = siting)
    {
        const double share = std::min(GetShare(counts.at(best.size())), goal.share.value_or(0));
        search.Shrink(siting, study);
        if (SitingModel::Step(model, siting, false, study).GetServed() < share - NEAR_MISS)
        {
            break;
        }
        const PlacementResult::Count count = JudgeInTwoSteps(siting, study);
        if (GetShare(count) > GetShare(counts.at(siting.size())))
        {
            counts[siting.size()] = count;
        }
        if (GetShare(count) < share - 1e-9)
        {
            break;
        }
    }
    return best;
}

Siting
RelayCount::Run(const StudyOptions& study)
{
    counts[0] = JudgeInTwoSteps({}, study.During(0, 0.03));
    Siting best;
    for (int round = 0; round < ROUNDS; ++round)
    {
        const Siting grown =
            Grow(best, round == 0 ? study.During(0.03, 0.9) : study.During(0.9, 1));
        if (grown == best)
        {
            break;
        }
        best = Shrink(grown, study.During(0.9, 0.9));
        if (Meets(counts.at(best.size())))
        {
            counts.erase(counts.upper_bound(best.size()), counts.end());
        }
        // The relays that were spared may serve more elsewhere.
        if (best.size() == grown.size())
        {
            break;
        }
    }
    return best;
}

} // namespace ns3::uwb
