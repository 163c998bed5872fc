// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-wall-line.h"

#include <algorithm>
#include <optional>

namespace ns3::uwb
{

namespace
{

constexpr double SLACK_M = 0.01;      //!< by which a drawing's corners may miss each other
constexpr double LEAST_SINE = 0.05;   //!< walls that meet at a smaller angle go straight on
constexpr double LONGEST_JOINT_M = 1; //!< by which an end moves

/** A line with what becomes of its two ends. */
struct JointedLine
{
    /** \return whether the wall between its faces, with its joints, holds a point */
    bool Holds(const PlanPoint& point) const
    {
        const PlanPoint place = line.Locate(point);
        return std::abs(place.y()) <= line.thicknessM / 2 + SLACK_M &&
               place.x() >= -bodyM[0] - SLACK_M &&
               place.x() <= line.GetLengthM() + bodyM[1] + SLACK_M;
    }

    /** Moves its ends. \param inwards whether that may shorten it */
    void Move(bool inwards)
    {
        const PlanPoint along = line.GetAlong();
        for (const size_t end : {0, 1})
        {
            const double moveM = std::max(movesM[end].value_or(0), inwards ? -HUGE_VAL : 0);
            (end == 0 ? line.from : line.to) += (end == 0 ? -moveM : moveM) * along;
            bodyM[end] -= moveM;
            movesM[end] = movesM[end] ? std::optional(0.0) : std::nullopt;
        }
    }

    WallLine line;
    std::array<std::optional<double>, 2> movesM{}; //!< outwards, to another's centre line
    std::array<double, 2> bodyM{};                 //!< how far its joints reach beyond its ends
};

/** \return how far an end has to move outwards to another wall's centre line, if they touch there
 */
std::optional<double>
FindJointM(const WallLine& line, size_t end, const WallLine& other)
{
    const PlanPoint tip = other.Locate(end == 0 ? line.from : line.to);
    const PlanPoint way = (tip - other.Locate(end == 0 ? line.to : line.from)).normalized();
    const double sine = std::abs(way.y());
    const auto getReachM = [&](const WallLine& own, const WallLine& met) {
        return std::min((met.thicknessM + std::abs(way.x()) * own.thicknessM) / (2 * sine) +
                            SLACK_M,
                        LONGEST_JOINT_M);
    };
    if (sine < LEAST_SINE)
    {
        return std::nullopt;
    }
    const double moveM = -tip.y() / way.y();
    const double alongM = tip.x() + moveM * way.x();
    const bool touches = std::abs(moveM) <= getReachM(line, other) &&
                         -moveM < line.GetLengthM() / 2 &&
                         std::abs(alongM - other.GetLengthM() / 2) <=
                             other.GetLengthM() / 2 + getReachM(other, line);
    return touches ? std::optional(moveM) : std::nullopt;
}

/** Some lines, among which others look for what they touch. */
class JointFinder
{
  public:
    JointFinder(std::vector<WallLine> lines, WorkLimit& limit)
        : m_lines(std::move(lines)),
          m_index(m_lines, {{0, 0}, {1, 0}, 0, 0}, limit)
    {
    }

    std::vector<size_t> FindNear(const PlanPoint& point, double reachM) const
    {
        return m_index.Find(point, point, PlanPoint::Constant(reachM + SLACK_M));
    }

    /** Leads each end of a line to the farthest of these that it touches. \param jointed the line
     * \param onlyFree whether an end that has found one before stays as it is */
    void Join(JointedLine& jointed, bool onlyFree) const
    {
        const WallLine& line = jointed.line;
        for (const size_t end : {0, 1})
        {
            std::optional<double>& moveM = jointed.movesM[end];
            for (const size_t i : moveM&& onlyFree
                                      ? std::vector<size_t>()
                                      : FindNear(end == 0 ? line.from : line.to, line.thicknessM))
            {
                if (const auto ownM = FindJointM(line, end, m_lines[i]))
                {
                    moveM = std::max(*ownM, moveM.value_or(*ownM));
                    jointed.bodyM[end] =
                        std::max(jointed.bodyM[end],
                                 *ownM + std::max(std::abs(*ownM), m_lines[i].thicknessM / 2));
                }
            }
        }
    }

    /** \return whether a line lies within a longer wall of its kind, as one of hatching does */
    bool Swallows(const WallLine& line) const
    {
        const std::vector<size_t> near = FindNear(line.from, 0);
        return std::any_of(near.begin(), near.end(), [&](size_t i) {
            const JointedLine other{m_lines[i]};
            return other.line.kind == line.kind &&
                   other.line.GetLengthM() > 2 * line.GetLengthM() && other.Holds(line.from) &&
                   other.Holds(line.to);
        });
    }

