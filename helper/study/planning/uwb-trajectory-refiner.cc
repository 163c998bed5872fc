// SPDX-License-Identifier: GPL-2.0-or-later

// DriveRules and DriveRefiner: tracks off the lattice, which a vehicle can follow.

#include "uwb-trajectory-search.h"

#include <algorithm>
#include <utility>

namespace ns3::uwb
{

namespace
{

constexpr double FINEST_SHIFT_M = 0.06;
constexpr size_t RETIMED_WAYPOINTS = 8; //!< on either side of one that is shifted
constexpr int PASSES_PER_SIZE = 3;      //!< of a shift
constexpr int MAX_REPEATS = 4;          //!< of a shift that pays

double
GetDriveS(const DriveRules& rules, const Point& from, const Point& to)
{
    return std::sqrt(GetSquareM(from, to)) / rules.vehicle.speedMps;
}

/** Calls a pass with ever shorter shifts. It tells whether anything has changed. */
void
ShrinkShifts(double stepM, size_t passes, const std::function<bool(double stepM)>& pass)
{
    const double finestM = std::min(FINEST_SHIFT_M, stepM / 4);
    const auto sizes = static_cast<size_t>(std::log2(stepM / finestM)) + 1;
    for (size_t size = 0; size < sizes && passes > 0; ++size, stepM /= 2)
    {
        // Each finer size keeps a pass for itself.
        for (int i = 0; i < PASSES_PER_SIZE && (i == 0 || passes >= sizes - size); ++i)
        {
            --passes;
            if (!pass(stepM))
            {
                break;
            }
        }
    }
}

} // namespace

std::vector<Point>
ListRoundings(const Point& place)
{
    std::vector<Point> points;
    for (const double x : {std::floor(1e3 * place[0]), std::ceil(1e3 * place[0])})
    {
        for (const double y : {std::floor(1e3 * place[1]), std::ceil(1e3 * place[1])})
        {
            points.push_back({x / 1e3 + 0.0, y / 1e3 + 0.0, place[2]}); // which leaves no -0
        }
    }
    std::stable_sort(points.begin(), points.end(), [&](const Point& a, const Point& b) {
        return GetSquareM(a, place) < GetSquareM(b, place);
    });
    return points;
}

bool
DriveRules::IsClear(const Point& from, const Point& to) const
{
    if (from != vehicle.start || router.IsFree(from))
    {
        return router.IsClear(from, to);
    }
    // From a start too near a wall it may only wait, or step clear.
    const Point clear = router.StepClear(from).value();
    return to == from || (GetSquareM(to, clear) < 4e-6 && router.IsClear(clear, to));
}

bool
DriveRules::Allows(const Track& track) const
{
    for (size_t i = 1; i < track.size(); ++i)
    {
        const auto& [fromS, from] = track[i - 1];
        const auto& [toS, to] = track[i];
        if (to[2] != from[2] || GetDriveS(*this, from, to) > (toS - fromS) * (1 + 1e-9) ||
            !IsClear(from, to))
        {
            return false;
        }
    }
    return true;
}

bool
DriveRules::Extend(Track& track, const TrackPoint& goal) const
{
    const auto [fromS, from] = track.back();
    if (from == goal.position)
    {
        const bool rests = track.size() > 1 && track[track.size() - 2].position == from;
        if (goal.timeS > fromS)
        {
            (rests ? track.back() : track.emplace_back()) = goal;
        }
        return true;
    }
    const std::optional<std::vector<Point>> way = router.FindWay(from, goal.position);
    if (!way)
    {
        return false;
    }
    double leastS = 0;
    for (size_t i = 1; i < way->size(); ++i)
    {
        leastS += GetDriveS(*this, (*way)[i - 1], (*way)[i]);
    }
    const double slowdown = std::max(1.0, (goal.timeS - fromS) / leastS);
    for (Point corner : *way)
    {
        corner[2] = from[2];
        if (const TrackPoint last = track.back(); corner != last.position)
        {
            track.push_back(
                {last.timeS + slowdown * GetDriveS(*this, last.position, corner), corner});
        }
    }
    return true;
}

Track
DriveRules::Round(const Track& track) const
{
    const Track exact = EndAt(track, durationS);
    Track rounded{exact[0]};
    for (size_t i = 1; i < exact.size(); ++i)
    {
        const TrackPoint last = rounded.back();
        Point goal = exact[i].position;
        const bool rests = goal == exact[i - 1].position;
        // Rounding has cost some time, so the run may end before it arrives.
        const double leftM = (durationS - last.timeS) * vehicle.speedMps - 2e-3;
        const double lengthM = std::sqrt(GetSquareM(last.position, goal));
        const bool late = !rests && lengthM > leftM;
        if (late && leftM <= 0)
        {
            break;
        }
        goal = late ? AddScaled(last.position, leftM / lengthM, AddScaled(goal, -1, last.position))
                    : goal;
        // The next leg leaves this corner, perhaps after a rest.
        const auto next = std::find_if(exact.begin() + static_cast<ptrdiff_t>(i),
                                       exact.end(),
                                       [&](const auto& one) { return one.position != goal; });
        const std::vector<Point> places = ListRoundings(goal);
        const auto fit = std::find_if(places.begin(), places.end(), [&](const Point& place) {
            return IsClear(last.position, place) &&
                   (late || next == exact.end() || IsClear(place, next->position));
        });
        goal = rests ? last.position : fit == places.end() ? goal : *fit;
        const double soonestS = last.timeS + GetDriveS(*this, last.position, goal);
        const double timeS = std::min(
            std::max(std::round(1e3 * exact[i].timeS), std::ceil(1e3 * soonestS - 1e-9)) / 1e3,
            durationS);
        if (timeS > last.timeS)
        {
            rounded.push_back({timeS, goal});
        }
        if (late)
        {
            break;
        }
    }
    Extend(rounded, {durationS, rounded.back().position});
    return rounded;
}

DriveRefiner::DriveRefiner(const DriveRules& rules, Track track, Value value, size_t stride)
    : m_rules(rules),
      m_track(std::move(track)),
      m_value(std::move(value)),
      m_stride(stride)
{
    for (size_t moment = 0; moment <= rules.steps; moment += stride)
    {
        const Point place = FindOnTrack(m_track, rules.GetStepS() * static_cast<double>(moment));
        m_moments.emplace_back(place, m_value(moment, place));
    }
}

bool
DriveRefiner::Offer(size_t first, size_t count, const Track& piece)
{
    const auto begin = m_track.begin() + static_cast<ptrdiff_t>(first);
    const auto end = begin + static_cast<ptrdiff_t>(count);
    const double spacingS = m_rules.GetStepS() * static_cast<double>(m_stride);
    const double untilS = end == m_track.end() ? HUGE_VAL : piece.back().timeS;
    double gainS =
        m_rules.metrePriceS * (MeasureTrackM({begin, end}) - MeasureTrackM(piece)) +
        m_rules.cornerPriceS * (static_cast<double>(count) - static_cast<double>(piece.size()));
    std::vector<std::pair<size_t, std::pair<Point, double>>> changes;
    for (auto i = static_cast<size_t>(piece[0].timeS / spacingS) + 1;
         i < m_moments.size() && static_cast<double>(i) * spacingS < untilS;
         ++i)
    {
        const Point place = FindOnTrack(piece, static_cast<double>(i) * spacingS);
        if (GetSquareM(place, m_moments[i].first) > 1e-12)
        {
            changes.push_back({i, {place, m_value(i * m_stride, place)}});
            gainS += static_cast<double>(m_stride) *
                     (changes.back().second.second - m_moments[i].second);
        }
    }
    if (gainS < 0.02 * m_rules.cornerPriceS)
    {
        return false;
    }
    for (const auto& [i, moment] : changes)
    {
        m_moments[i] = moment;
    }
    m_track.insert(m_track.erase(begin, end), piece.begin(), piece.end());
    return true;
}

bool
DriveRefiner::Shift(size_t index, const Point& byM, double byS)
{
    const size_t first = index - std::min(index, RETIMED_WAYPOINTS);
    const size_t end = std::min(m_track.size(), index + RETIMED_WAYPOINTS + 1);
    Track piece(m_track.begin() + static_cast<ptrdiff_t>(first),
                m_track.begin() + static_cast<ptrdiff_t>(end));
    const size_t own = index - first;
    const size_t last =
        own + (own + 1 < piece.size() && piece[own + 1].position == piece[own].position ? 1 : 0);
    piece[last].position = piece[own].position = AddScaled(piece[own].position, 1, byM);
    piece[own].timeS += byS;
    if (!m_rules.IsClear(piece[own - 1].position, piece[own].position) ||
        (last + 1 < piece.size() &&
         !m_rules.IsClear(piece[last].position, piece[last + 1].position)))
    {
        return false;
    }
    // It sets out earlier as far as it can, and else arrives later.
    const auto getLeastS = [&](size_t i) {
        return std::max(GetDriveS(m_rules, piece[i - 1].position, piece[i].position), 1e-6);
    };
    for (size_t i = own; i > 1; --i)
    {
        piece[i - 1].timeS = std::min(piece[i - 1].timeS, piece[i].timeS - getLeastS(i));
    }
    for (size_t i = 1; i < piece.size(); ++i)
    {
        piece[i].timeS = std::max(piece[i].timeS, piece[i - 1].timeS + getLeastS(i));
    }
    return (end == m_track.size() || piece.back().timeS <= m_track[end - 1].timeS + 1e-9) &&
           Offer(first, end - first, piece);
}

void
DriveRefiner::Thin()
{
    // Each sweep drops every other waypoint at most, so that a long stretch is not judged once for
    // each of them.
    for (bool changed = true; std::exchange(changed, false);)
    {
        for (size_t i = 1; i < m_track.size(); ++i)
        {
            for (size_t dropped = 1; dropped <= 2 && i + dropped <= m_track.size(); ++dropped)
            {
                Track piece{m_track[i - 1]};
                const bool ends = i + dropped == m_track.size();
                const size_t count = dropped + (ends ? 1 : 2);
                if ((ends || (m_rules.Extend(piece, m_track[i + dropped]) &&
                              piece.back().timeS <= m_track[i + dropped].timeS + 1e-9)) &&
                    piece.size() <= count && Offer(i - 1, count, piece))
                {
                    changed = true;
                    break;
                }
            }
        }
    }
}

Track
DriveRefiner::Reshape(double stepM, size_t passes)
{
    const double slownessSPerM = std::max(1 / m_rules.vehicle.speedMps, m_rules.GetStepS() / stepM);
    Thin();
    ShrinkShifts(stepM, passes, [&](double shiftM) {
        bool changed = false;
        for (size_t i = 1; i < m_track.size(); ++i)
        {
            std::vector<std::pair<Point, double>> shifts{{{}, shiftM * slownessSPerM}};
            // Along its way and across it; the end of a rest moves with its beginning.
            const Point way = AddScaled(m_track[i].position, -1, m_track[i - 1].position);
            if (const double lengthM = std::hypot(way[0], way[1]); lengthM > 0)
            {
                shifts.emplace_back(AddScaled({}, shiftM / lengthM, way), 0);
                shifts.emplace_back(AddScaled({}, shiftM / lengthM, {-way[1], way[0], 0}), 0);
            }
            for (const auto& [byM, byS] : shifts)
            {
                for (const double sign : {1, -1})
                {
                    int repeats = 0;
                    while (repeats < MAX_REPEATS && Shift(i, AddScaled({}, sign, byM), sign * byS))
                    {
                        ++repeats;
                    }
                    if (repeats > 0)
                    {
                        changed = true;
                        break;
                    }
                }
            }
        }
        Thin();
        return changed;
    });
    Offer(0, m_track.size(), {m_track[0]});
    return m_track;
}

Track
DriveRefiner::MoveStop(double stepM, size_t passes)
{
    constexpr int DIRECTIONS = 8;
    ShrinkShifts(stepM, passes, [&](double shiftM) {
        bool changed = false;
        for (int i = 0; i < DIRECTIONS; ++i)
        {
            const double angle = 2 * M_PI * i / DIRECTIONS;
            const Point stop =
                AddScaled(m_track.back().position, shiftM, {std::cos(angle), std::sin(angle), 0});
            Track track{m_track[0]};
            changed =
                (m_rules.Extend(track, {0, stop}) && Offer(0, m_track.size(), track)) || changed;
        }
        return changed;
    });
    Offer(0, m_track.size(), {m_track[0]});
    return m_track;
}

} // namespace ns3::uwb
