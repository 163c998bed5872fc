// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-wall-line.h"

#include <boost/pending/disjoint_sets.hpp>

#include <map>
#include <numeric>
#include <set>

namespace ns3::uwb
{

namespace
{

constexpr double PARALLEL_ANGLE = 0.01;   //!< in radians
constexpr double SAME_LINE_M = 0.002;     //!< lines so close are one
constexpr double THINNEST_LEAF_M = 0.05;  //!< a thinner layer is a finish, and no wall of its own
constexpr double LEAST_ELONGATION = 1.25; //!< of two faces; the jambs of a door have less

using WallLines = std::vector<WallLine>;

/** \return the lines that are linked to each other, directly or not, with the longest of each first
 */
template <class Links>
std::vector<std::vector<size_t>>
GroupLines(const WallLines& lines, double reachM, WorkLimit& limit, const Links& links)
{
    const WallLineIndex index(lines, lines[0], limit);
    boost::disjoint_sets_with_storage<> sets(lines.size());
    for (size_t i = 0; i < lines.size(); ++i)
    {
        for (const size_t j : index.Find(lines[i].from, lines[i].to, {SAME_LINE_M, reachM}))
        {
            const bool longer =
                std::pair(lines[i].GetLengthM(), i) > std::pair(lines[j].GetLengthM(), j);
            if (longer &&
                links(lines[i], lines[i].Locate(lines[j].from), lines[i].Locate(lines[j].to)))
            {
                sets.union_set(i, j);
            }
        }
    }
    std::vector<std::vector<size_t>> groups;
    std::vector<size_t> numbers(lines.size(), SIZE_MAX);
    for (size_t i = 0; i < lines.size(); ++i)
    {
        size_t& number = numbers[sets.find_set(i)];
        number = std::min(number, groups.size());
        groups.resize(std::max(groups.size(), number + 1));
        std::vector<size_t>& group = groups[number];
        group.push_back(i);
        if (lines[i].GetLengthM() > lines[group[0]].GetLengthM())
        {
            std::swap(group[0], group.back());
        }
    }
    return groups;
}

/** Cuts parallel faces into stretches, and finds the walls across each. */
class FaceSweep
{
  public:
    FaceSweep(const WallLines& faces, double maxThicknessM, WorkLimit& limit, WallLines& walls)
        : m_faces(faces),
          m_maxThicknessM(maxThicknessM),
          m_limit(limit),
          m_walls(walls)
    {
    }

    /** \param group some of the faces, which all point one way */
    void Run(const std::vector<size_t>& group)
    {
        m_axis = &m_faces[group[0]];
        std::vector<std::pair<double, size_t>> ends;
        for (const size_t face : group)
        {
            ends.emplace_back(m_axis->Locate(m_faces[face].from).x(), face);
            ends.emplace_back(m_axis->Locate(m_faces[face].to).x(), face);
        }
        std::sort(ends.begin(), ends.end());
        std::set<size_t> open;
        for (size_t i = 0; i + 1 < ends.size(); ++i)
        {
            if (open.erase(ends[i].second) == 0)
            {
                open.insert(ends[i].second);
            }
            m_stretchM = {ends[i].first, ends[i + 1].first};
            if (m_stretchM[1] - m_stretchM[0] < 1e-5 || open.empty())
            {
                continue;
            }
            m_across.clear();
            for (const size_t face : open)
            {
                m_across.emplace_back(
                    m_axis->Locate(At(face, (m_stretchM[0] + m_stretchM[1]) / 2)).y(),
                    face);
            }
            std::sort(m_across.begin(), m_across.end());
            Divide();
        }
        m_growing.clear();
    }

  private:
    PlanPoint At(size_t face, double alongM) const
    {
        const WallLine& line = m_faces[face];
        const double fromM = m_axis->Locate(line.from).x();
        return line.from +
               (alongM - fromM) / (m_axis->Locate(line.to).x() - fromM) * (line.to - line.from);
    }

