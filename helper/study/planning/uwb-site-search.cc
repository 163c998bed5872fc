// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-site-search.h"

#include "ns3/uwb-threads.h"

#include <numeric>

namespace ns3::uwb
{

namespace
{

constexpr size_t MAX_ROUNDS = 4;
constexpr size_t NEAR_RELAYS = 5;
constexpr size_t MIN_FINALISTS = 16;    //!< of a scan, which are scored in full
constexpr size_t FINALISTS_LINKS = 160; //!< more are, while they have no more links than this
constexpr double LEAST_GAIN = 1e-6;     //!< for which a relay moves
constexpr double AS_WELL = 5e-4;

Siting
Without(Siting siting, size_t relay)
{
    siting.erase(siting.begin() + static_cast<ptrdiff_t>(relay));
    return siting;
}

} // namespace

double
SiteSearch::Score(const Siting& siting, const StudyOptions& options) const
{
    return SitingModel::Step(m_model, siting, false, options).GetScore();
}

std::vector<double>
SiteSearch::Scan(const Siting& siting, size_t relay, const StudyOptions& options) const
{
    const SitingModel::Step step(m_model, Without(siting, relay), true, options);
    std::vector<double> scores(m_model.GetSites().size());
    RunWithProgress(
        scores.size(),
        options.jobs,
        [&](size_t site) { scores[site] = m_sketches ? step.Score(site) : step.Guess(site); },
        [&](double share) {
            options.Tell(share, "searching " + std::to_string(scores.size()) + " sites");
        });
    return scores;
}

bool
SiteSearch::Move(Siting& siting, size_t relay, const StudyOptions& options) const
{
    const std::vector<RelaySite>& sites = m_model.GetSites();
    const std::vector<double> rough = Scan(siting, relay, options);
    const Siting others = Without(siting, relay);
    const SitingModel::Step step(m_model, others, false, options.During(1, 1));
    std::vector<size_t> finalists;
    for (size_t site = 0; site < sites.size(); ++site)
    {
        if (site != siting[relay] && std::none_of(others.begin(), others.end(), [&](size_t other) {
                return sites[other].position == sites[site].position;
            }))
        {
            finalists.push_back(site);
        }
    }
    std::stable_sort(finalists.begin(), finalists.end(), [&](size_t a, size_t b) {
        return rough[a] > rough[b];
    });
    finalists.resize(
        std::min(finalists.size(),
                 std::max({MIN_FINALISTS,
                           m_sketches ? sites.size() / 25 : 0,
                           FINALISTS_LINKS / std::max<size_t>(step.CountWanting(), 1)})));
    const bool placed = siting[relay] < sites.size();
    if (placed)
    {
        finalists.insert(finalists.begin(), siting[relay]);
    }
    std::vector<double> scores(finalists.size());
    RunInThreads(
        finalists.size(),
        options.jobs,
        [&](size_t i) {
            scores[i] = step.Score(finalists[i]) + (placed && i == 0 ? LEAST_GAIN : 0);
        },
        [&] { options.Tell(1, "searching " + std::to_string(sites.size()) + " sites"); });
    const size_t best =
        finalists.at(std::max_element(scores.begin(), scores.end()) - scores.begin());
    return std::exchange(siting[relay], best) != best;
}

void
SiteSearch::Settle(Siting& siting,
                   const std::vector<size_t>& relays,
                   size_t settled,
                   const StudyOptions& options) const
{
    const size_t count = relays.size();
    for (size_t turn = 0; settled < count && turn < MAX_ROUNDS * count; ++turn)
    {
        // Two rounds are usual, and the share must not run ahead if there are more.
        const auto getShare = [&](size_t done) {
            return std::min(static_cast<double>(done) / static_cast<double>(2 * count), 1.0);
        };
        settled =
            Move(siting, relays[turn % count], options.During(getShare(turn), getShare(turn + 1)))
                ? 1
                : settled + 1;
    }
}

std::vector<size_t>
SiteSearch::ListNear(const Siting& siting, size_t site) const
{
    const auto getDistanceM = [&, &centre = m_model.GetSites()[site].position](size_t relay) {
        const Point& own = m_model.GetSites()[siting[relay]].position;
        return std::hypot(own[0] - centre[0], own[1] - centre[1], own[2] - centre[2]);
    };
    std::vector<size_t> relays(siting.size());
    std::iota(relays.begin(), relays.end(), 0);
    std::stable_sort(relays.begin(), relays.end(), [&](size_t a, size_t b) {
        return getDistanceM(a) < getDistanceM(b);
    });
    relays.resize(std::min(relays.size(), NEAR_RELAYS));
    std::reverse(relays.begin(), relays.end());
    return relays;
}

void
SiteSearch::Grow(Siting& siting, const StudyOptions& options) const
{
    const double share = siting.empty() ? 1 : 0.3;
    siting.push_back(SIZE_MAX);
    Move(siting, siting.size() - 1, options.During(0, share));
    Settle(siting, ListNear(siting, siting.back()), 1, options.During(share, 1));
}

void
SiteSearch::Shrink(Siting& siting, const StudyOptions& options) const
{
    std::vector<double> scores;
    scores.reserve(siting.size());
    for (size_t relay = 0; relay < siting.size(); ++relay)
    {
        scores.push_back(
            SitingModel::Step(m_model, Without(siting, relay), true, options.During(0, 0))
                .GetScore());
    }
    const size_t spare = std::max_element(scores.begin(), scores.end()) - scores.begin();
    const size_t site = siting[spare];
    siting = Without(siting, spare);
    Settle(siting, ListNear(siting, site), 0, options);
}

std::vector<Siting>
SiteSearch::Restart(const Siting& grown, int starts, const StudyOptions& options) const
{
    const std::vector<RelaySite>& sites = m_model.GetSites();
    Rng rng(MakeSeed({options.seed, grown.size()}));
    std::vector<size_t> all(grown.size());
    std::iota(all.begin(), all.end(), 0);
    std::map<Siting, double> ends;
    const int tries = grown.size() > 1 ? starts + 1 : 1;
    for (int start = 0; start < tries; ++start)
    {
        Siting siting = start == 0 ? grown : Siting();
        while (siting.size() < grown.size())
        {
            const size_t site = rng.Below(static_cast<int>(sites.size()));
            if (std::none_of(siting.begin(), siting.end(), [&](size_t other) {
                    return sites[other].position == sites[site].position;
                }))
            {
                siting.push_back(site);
            }
        }
        const StudyOptions during =
            options.During(static_cast<double>(start) / tries, (start + 1.0) / tries);
        if (start > 0)
        {
            Settle(siting, all, 0, during);
        }
        std::sort(siting.begin(), siting.end());
        ends[siting] = Score(siting, during.During(1, 1));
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

void
SiteSearch::Centre(Siting& siting,
                   size_t relay,
                   const std::vector<double>& scan,
                   const std::function<double(size_t site)>& getAround,
                   const StudyOptions& options) const
{
    const std::vector<RelaySite>& sites = m_model.GetSites();
    const double own = getAround(siting[relay]);
    std::vector<std::pair<double, size_t>> safer;
    for (size_t site = 0; site < scan.size(); ++site)
    {
        if (scan[site] >= scan[siting[relay]] - AS_WELL &&
            std::none_of(siting.begin(), siting.end(), [&](size_t other) {
                return sites[other].position == sites[site].position;
            }))
        {
            safer.emplace_back(getAround(site), site);
        }
    }
    std::sort(safer.rbegin(), safer.rend());
    const SitingModel::Step step(m_model, Without(siting, relay), false, options);
    const double least = step.Score(siting[relay]) - AS_WELL;
    for (size_t i = 0; i < std::min(safer.size(), MIN_FINALISTS) && safer[i].first > own + AS_WELL;
         ++i)
    {
        if (step.Score(safer[i].second) >= least)
        {
            siting[relay] = safer[i].second;
            return;
        }
    }
}

} // namespace ns3::uwb