    /** Closes the step from a free end to a thinner wall that goes straight on, but off its centre.
     */
    void Bridge(const JointedLine& jointed, std::vector<WallLine>& steps) const
    {
        const WallLine& line = jointed.line;
        for (const size_t end : {0, 1})
        {
            const PlanPoint& tip = end == 0 ? line.from : line.to;
            for (const size_t i :
                 jointed.movesM[end] ? std::vector<size_t>() : FindNear(tip, line.thicknessM))
            {
                const WallLine& other = m_lines[i];
                const PlanPoint& its =
                    (other.from - tip).norm() < (other.to - tip).norm() ? other.from : other.to;
                const PlanPoint gap = (line.Locate(its) - line.Locate(tip)).cwiseAbs();
                if (std::tuple(other.thicknessM, its.x(), its.y()) <
                        std::tuple(line.thicknessM, tip.x(), tip.y()) &&
                    gap.x() <= 2 * SLACK_M &&
                    gap.y() <= (line.thicknessM + other.thicknessM) / 2 + SLACK_M &&
                    gap.norm() > 1e-3)
                {
                    steps.push_back({tip, its, line.kind, line.place, line.thicknessM});
                    break;
                }
            }
        }
    }

  private:
    std::vector<WallLine> m_lines;
    WallLineIndex m_index;
};

/** \return whether a line lies within walls of its kind: one of them, or several at a joint */
bool
IsWithinWalls(const WallLine& line,
              const std::vector<JointedLine>& walls,
              const JointFinder& finder)
{
    constexpr int STEPS = 16;
    for (int step = 0; step <= STEPS; ++step)
    {
        const PlanPoint point = line.from + (line.to - line.from) * step / STEPS;
        bool held = false;
        for (const size_t i : finder.FindNear(point, LONGEST_JOINT_M))
        {
            if (walls[i].line.kind == line.kind && walls[i].Holds(point))
            {
                if (walls[i].Holds(line.from) && walls[i].Holds(line.to))
                {
                    return true;
                }
                held = true;
            }
        }
        if (!held || line.GetLengthM() > 2 * LONGEST_JOINT_M)
        {
            return false;
        }
    }
    return true;
}

/** Leads a wall on where two others meet it side by side, so that it has no two faces between them.
 */
void
CloseStaggeredJoints(std::vector<JointedLine>& walls, const JointFinder& finder)
{
    for (JointedLine& wall : walls)
    {
        for (const size_t end : {0, 1})
        {
            const WallLine& line = wall.line;
            const PlanPoint& tip = end == 0 ? line.from : line.to;
            const PlanPoint outwards = (end == 0 ? -1.0 : 1.0) * line.GetAlong();
            double leastM = HUGE_VAL;
            for (const size_t i : finder.FindNear(tip, wall.bodyM[end] + LONGEST_JOINT_M / 2))
            {
                const JointedLine& other = walls[i];
                const double cosine = other.line.GetAlong().dot(outwards);
                const size_t its = cosine > 0 ? 0 : 1;
                const PlanPoint& start = its == 0 ? other.line.from : other.line.to;
                const double gapM = (start - tip).dot(outwards);
                if (&other != &wall && 1 - cosine * cosine < LEAST_SINE * LEAST_SINE &&
                    std::abs(line.Locate(start).y()) <= line.thicknessM / 2 && gapM > -SLACK_M &&
                    gapM <= wall.bodyM[end] + other.bodyM[its] + SLACK_M)
                {
                    leastM = std::min(leastM, gapM);
                }
            }
            if (std::isfinite(leastM) && leastM > SLACK_M)
            {
                wall.movesM[end] = leastM;
                wall.Move(false);
            }
        }
    }
}

} // namespace

void
JoinWalls(std::vector<WallLine>& lines, WorkLimit& limit)
{
    const auto firstSingle =
        std::stable_partition(lines.begin(), lines.end(), [](const WallLine& line) {
            return line.thicknessM > 0;
        });
    if (firstSingle == lines.begin())
    {
        return;
    }
    std::vector<JointedLine> walls;
    const JointFinder drawn({lines.begin(), firstSingle}, limit);
    for (auto line = lines.begin(); line != firstSingle; ++line)
    {
        walls.insert(walls.end(), drawn.Swallows(*line) ? 0 : 1, {*line});
    }
    const auto index = [&] {
        std::vector<WallLine> centres(walls.size());
        std::transform(walls.begin(), walls.end(), centres.begin(), [](const JointedLine& wall) {
            return wall.line;
        });
        return JointFinder(std::move(centres), limit);
    };
    // Where several meet, a wall may touch another only once that has been led on.
    for (const bool first : {true, false})
    {
        const JointFinder finder = index();
        for (JointedLine& wall : walls)
        {
            finder.Join(wall, false);
            wall.Move(first);
        }
    }
    CloseStaggeredJoints(walls, index());
    const JointFinder paired = index();
    std::vector<WallLine> rest;
    std::copy_if(firstSingle, lines.end(), std::back_inserter(rest), [&](const WallLine& line) {
        return !IsWithinWalls(line, walls, paired);
    });
    const JointFinder singles(rest, limit);
    lines.clear();
    for (JointedLine& wall : walls)
    {
        singles.Join(wall, true);
        paired.Bridge(wall, lines);
        singles.Bridge(wall, lines);
        wall.Move(true);
        lines.push_back(wall.line);
    }
    for (const WallLine& line : rest)
    {
        JointedLine single{line};
        paired.Join(single, true);
        single.Move(false); // it may meet another line beyond the centre
        lines.push_back(single.line);
    }
}

} // namespace ns3::uwb
