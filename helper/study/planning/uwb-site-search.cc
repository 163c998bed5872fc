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
constexpr double LARGE_EFFORT = 200;    //!< beyond it, fewer relays move, for fewer rounds
constexpr double APART_M = 2;
constexpr double AS_WELL = 5e-4;

Siting
Without(Siting siting, size_t relay)
{
    siting.erase(siting.begin() + static_cast<ptrdiff_t>(relay));
    return siting;
}

double
MeasureM(const Point& a, const Point& b)
{
    return std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
}

/** \param ranked loses those that are taken \return the first few of them that lie so far apart */
std::vector<size_t>
TakeApart(const std::vector<RelaySite>& sites,
          std::vector<size_t>& ranked,
          size_t count,
          double apartM)
{
    std::vector<size_t> taken;
    std::vector<size_t> left;
    for (const size_t site : ranked)
    {
        const bool takes =
            taken.size() < count && std::all_of(taken.begin(), taken.end(), [&](size_t other) {
                return MeasureM(sites[site].position, sites[other].position) >= apartM;
            });
        (takes ? taken : left).push_back(site);
    }
    ranked = left;
    return taken;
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
    std::vector<size_t> ranked;
    for (size_t site = 0; site < sites.size(); ++site)
    {
        if (site != siting[relay] && !m_model.Holds(others, site))
        {
            ranked.push_back(site);
        }
    }
    std::stable_sort(ranked.begin(), ranked.end(), [&](size_t a, size_t b) {
        return rough[a] > rough[b];
    });
    const size_t count = std::max({MIN_FINALISTS,
                                   m_sketches ? sites.size() / 25 : 0,
                                   FINALISTS_LINKS / std::max<size_t>(step.CountWanting(), 1)});
    size_t best = siting[relay];
    double highest = best < sites.size() ? step.Score(best) + LEAST_GAIN : -HUGE_VAL;
    const auto compete = [&](const std::vector<size_t>& finalists) {
        std::vector<double> scores(finalists.size());
        RunInThreads(
            finalists.size(),
            options.jobs,
            [&](size_t i) { scores[i] = step.Score(finalists[i]); },
            [&] { options.Tell(1, "searching " + std::to_string(sites.size()) + " sites"); });
        for (size_t i = 0; i < scores.size(); ++i)
        {
            best = scores[i] > highest ? finalists[i] : best;
            highest = std::max(highest, scores[i]);
        }
    };
    // A guess may be wrong about a whole region, so others get a look too, and then the winner's
    // own neighbours.
    compete(TakeApart(sites, ranked, m_sketches ? count : count / 2, 0));
    if (!m_sketches)
    {
        compete(TakeApart(sites, ranked, count / 2, APART_M));
        const Point centre = sites.at(best).position;
        ranked.erase(std::remove_if(ranked.begin(),
                                    ranked.end(),
                                    [&](size_t site) {
                                        return MeasureM(sites[site].position, centre) > APART_M;
                                    }),
                     ranked.end());
        compete(TakeApart(sites, ranked, count / 2, APART_M / 3));
    }
    return std::exchange(siting[relay], best) != best;
}

void
SiteSearch::Settle(Siting& siting,
                   const std::vector<size_t>& relays,
                   size_t settled,
                   const StudyOptions& options) const
{
    const size_t count = relays.size();
    const size_t rounds = m_model.GetEffort() > LARGE_EFFORT ? MAX_ROUNDS / 2 : MAX_ROUNDS;
    for (size_t turn = 0; settled < count && turn < rounds * count; ++turn)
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
        return MeasureM(m_model.GetSites()[siting[relay]].position, centre);
    };
    std::vector<size_t> relays(siting.size());
    std::iota(relays.begin(), relays.end(), 0);
    std::stable_sort(relays.begin(), relays.end(), [&](size_t a, size_t b) {
        return getDistanceM(a) < getDistanceM(b);
    });
    relays.resize(std::min(relays.size(),
                           m_model.GetEffort() > LARGE_EFFORT ? NEAR_RELAYS - 2 : NEAR_RELAYS));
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

bool
SiteSearch::Bridge(Siting& siting, size_t most, const StudyOptions& options) const
{
    const Siting added = SitingModel::Step(m_model, siting, true, options).Bridge(options);
    if (added.empty() || siting.size() + added.size() > most)
    {
        return false;
    }
    std::vector<size_t> relays(added.size());
    std::iota(relays.begin(), relays.end(), siting.size());
    siting.insert(siting.end(), added.begin(), added.end());
    Settle(siting, relays, 0, options);
    return true;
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
SiteSearch::Restart(const std::vector<Siting>& given, int starts, const StudyOptions& options) const
{
    const std::vector<RelaySite>& sites = m_model.GetSites();
    const Siting& grown = given[0];
    Rng rng(MakeSeed({options.seed, grown.size()}));
    std::vector<size_t> all(grown.size());
    std::iota(all.begin(), all.end(), 0);
    std::map<Siting, double> ends;
    const auto add = [&](Siting siting, const StudyOptions& during) {
        std::sort(siting.begin(), siting.end());
        ends[siting] = Score(siting, during);
    };
    for (const Siting& siting : given)
    {
        add(siting, options.During(0, 0));
    }
    for (int start = 0; start < starts && grown.size() > 1; ++start)
    {
        Siting siting;
        while (siting.size() < grown.size())
        {
            const size_t site = rng.Below(static_cast<int>(sites.size()));
            if (!m_model.Holds(siting, site))
            {
                siting.push_back(site);
            }
        }
        const StudyOptions during =
            options.During(static_cast<double>(start) / starts, (start + 1.0) / starts);
        Settle(siting, all, 0, during);
        add(siting, during.During(1, 1));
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
    const double own = getAround(siting[relay]);
    std::vector<std::pair<double, size_t>> safer;
    for (size_t site = 0; site < scan.size(); ++site)
    {
        if (scan[site] >= scan[siting[relay]] - AS_WELL && !m_model.Holds(siting, site))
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
