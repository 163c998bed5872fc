// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-flow-follower.h"

#include "uwb-explorer.h"
#include "uwb-station-keeper.h"

#include "ns3/uwb-units.h"

#include <utility>

namespace ns3::uwb
{

namespace
{

/** A follower's part in its team, whose members fill the stages from the source on, lane by lane.
 */
struct TeamPlace
{
    explicit TeamPlace(const MotionQuery& query)
    {
        constexpr double LANE_M = 1;
        const Relays& team = query.mission.team;
        rank = static_cast<size_t>(std::find(team.begin(), team.end(), query.self) - team.begin());
        stages = std::max<size_t>(std::min(query.mission.relaysInRow, team.size()), 1);
        stage = rank % stages;
        const size_t lanes = (team.size() + stages - 1 - stage) / stages;
        const size_t lane = rank / stages;
        asideM = LANE_M * (static_cast<double>(lane) - 0.5 * static_cast<double>(lanes - 1));
    }

    size_t rank;
    size_t stages;
    size_t stage;
    double asideM;
};

} // namespace

/** All that a FlowFollower remembers. */
class FlowFollower::Pilot
{
  public:
    Pilot(const MotionQuery& query, const TeamPlace& own)
        : m_keeper(m_map, own.asideM),
          m_phase(2 * static_cast<double>(own.rank)),
          m_startS(query.timeS),
          m_lastHeard(query.position),
          m_lastHeardS(query.timeS)
    {
        const Mission& mission = query.mission;
        const auto add = [&](size_t side, ShortAddress address, size_t links) {
            m_sides.at(side).emplace_back(address, links, MakeSeed({own.rank, side, links}));
        };
        add(0, mission.source, own.stage + 1);
        for (size_t other = 0; other < own.stage; ++other)
        {
            add(0, mission.team[other], own.stage - other);
        }
        add(1, mission.destination, own.stages - own.stage);
        for (size_t other = own.stages - 1; other > own.stage; --other)
        {
            add(1, mission.team[other], other - own.stage);
        }
    }

    std::optional<Point> Steer(const MotionQuery& query)
    {
        Listen(query);
        m_explorer.Visit(query.position);
        if (const FloorRouter& floor = *query.mission.floor; !floor.IsFree(query.position))
        {
            return floor.StepClear(query.position);
        }
        const Anchors anchors{FindKnown(0, query), FindKnown(1, query)};
        const std::array known{anchors[0] != nullptr, anchors[1] != nullptr};
        if (std::exchange(m_known, known) != known)
        {
            const Anchor& lost = m_sides.at(known[0] ? 1 : 0).front();
            const bool lures = known[0] != known[1] && lost.GetSilenceS(query) < 2 * Anchor::LOST_S;
            m_explorer.Restart(lures ? std::optional(lost.Predict(query.timeS).position)
                                     : std::nullopt);
            m_keeper.Restart();
            m_returned = false;
        }
        if (known[0] && known[1])
        {
            const Point aim = m_keeper.Aim(query, anchors);
            return m_keeper.IsPinned() ? aim : Weave(query, aim, anchors);
        }
        if (known[0] || known[1])
        {
            return Weave(query, SearchRound(query, *anchors.at(known[0] ? 0 : 1)), anchors);
        }
        return Roam(query);
    }

  private:
    void Listen(const MotionQuery& query)
    {
        for (std::vector<Anchor>& side : m_sides)
        {
            for (Anchor& anchor : side)
            {
                if (anchor.Listen(query, m_map))
                {
                    m_lastHeard = query.position;
                    m_lastHeardS = query.timeS;
                }
            }
        }
    }

    /** \return the end of the flow on one side, or else the team's member nearest to that; null if
     * it knows of none */
    const Anchor* FindKnown(size_t side, const MotionQuery& query) const
    {
        for (const Anchor& anchor : m_sides.at(side))
        {
            if (anchor.IsKnown(query))
            {
                return &anchor;
            }
        }
        return nullptr;
    }

