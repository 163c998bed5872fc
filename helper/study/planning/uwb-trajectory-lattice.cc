// SPDX-License-Identifier: GPL-2.0-or-later

// DriveLattice: the sites that a vehicle can reach, and the best drives over them.

#include "uwb-trajectory-search.h"

#include <algorithm>
#include <numeric>
#include <queue>

namespace ns3::uwb
{

namespace
{

constexpr ptrdiff_t EDGE_CELLS = 3; //!< edges in 32 directions make no way 2% too long
constexpr double MOVE_CELLS = 3.2;  //!< moves so long lose at most a tenth of the speed
constexpr double RIM_CELLS = 2;     //!< beyond its reach, that smoothing and interpolation need
constexpr double STALE_M = 0.4;     //!< about how far nodes go before the network knows it

} // namespace

DriveLattice::DriveLattice(const DriveRules& rules,
                           const Area& box,
                           double cellM,
                           const std::function<bool(const Point&)>& isTaken)
    : m_rules(rules),
      m_box(box),
      m_sites{rules.router.StepClear(rules.vehicle.start).value()}
{
    const Grid grid(box, rules.vehicle.start[2], cellM, Grid::MAX_CELLS);
    const size_t rows = grid.GetSize() / grid.GetColumns();
    m_columns = static_cast<ptrdiff_t>(grid.GetColumns());
    m_sidesM = {(box.maxX - box.minX) / static_cast<double>(m_columns),
                (box.maxY - box.minY) / static_cast<double>(rows)};
    for (size_t cell = 0; cell < grid.GetSize(); ++cell)
    {
        const std::optional<Point> clear = rules.router.StepClear(grid[cell]);
        const std::vector<Point> rounded = clear ? ListRoundings(*clear) : std::vector<Point>();
        const auto site = std::find_if(rounded.begin(), rounded.end(), [&](const Point& place) {
            return rules.router.IsFree(place) && !isTaken(place);
        });
        m_siteOf.push_back(site == rounded.end() ? NO_SITE : static_cast<uint32_t>(m_sites.size()));
        if (site != rounded.end())
        {
            m_sites.push_back(*site);
        }
    }
    const double stepM = rules.vehicle.speedMps * rules.GetStepS();
    m_stride = static_cast<size_t>(
        std::clamp(std::ceil(GetCellM() / stepM - 1e-6), 1.0, static_cast<double>(rules.steps)));
    m_legM = stepM * static_cast<double>(m_stride);
    m_nearM = m_legM * std::ceil(MOVE_CELLS * GetCellM() / m_legM);

    Moves edges = JoinSites();
    JoinStart(edges);
    SortSites(edges);
    for (uint32_t site = 0; site < m_sites.size(); ++site)
    {
        std::vector<Move>& moves = m_moves.emplace_back(Spread(edges, site, m_nearM * (1 + 1e-6)));
        std::copy_if(edges[site].begin(),
                     edges[site].end(),
                     std::back_inserter(moves),
                     [this](const Move& edge) { return edge.lengthM > m_nearM; });
    }
}

uint32_t
DriveLattice::GetSite(ptrdiff_t column, ptrdiff_t row) const
{
    const auto cell = static_cast<size_t>(row * m_columns + column);
    return column < 0 || column >= m_columns || row < 0 || cell >= m_siteOf.size() ? NO_SITE
                                                                                   : m_siteOf[cell];
}

DriveLattice::Moves
DriveLattice::JoinSites()
{
    const FloorRouter& router = m_rules.router;
    const ptrdiff_t rows = static_cast<ptrdiff_t>(m_siteOf.size()) / m_columns;
    Moves edges(m_sites.size());
    m_neighbours.resize(m_sites.size());
    const auto add = [](Moves& moves, uint32_t one, uint32_t other, double lengthM) {
        moves[one].push_back({other, static_cast<float>(lengthM)});
        moves[other].push_back({one, static_cast<float>(lengthM)});
    };
    const auto join = [&](ptrdiff_t column, ptrdiff_t row, ptrdiff_t right, ptrdiff_t up) {
        const uint32_t from = GetSite(column, row);
        uint32_t to = GetSite(column + right, row + up);
        if (to != NO_SITE && router.IsClear(m_sites[from], m_sites[to]))
        {
            const double lengthM = GetFloorDistanceM(m_sites[from], m_sites[to]);
            add(edges, from, to, lengthM);
            if (std::abs(right) <= 1 && up <= 1)
            {
                add(m_neighbours, from, to, lengthM);
            }
            return;
        }
        // The next site of a row or a column is joined by any way, so no narrow door is missed.
        const bool straight = right * up == 0;
        for (ptrdiff_t far = 2; straight && to == NO_SITE && far < std::max(m_columns, rows); ++far)
        {
            to = GetSite(column + far * right, row + far * up);
        }
        if (const auto way = straight && to != NO_SITE ? router.FindWay(m_sites[from], m_sites[to])
                                                       : std::nullopt)
        {
            add(edges, from, to, GetFloorLengthM(*way));
        }
    };
    for (ptrdiff_t cell = 0; cell < rows * m_columns; ++cell)
    {
        for (ptrdiff_t up = 0; m_siteOf[cell] != NO_SITE && up <= EDGE_CELLS; ++up)
        {
            for (ptrdiff_t right = up == 0 ? 1 : -EDGE_CELLS; right <= EDGE_CELLS; ++right)
            {
                if (std::gcd(right, up) == 1)
                {
                    join(cell % m_columns, cell / m_columns, right, up);
                }
            }
        }
    }
    return edges;
}

void
DriveLattice::JoinStart(Moves& edges) const
{
    std::vector<std::pair<double, uint32_t>> nearest;
    for (uint32_t site = 1; site < m_sites.size(); ++site)
    {
        nearest.emplace_back(std::sqrt(GetSquareM(m_sites[0], m_sites[site])), site);
    }
    std::sort(nearest.begin(), nearest.end());
    for (const auto& [distanceM, site] : nearest)
    {
        if (distanceM > MOVE_CELLS * GetCellM() && !edges[0].empty())
        {
            break;
        }
        if (const auto way = m_rules.router.FindWay(m_sites[0], m_sites[site]))
        {
            const auto lengthM = static_cast<float>(GetFloorLengthM(*way));
            edges[0].push_back({site, lengthM});
            edges[site].push_back({0, lengthM});
        }
    }
}

void
DriveLattice::SortSites(Moves& edges)
{
    std::vector<uint32_t> parents(m_sites.size());
    const double reachM = m_rules.vehicle.speedMps * m_rules.durationS;
    const std::vector<Move> ways = Spread(edges, 0, reachM + RIM_CELLS * GetCellM(), &parents);
    std::vector<uint32_t> ranks(m_sites.size(), NO_SITE);
    std::vector<Point> sites;
    for (const Move& way : ways)
    {
        ranks[way.site] = static_cast<uint32_t>(sites.size());
        sites.push_back(m_sites[way.site]);
        m_distancesM.push_back(way.lengthM);
        m_parents.push_back(ranks[parents[way.site]]);
    }
    m_sites = sites;
    for (uint32_t& site : m_siteOf)
    {
        site = site == NO_SITE ? NO_SITE : ranks[site];
    }
    for (Moves* moves : {&edges, &m_neighbours})
    {
        Moves sorted(ways.size());
        for (const Move& way : ways)
        {
            for (const Move& move : (*moves)[way.site])
            {
                if (ranks[move.site] != NO_SITE)
                {
                    sorted[ranks[way.site]].push_back({ranks[move.site], move.lengthM});
                }
            }
        }
        *moves = std::move(sorted);
    }
}

std::vector<DriveLattice::Move>
DriveLattice::Spread(const Moves& edges,
                     uint32_t from,
                     double limitM,
                     std::vector<uint32_t>* parents)
{
    using Reached = std::pair<float, uint32_t>;
    std::vector<float> lengthsM(edges.size(), HUGE_VALF);
    std::priority_queue<Reached, std::vector<Reached>, std::greater<>> open;
    std::vector<Move> ways;
    for (open.emplace(lengthsM[from] = 0, from); !open.empty();)
    {
        const auto [lengthM, site] = open.top();
        open.pop();
        if (lengthM > lengthsM[site])
        {
            continue;
        }
        ways.push_back({site, lengthM});
        for (const Move& edge : edges[site])
        {
            if (const float onM = lengthM + edge.lengthM;
                onM <= limitM && onM < lengthsM[edge.site])
            {
                open.emplace(lengthsM[edge.site] = onM, edge.site);
                if (parents != nullptr)
                {
                    (*parents)[edge.site] = site;
                }
            }
        }
    }
    return ways;
}

size_t
DriveLattice::CountSites(size_t moment) const
{
    const size_t legs = (moment + m_stride - 1) / m_stride;
    const double reachM = m_legM * static_cast<double>(legs) + RIM_CELLS * GetCellM();
    return std::upper_bound(m_distancesM.begin(), m_distancesM.end(), reachM) -
           m_distancesM.begin();
}

void
DriveLattice::Smooth(std::vector<float>& row) const
{
    const auto share = static_cast<float>(std::min(0.5, STALE_M / GetCellM()));
    const std::vector<float> own = row;
    for (size_t site = 0; site < own.size(); ++site)
    {
        float sum = 0;
        float count = 0;
        for (const Move& neighbour : m_neighbours[site])
        {
            if (neighbour.site < own.size())
            {
                sum += own[neighbour.site];
                ++count;
            }
        }
        row[site] += count > 0 ? share * (sum / count - own[site]) : 0;
    }
    // The start has no cell, and must not gain by that.
    row[0] = std::min(row[0], static_cast<float>(Interpolate(row, m_sites[0])));
}

double
DriveLattice::Interpolate(const std::vector<float>& row, const Point& place) const
{
    constexpr double TRUST = 0.9; //!< in a gain, on a side where no site bears it out
    const double x = (place[0] - m_box.minX) / m_sidesM[0] - 0.5;
    const double y = (place[1] - m_box.minY) / m_sidesM[1] - 0.5;
    const Point& seen = place == m_rules.vehicle.start ? m_sites[0] : place;
    double sum = 0;
    double known = 0;
    for (const double column : {std::floor(x), std::floor(x) + 1})
    {
        for (const double line : {std::floor(y), std::floor(y) + 1})
        {
            const uint32_t site =
                GetSite(static_cast<ptrdiff_t>(column), static_cast<ptrdiff_t>(line));
            if (site < row.size() && m_rules.router.IsClear(seen, m_sites[site]))
            {
                const double weight = (1 - std::abs(x - column)) * (1 - std::abs(y - line));
                sum += weight * row[site];
                known += weight;
            }
        }
    }
    return known > 1e-6         ? sum / known * (known + TRUST * (1 - known))
           : seen == m_sites[0] ? row[0]
                                : 0;
}

std::vector<std::vector<float>>
DriveLattice::SumByLeg(const GainMap& gains, const Crowding& crowding) const
{
    std::vector<std::vector<float>> sums((m_rules.steps + m_stride - 1) / m_stride + 1);
    for (size_t leg = 0; leg < sums.size(); ++leg)
    {
        const double reachM = m_legM * static_cast<double>(leg) * (1 + 1e-6);
        sums[leg].resize(std::upper_bound(m_distancesM.begin(), m_distancesM.end(), reachM) -
                         m_distancesM.begin());
    }
    for (size_t moment = 0; moment <= m_rules.steps; ++moment)
    {
        std::vector<float>& sum = sums[(moment + m_stride / 2) / m_stride];
        const std::vector<float>& row = gains.rows[gains.rowOf[moment]];
        const auto getLoss = crowding(moment);
        for (size_t site = 0; site < sum.size(); ++site)
        {
            sum[site] += row[site] - static_cast<float>(getLoss(m_sites[site]));
        }
    }
    return sums;
}

Track
DriveLattice::FindBestDrive(const GainMap& gains, const Crowding& crowding) const
{
    /** The best way to be at a site at the end of a leg. */
    struct Arrival
    {
        double valueS = -HUGE_VAL;
        uint32_t from = 0;
        uint32_t legs = 0;
    };

    const std::vector<std::vector<float>> sums = SumByLeg(gains, crowding);
    std::vector<std::vector<Arrival>> arrivals{{{0}}};
    const double legsPerM = (1 - 2e-6) / m_legM;
    for (size_t leg = 1; leg < sums.size(); ++leg)
    {
        arrivals.emplace_back(sums[leg].size());
        for (uint32_t site = 0; site < sums[leg].size(); ++site)
        {
            Arrival& best = arrivals[leg][site];
            for (const auto& [from, lengthM] : m_moves[site])
            {
                const auto legs = static_cast<uint32_t>(lengthM * legsPerM) + 1;
                if (legs > leg || from >= arrivals[leg - legs].size())
                {
                    continue;
                }
                double valueS = arrivals[leg - legs][from].valueS - m_rules.metrePriceS * lengthM;
                for (uint32_t left = 1; left < legs && lengthM <= m_nearM * (1 + 1e-6); ++left)
                {
                    const std::vector<float>& between = sums[leg - left];
                    const double ahead = between[site < between.size() ? site : from];
                    valueS += ahead + (between[from] - ahead) * left / legs;
                }
                // The first move is to stay, so of equal drives the earliest wins.
                best = valueS > best.valueS + 1e-9 ? Arrival{valueS, from, legs} : best;
            }
            best.valueS += sums[leg][site];
        }
    }

    auto site = static_cast<uint32_t>(
        std::max_element(arrivals.back().begin(),
                         arrivals.back().end(),
                         [](const Arrival& a, const Arrival& b) { return a.valueS < b.valueS; }) -
        arrivals.back().begin());
    Track goals;
    for (size_t leg = sums.size() - 1; leg > 0;)
    {
        goals.push_back({m_rules.GetStepS() * static_cast<double>(leg * m_stride), m_sites[site]});
        const Arrival& arrival = arrivals[leg][site];
        leg -= arrival.legs;
        site = arrival.from;
    }
    Track track{{0, m_rules.vehicle.start}};
    for (auto goal = goals.rbegin(); goal != goals.rend(); ++goal)
    {
        const bool waits =
            goal->position == m_sites[0] && track.back().position == track[0].position;
        m_rules.Extend(track, waits ? TrackPoint{goal->timeS, track[0].position} : *goal);
    }
    return track;
}

Track
DriveLattice::FindBestStop(const GainMap& gains, const Crowding& crowding) const
{
    const std::vector<std::vector<float>> sums = SumByLeg(gains, crowding);
    std::pair<double, uint32_t> best{-HUGE_VAL, 0};
    for (uint32_t stop = 0; stop < sums.back().size(); ++stop)
    {
        double valueS = -m_rules.metrePriceS * m_distancesM[stop];
        uint32_t site = stop;
        for (size_t leg = sums.size() - 1; leg > 0; --leg)
        {
            while (site >= sums[leg].size())
            {
                site = m_parents[site];
            }
            valueS += sums[leg][site];
        }
        best = valueS > best.first ? std::pair(valueS, stop) : best;
    }
    Track track{{0, m_rules.vehicle.start}};
    if (best.second > 0)
    {
        m_rules.Extend(track, {0, m_sites[best.second]});
    }
    return track;
}

} // namespace ns3::uwb