    /** Parts the faces at their widest gaps, until each part can be one wall. */
    void Divide()
    {
        const auto getSpanM = [this](size_t low, size_t high) {
            return m_across[high].first - m_across[low].first;
        };
        for (std::vector<std::pair<size_t, size_t>> parts{{0, m_across.size() - 1}};
             !parts.empty();)
        {
            const auto [low, high] = parts.back();
            parts.pop_back();
            m_limit.Spend(high - low + 1);
            // Of gaps that are alike, one that leaves pairs on both sides, near the middle.
            const auto rank = [&, first = low, last = high](size_t i) {
                return std::tuple(std::round(1e4 * getSpanM(i, i + 1)),
                                  (i - first) % 2,
                                  std::min(i - first, last - i));
            };
            size_t cut = low;
            for (size_t i = low + 1; i < high; ++i)
            {
                cut = rank(i) > rank(cut) ? i : cut;
            }
            if (low < high &&
                (getSpanM(low, high) > m_maxThicknessM + 1e-6 ||
                 (std::min(getSpanM(low, cut), getSpanM(cut + 1, high)) >= THINNEST_LEAF_M &&
                  getSpanM(cut, cut + 1) >
                      1.5 * std::max(getSpanM(low, cut), getSpanM(cut + 1, high)))))
            {
                parts.insert(parts.end(), {{cut + 1, high}, {low, cut}});
                continue;
            }
            Grow(m_across[low].second, m_across[high].second, getSpanM(low, high));
        }
    }

    void Grow(size_t low, size_t high, double thicknessM)
    {
        const auto getMiddle = [&](double alongM) {
            return PlanPoint((At(low, alongM) + At(high, alongM)) / 2);
        };
        const auto [entry, fresh] = m_growing.try_emplace({low, high}, 0);
        if (fresh || (m_walls[entry->second].to - getMiddle(m_stretchM[0])).norm() > SAME_LINE_M)
        {
            entry->second = m_walls.size();
            m_walls.push_back({getMiddle(m_stretchM[0]),
                               getMiddle(m_stretchM[1]),
                               m_axis->kind,
                               std::min(m_faces[low].place, m_faces[high].place),
                               thicknessM > SAME_LINE_M ? thicknessM : 0});
        }
        m_walls[entry->second].to = getMiddle(m_stretchM[1]);
    }

