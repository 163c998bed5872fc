// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-wall-line.h"

#include "ns3/uwb-input-error.h"

#include <boost/iterator/function_output_iterator.hpp>

namespace ns3::uwb
{

void
WorkLimit::Spend(size_t steps)
{
    constexpr size_t MAX_STEPS = 100000000;
    if ((m_steps += steps) > MAX_STEPS)
    {
        throw InputError("too many of its lines lie close together to find the faces of walls, as "
                         "in hatching; skip such a [[layer]], or give it max_thickness_m = 0");
    }
}

WallLineIndex::WallLineIndex(const std::vector<WallLine>& lines, WallLine frame, WorkLimit& limit)
    : m_frame(std::move(frame)),
      m_limit(limit)
{
    std::vector<Entry> entries;
    entries.reserve(lines.size());
    for (size_t i = 0; i < lines.size(); ++i)
    {
        // The box round a long slanting line would hold most of the floor.
        const WallLine& line = lines[i];
        const double slantM =
            (m_frame.Locate(line.to) - m_frame.Locate(line.from)).cwiseAbs().minCoeff();
        const auto pieces = static_cast<int>(std::min(1 + slantM / 4, 16.0));
        const PlanPoint step = (line.to - line.from) / pieces;
        for (int piece = 0; piece < pieces; ++piece)
        {
            entries.emplace_back(Enclose(line.from + piece * step,
                                         line.from + (piece + 1) * step,
                                         PlanPoint::Constant(line.thicknessM)),
                                 i);
        }
    }
    m_tree = decltype(m_tree)(entries);
}

WallLineIndex::Box
WallLineIndex::Enclose(const PlanPoint& from, const PlanPoint& to, const PlanPoint& reachM) const
{
    const PlanPoint a = m_frame.Locate(from);
    const PlanPoint b = m_frame.Locate(to);
    const PlanPoint low = a.cwiseMin(b) - reachM;
    const PlanPoint high = a.cwiseMax(b) + reachM;
    return {{low.x(), low.y()}, {high.x(), high.y()}};
}

std::vector<size_t>
WallLineIndex::Find(const PlanPoint& from, const PlanPoint& to, const PlanPoint& reachM) const
{
    std::vector<size_t> found;
    m_tree.query(boost::geometry::index::intersects(Enclose(from, to, reachM)),
                 boost::make_function_output_iterator(
                     [&](const Entry& entry) { found.push_back(entry.second); }));
    m_limit.Spend(found.size());
    std::sort(found.begin(), found.end());
    found.erase(std::unique(found.begin(), found.end()), found.end());
    return found;
}

} // namespace ns3::uwb
