// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-explorer.h"

namespace ns3::uwb
{

Point
FindBestReachable(const FloorRouter& floor,
                  const Point& here,
                  std::vector<RatedPlace> places,
                  const std::function<double(double wayM, double straightM)>& getCost)
{
    std::sort(places.begin(), places.end(), std::greater<>());
    RatedPlace best{-HUGE_VAL, here};
    for (const auto& [worth, place] : places)
    {
        const double straightM = GetFloorDistanceM(here, place);
        if (worth - getCost(straightM, straightM) <= best.first)
        {
            continue;
        }
        if (const auto way = floor.FindWay(here, place))
        {
            best = std::max(best, {worth - getCost(GetFloorLengthM(*way), straightM), place});
        }
    }
    return best.second;
}

void
Explorer::Visit(const Point& here)
{
    constexpr double SPACING_M = 1;
    constexpr size_t MAX_TRAIL = 300;
    if (m_trail.empty() || GetFloorDistanceM(m_trail.front(), here) > SPACING_M)
    {
        m_trail.push_front(here);
        m_trail.resize(std::min(m_trail.size(), MAX_TRAIL));
    }
}

void
Explorer::Restart(const std::optional<Point>& lure)
{
    m_goal.reset();
    m_lure = lure;
}

double
Explorer::GetNoveltyM(const Point& place) const
{
    constexpr double FADING_M = 0.03; // for each later point of the trail
    double noveltyM = HUGE_VAL;
    double fadedM = 0;
    for (const Point& visited : m_trail)
    {
        noveltyM = std::min(noveltyM, GetFloorDistanceM(visited, place) + fadedM);
        fadedM += FADING_M;
    }
    return noveltyM;
}

Point
Explorer::FindGoal(const FloorRouter& floor, const Point& here, const Point& centre, double radiusM)
{
    constexpr double ARRIVED_M = 0.5;
    constexpr double SLACK = 1.3; // of the radius, as the centre moves
    constexpr int DIRECTIONS = 16;
    // What a metre is worth beside one of novelty.
    constexpr double OUTWARD = 0.3;
    constexpr double LURED = 1;
    constexpr double DRIVEN = 0.25;
    const auto suits = [&](const Point& place) {
        return GetFloorDistanceM(here, place) > ARRIVED_M &&
               GetFloorDistanceM(centre, place) < SLACK * radiusM;
    };
    if (m_goal && suits(*m_goal))
    {
        return *m_goal;
    }
    std::vector<RatedPlace> places;
    const auto add = [&](const Point& wanted) {
        if (const auto place = floor.StepClear(floor.GetBounds().Clamp(wanted));
            place && suits(*place))
        {
            places.emplace_back(std::min(GetNoveltyM(*place), radiusM / 2) +
                                    OUTWARD * std::min(GetFloorDistanceM(centre, *place), radiusM) -
                                    LURED * GetFloorDistanceM(m_lure.value_or(*place), *place),
                                *place);
        }
    };
    m_angle += 1;
    for (int i = 0; i < DIRECTIONS; ++i)
    {
        for (const double share : {0.4, 0.7, 1.0})
        {
            add(AddScaled(centre,
                          share * radiusM,
                          GetHeading(m_angle + 2 * M_PI * i / DIRECTIONS)));
        }
        // Those may all miss a corridor.
        const Point far = AddScaled(here, radiusM / 2, GetHeading(2 * M_PI * i / DIRECTIONS));
        const auto contact = floor.FindContact(here, far);
        add(contact ? contact->position : far);
    }
    m_lure.reset();
    m_goal = FindBestReachable(floor, here, std::move(places), [](double wayM, double) {
        return DRIVEN * wayM;
    });
    return *m_goal;
}

} // namespace ns3::uwb