    /** \return where to look for the other side, as far from an anchor as keeps a good link */
    Point SearchRound(const MotionQuery& query, const Anchor& anchor)
    {
        constexpr double MARGIN_DB = 3;
        constexpr double LEAST_REACH_M = 2;
        const double reachM = m_map.GetRangeM(ToDb(query.neededCn0Hz) + MARGIN_DB);
        return m_explorer.FindGoal(*query.mission.floor,
                                   query.position,
                                   anchor.Predict(query.timeS).position,
                                   anchor.links * std::max(reachM, LEAST_REACH_M));
    }

    /** \return where it last heard an anchor, and from there places in a circle that grows */
    std::optional<Point> Roam(const MotionQuery& query)
    {
        constexpr double SWATH_M = 40; // across which it hopes to hear as it drives
        constexpr double ARRIVED_M = 0.5;
        const double silenceS = query.timeS - m_lastHeardS;
        if (query.timeS < m_startS + Anchor::LOST_S)
        {
            return std::nullopt; // it listens first
        }
        m_returned = m_returned || GetFloorDistanceM(query.position, m_lastHeard) < ARRIVED_M;
        const double radiusM =
            std::sqrt(SWATH_M * (SWATH_M + query.mission.speedMps * silenceS) / M_PI);
        return m_returned
                   ? m_explorer.FindGoal(*query.mission.floor, query.position, m_lastHeard, radiusM)
                   : m_lastHeard;
    }

    /** \return the goal for one step towards a place, with a circling added that shows the bearings
     * of the anchors while they are in doubt */
    std::optional<Point> Weave(const MotionQuery& query, const Point& place, const Anchors& anchors)
    {
        constexpr double APPROACH_S = 0.7;
        constexpr double SURE = 0.1;      // the doubt up to which it does not weave
        constexpr double UNSURE = 0.35;   // and from which it does so fully
        constexpr double MAX_SHARE = 0.6; // of its speed
        constexpr double BRISK_MPS = 2;   // no faster is needed
        constexpr double CIRCLE_M = 0.55; // at all of that speed
        constexpr double SETTLED_M = 0.15;
        double doubt = 0;
        for (const Anchor* anchor : anchors)
        {
            doubt = std::max(doubt, anchor != nullptr ? anchor->GetDoubt(query) : 0);
        }
        const double speedMps = query.mission.speedMps;
        const double briskMps = std::min(speedMps, BRISK_MPS);
        const double weaveMps =
            briskMps * MAX_SHARE * std::clamp((doubt - SURE) / (UNSURE - SURE), 0.0, 1.0);
        m_phase += query.stepS * briskMps / CIRCLE_M;

        const FloorRouter& floor = *query.mission.floor;
        const auto way =
            floor.FindWay(query.position, place).value_or(std::vector<Point>{query.position});
        const double wayM = GetFloorLengthM(way);
        if (weaveMps == 0 && wayM < SETTLED_M)
        {
            return std::nullopt;
        }
        const Point onward = GoAlong(way, query.stepS * std::min(speedMps, wayM / APPROACH_S));
        const Point woven = AddScaled(onward, query.stepS * weaveMps, GetHeading(m_phase));
        return floor.IsClear(query.position, woven) ? woven : onward;
    }

    std::array<std::vector<Anchor>, 2> m_sides; //!< as in Anchors, each from the flow's end inwards
    std::array<bool, 2> m_known{};              //!< whether it had an anchor on each
    SignalMap m_map;
    StationKeeper m_keeper;
    Explorer m_explorer;
    double m_phase; //!< of its circling
    double m_startS;
    Point m_lastHeard; //!< its own place at that time
    double m_lastHeardS;
    bool m_returned = false; //!< there, since it lost both sides
};

FlowFollower::FlowFollower() = default;

FlowFollower::~FlowFollower() = default;

std::optional<Point>
FlowFollower::Steer(const MotionQuery& query)
{
    if (!m_pilot)
    {
        m_pilot = std::make_unique<Pilot>(query, TeamPlace(query));
    }
    return m_pilot->Steer(query);
}

} // namespace ns3::uwb
