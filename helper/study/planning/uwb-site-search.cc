// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-site-search.h"

#include "ns3/uwb-threads.h"

#include <numeric>

namespace ns3::uwb
{

namespace
{

constexpr int MAX_ROUNDS = 5;
constexpr size_t MIN_FINALISTS = 24; //!< of a scan, which are scored in full

/** Moves a relay to its best site. \return whether that is another */
bool
Move(const SiteSearch& search, Siting& siting, size_t relay, const StudyOptions& options)
{
    const std::vector<double> rough = search.Scan(siting, relay, options);
    std::vector<size_t> finalists(search.sites);
    std::iota(finalists.begin(), finalists.end(), 0);
    std::stable_sort(finalists.begin(), finalists.end(), [&](size_t a, size_t b) {
        return rough[a] > rough[b];
    });
    finalists.resize(std::min(search.sites, std::max(MIN_FINALISTS, search.sites / 25)));
    finalists.insert(finalists.begin(), siting[relay]);

    std::vector<double> scores(finalists.size());
    RunWithProgress(
        finalists.size(),
        options.jobs,
        [&](size_t i) {
            Siting moved = siting;
            moved[relay] = finalists[i];
            scores[i] = std::count(moved.begin(), moved.end(), finalists[i]) > 1
                            ? -HUGE_VAL
                            : search.score(moved, false);
        },
        [](double) {});
    const size_t best = finalists[std::max_element(scores.begin(), scores.end()) - scores.begin()];
    return std::exchange(siting[relay], best) != best;
}

} // namespace

std::vector<double>
SiteSearch::Scan(const Siting& siting, size_t relay, const StudyOptions& options) const
{
    std::vector<double> scores(sites);
    RunWithProgress(
        sites,
        options.jobs,
        [&](size_t site) {
            Siting moved = siting;
            moved[relay] = site;
            scores[site] = score(moved, true);
        },
        [&](double share) {
            options.Tell(share, "searching " + std::to_string(sites) + " sites");
        });
    return scores;
}

void
SiteSearch::Centre(Siting& siting,
                   size_t relay,
                   const std::vector<double>& scan,
                   const std::function<double(size_t site)>& getAround) const
{
    constexpr double AS_WELL = 5e-4;
    const double own = getAround(siting[relay]);
    std::vector<std::pair<double, size_t>> safer;
    for (size_t site = 0; site < sites; ++site)
    {
        if (scan[site] >= scan[siting[relay]] - AS_WELL &&
            std::count(siting.begin(), siting.end(), site) == 0)
        {
            safer.emplace_back(getAround(site), site);
        }
    }
    std::sort(safer.rbegin(), safer.rend());
    const double least = score(siting, false) - AS_WELL;
    for (size_t i = 0; i < std::min(safer.size(), MIN_FINALISTS) && safer[i].first > own + AS_WELL;
         ++i)
    {
        Siting moved = siting;
        moved[relay] = safer[i].second;
        if (score(moved, false) >= least)
        {
            siting = moved;
            return;
        }
    }
}

std::vector<Siting>
SiteSearch::Run(const StudyOptions& options) const
{
    Rng rng(options.seed);
    std::map<Siting, double> ends;
    const int tries = relays == 1 ? 1 : starts;
    for (int start = 0; start < tries; ++start)
    {
        double moves = 0;
        const auto move = [&](Siting& siting, size_t relay) {
            // Three rounds are usual, and the share must not run ahead if there are more.
            const auto getShare = [&](double done) {
                return (start + std::min(done / (3.0 * static_cast<double>(relays)), 1.0)) / tries;
            };
            moves += 1;
            return Move(*this, siting, relay, options.During(getShare(moves - 1), getShare(moves)));
        };
        Siting siting;
        while (siting.size() < relays)
        {
            siting.push_back(rng.Below(static_cast<int>(sites)));
            if (start == 0)
            {
                move(siting, siting.size() - 1);
            }
        }
        for (size_t turn = 0, settled = start == 0 ? 1 : 0;
             settled < relays && turn < MAX_ROUNDS * relays;
             ++turn)
        {
            settled = move(siting, turn % relays) ? 1 : settled + 1;
        }
        ends[siting] = score(siting, false);
    }

    std::vector<Siting> sitings;
    sitings.reserve(ends.size());
    for (const auto& [siting, unused] : ends)
    {
        sitings.push_back(siting);
    }
    std::stable_sort(sitings.begin(), sitings.end(), [&](const Siting& a, const Siting& b) {
        return ends[a] > ends[b];
    });
    return sitings;
}

} // namespace ns3::uwb
