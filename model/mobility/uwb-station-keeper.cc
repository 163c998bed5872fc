// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-station-keeper.h"

#include "uwb-explorer.h"

#include "ns3/uwb-units.h"

namespace ns3::uwb
{

double
StationKeeper::Rate(const Point& place,
                    const LinkGains& gainsDb,
                    const Anchors& anchors,
                    double timeS) const
{
    double inverse = 0;
    for (size_t side = 0; side < 2; ++side)
    {
        const double links = anchors.at(side)->links;
        const double rangeM = anchors.at(side)->Predict(timeS).GetRangeM(place);
        inverse += links / FromDb(m_map.GetLevelDb(rangeM / links) + gainsDb.at(side) / links);
    }
    return -ToDb(inverse);
}

void
StationKeeper::NoteVantage(const MotionQuery& query, const Anchors& anchors)
{
    constexpr double SAME_M = 0.2;
    constexpr double GAIN = 0.2;
    constexpr double BETTER_DB = 0.5;
    Vantage here{query.position, {}};
    for (size_t side = 0; side < 2; ++side)
    {
        const auto gainDb = anchors.at(side)->GetGainDb(query);
        if (!gainDb)
        {
            return;
        }
        here.gainsDb.at(side) = std::min(*gainDb, 0.0); // more is luck with the fading
    }
    if (m_vantage && GetFloorDistanceM(m_vantage->place, here.place) < SAME_M)
    {
        for (size_t side = 0; side < 2; ++side)
        {
            double& gainDb = m_vantage->gainsDb.at(side);
            gainDb += GAIN * (here.gainsDb.at(side) - gainDb);
        }
    }
    else if (!m_vantage ||
             Rate(here.place, here.gainsDb, anchors, query.timeS) >
                 Rate(m_vantage->place, m_vantage->gainsDb, anchors, query.timeS) + BETTER_DB)
    {
        m_vantage = here;
    }
}

Point
StationKeeper::Aim(const MotionQuery& query, const Anchors& anchors)
{
    constexpr double LAG_M = 3; // for the time that this takes it, it looks ahead
    constexpr double REVIEW_S = 0.5;
    NoteVantage(query, anchors);
    const FloorRouter& floor = *query.mission.floor;
    const double timeS = query.timeS + std::clamp(LAG_M / query.mission.speedMps, 1.0, 2.5);
    const Point from = anchors[0]->Predict(timeS).position;
    const Point span = AddScaled(anchors[1]->Predict(timeS).position, -1, from);
    const Point middle =
        AddScaled(from, anchors[0]->links / (anchors[0]->links + anchors[1]->links), span);
    // What it has chosen moves on with the middle, but not through a wall.
    if (m_aim && !IsPinned())
    {
        const Point moved = floor.GetBounds().Clamp(AddScaled(middle, 1, m_offset));
        m_aim = floor.IsClear(*m_aim, moved) ? moved : *m_aim;
    }
    if (!m_aim || query.timeS >= m_reviewS)
    {
        m_reviewS = query.timeS + REVIEW_S;
        m_aim = Choose(query, anchors, middle, timeS);
        m_offset = AddScaled(*m_aim, -1, middle);
    }
    const Point inLane = AddScaled(*m_aim, m_asideM, GetHeading(std::atan2(span[0], -span[1])));
    return !IsPinned() && floor.IsClear(*m_aim, inLane) ? inLane : *m_aim;
}

Point
StationKeeper::Choose(const MotionQuery& query,
                      const Anchors& anchors,
                      const Point& middle,
                      double timeS) const
{
    constexpr double HYSTERESIS_DB = 0.5;
    constexpr double DETOUR_DB_PER_S = 0.2; // of driving round walls
    constexpr double OFF_DB_PER_M = 0.2;    // from the middle
    constexpr double SHADED_DB = 4;         // a link's mean loss, from which the vantage counts
    constexpr double PROVEN_DB = 2;         // its lead over what is only expected
    constexpr double USELESS_DB = 8;        // below what data needs
    constexpr int DIRECTIONS = 12;
    const FloorRouter& floor = *query.mission.floor;
    const Ends ends{anchors[0]->Predict(timeS).position, anchors[1]->Predict(timeS).position};
    std::vector<RatedPlace> places;
    const auto offer = [&](const Point& place, double worthDb) {
        places.emplace_back(worthDb - OFF_DB_PER_M * GetFloorDistanceM(place, middle), place);
    };
    const auto add = [&](const Point& wanted, double bonusDb) {
        if (const auto place = floor.StepClear(floor.GetBounds().Clamp(wanted)))
        {
            const LinkGains gainsDb{m_map.GetShadowingDb(anchors[0]->address, *place, ends[0]),
                                    m_map.GetShadowingDb(anchors[1]->address, *place, ends[1])};
            offer(*place, Rate(*place, gainsDb, anchors, timeS) + bonusDb);
        }
    };
    if (m_vantage && std::min(m_map.GetMeanGainDb(anchors[0]->address),
                              m_map.GetMeanGainDb(anchors[1]->address)) < -SHADED_DB)
    {
        const double levelDb = Rate(m_vantage->place, m_vantage->gainsDb, anchors, timeS);
        if (levelDb > ToDb(query.neededCn0Hz) - USELESS_DB)
        {
            offer(m_vantage->place, levelDb + PROVEN_DB);
        }
    }
    if (m_aim && !IsPinned())
    {
        add(*m_aim, HYSTERESIS_DB);
    }
    add(middle, HYSTERESIS_DB);
    for (int i = 0; i < DIRECTIONS; ++i)
    {
        const Point heading = GetHeading(2 * M_PI * i / DIRECTIONS);
        for (const double share : {0.08, 0.16, 0.3, 0.5})
        {
            add(AddScaled(middle, share * GetFloorDistanceM(ends[0], ends[1]), heading), 0);
        }
        add(AddScaled(query.position, 1, heading), 0);
    }
    const double detourDbPerM = DETOUR_DB_PER_S / query.mission.speedMps;
    return FindBestReachable(floor,
                             query.position,
                             std::move(places),
                             [=](double wayM, double straightM) {
                                 return detourDbPerM * std::max(wayM - straightM, 0.0);
                             });
}

} // namespace ns3::uwb