    const WallLines& m_faces;
    double m_maxThicknessM;
    WorkLimit& m_limit;
    WallLines& m_walls;
    const WallLine* m_axis = nullptr;
    std::array<double, 2> m_stretchM{};
    std::vector<std::pair<double, size_t>> m_across;       //!< the faces there, from right to left
    std::map<std::pair<size_t, size_t>, size_t> m_growing; //!< the last wall between two faces
};

/** Adds the walls that some parallel lines of one kind make. */
void
PairParallel(const WallLines& lines, double maxThicknessM, WorkLimit& limit, WallLines& walls)
{
    // A face may have been drawn in pieces.
    const auto pieces =
        GroupLines(lines,
                   SAME_LINE_M,
                   limit,
                   [](const WallLine& line, const PlanPoint& a, const PlanPoint& b) {
                       return std::max(std::abs(a.y()), std::abs(b.y())) <= SAME_LINE_M &&
                              std::max(a.x(), b.x()) >= -SAME_LINE_M &&
                              std::min(a.x(), b.x()) <= line.GetLengthM() + SAME_LINE_M;
                   });
    WallLines faces;
    const PlanPoint along = lines[0].GetAlong();
    for (const std::vector<size_t>& group : pieces)
    {
        WallLine& face = faces.emplace_back(lines[group[0]]);
        for (const size_t i : group)
        {
            for (const PlanPoint& end : {lines[i].from, lines[i].to})
            {
                face.from = along.dot(end - face.from) < 0 ? end : face.from;
                face.to = along.dot(end - face.to) > 0 ? end : face.to;
            }
            face.place = std::min(face.place, lines[i].place);
        }
    }
    const auto faceEachOther = [&](const WallLine& line, const PlanPoint& a, const PlanPoint& b) {
        const double fromM = std::max(a.x(), 0.0);
        const double toM = std::min(b.x(), line.GetLengthM());
        const auto getGapM = [&](double alongM) {
            return a.y() + (alongM - a.x()) / (b.x() - a.x()) * (b.y() - a.y());
        };
        const double gapM = std::abs(getGapM((fromM + toM) / 2));
        return gapM > SAME_LINE_M && gapM <= maxThicknessM + 1e-6 && toM - fromM > SAME_LINE_M &&
               b.x() - a.x() > LEAST_ELONGATION * gapM &&
               std::abs(getGapM(toM) - getGapM(fromM)) <= 0.01 + gapM / 10;
    };
    FaceSweep sweep(faces, maxThicknessM, limit, walls);
    for (const std::vector<size_t>& group :
         GroupLines(faces, maxThicknessM + SAME_LINE_M, limit, faceEachOther))
    {
        if (group.size() > 1)
        {
            sweep.Run(group);
            continue;
        }
        for (const size_t i : pieces[group[0]])
        {
            walls.push_back(lines[i]);
        }
    }
}

/** Adds the walls that some lines of one kind make. \param lines the longest first */
void
PairKind(const WallLines& lines, double maxThicknessM, WorkLimit& limit, WallLines& walls)
{
    std::vector<double> angles;
    std::multimap<double, size_t> waiting;
    for (const WallLine& line : lines)
    {
        const PlanPoint way = line.to - line.from;
        angles.push_back(std::fmod(std::atan2(way.y(), way.x()) + M_PI, M_PI));
        waiting.emplace(angles.back(), angles.size() - 1);
    }
    std::vector<bool> taken(lines.size());
    for (size_t first = 0; first < lines.size(); ++first)
    {
        if (taken[first])
        {
            continue;
        }
        std::set<size_t> members;
        for (const double angle : {angles[first] - M_PI, angles[first], angles[first] + M_PI})
        {
            for (auto entry = waiting.lower_bound(angle - PARALLEL_ANGLE);
                 entry != waiting.end() && entry->first <= angle + PARALLEL_ANGLE;
                 entry = waiting.erase(entry))
            {
                members.insert(entry->second);
            }
        }
        WallLines parallel;
        for (const size_t i : members)
        {
            taken[i] = true;
            if (WallLine& line = parallel.emplace_back(lines[i]);
                line.GetAlong().dot(parallel[0].GetAlong()) < 0)
            {
                std::swap(line.from, line.to);
            }
        }
        PairParallel(parallel, maxThicknessM, limit, walls);
    }
}

} // namespace

std::vector<WallLine>
PairFaces(std::vector<WallLine> lines, const std::vector<double>& maxThicknessM, WorkLimit& limit)
{
    // In this order the result does not depend on that of the file, nor on which way a line goes.
    for (WallLine& line : lines)
    {
        if (std::pair(line.to.x(), line.to.y()) < std::pair(line.from.x(), line.from.y()))
        {
            std::swap(line.from, line.to);
        }
    }
    const auto firstPaired =
        std::stable_partition(lines.begin(), lines.end(), [](const WallLine& line) {
            return line.thicknessM == 0;
        });
    WallLines walls(firstPaired, lines.end());
    lines.erase(firstPaired, lines.end());
    const auto describe = [](const WallLine& line) {
        return std::tuple(line.kind,
                          -(line.to - line.from).squaredNorm(),
                          line.from.x(),
                          line.from.y(),
                          line.to.x(),
                          line.to.y());
    };
    std::stable_sort(lines.begin(), lines.end(), [&](const WallLine& a, const WallLine& b) {
        return describe(a) < describe(b);
    });
    lines.erase(std::unique(lines.begin(),
                            lines.end(),
                            [&](const WallLine& a, const WallLine& b) {
                                return describe(a) == describe(b);
                            }),
                lines.end());
    for (auto first = lines.begin(), last = first; first != lines.end(); first = last)
    {
        last = std::find_if(first, lines.end(), [&](const WallLine& line) {
            return line.kind != first->kind;
        });
        if (maxThicknessM[first->kind] > 0)
        {
            PairKind({first, last}, maxThicknessM[first->kind], limit, walls);
        }
        else
        {
            walls.insert(walls.end(), first, last);
        }
    }
    return walls;
}

} // namespace ns3::uwb
