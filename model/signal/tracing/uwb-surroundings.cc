// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-surroundings.h"

#include "ns3/uwb-vectorised.h"

namespace ns3::uwb
{

namespace
{

constexpr size_t PANEL_LANES = 8;       //!< that are looked at together
constexpr size_t FEW_PANELS = 32;       //!< so many are always taken
constexpr double NEAR_PANELS = 20;      //!< of more, so many set the horizon
constexpr double CROWD_PANELS = 120;    //!< so many end it in any case, as along a very long link
constexpr double MIN_PANEL_SHARE = 0.1; //!< that one counts for in a crowd
constexpr double ROOM_PANEL_M =
    2; //!< a shorter panel counts for less, so that detail does not crowd out the room
constexpr double MIN_HORIZON_M = 3;       //!< 10 ns
constexpr double MIN_INNER_HORIZON_M = 1; //!< which holds what a long corridor guides

/** \return by how much the shortest way from a to b that touches a panel is longer than the
 * straight one */
double
GetDetourM(const Panel& panel, const PlanPoint& a, const PlanPoint& b, double straightM)
{
    const double offA = std::abs(panel.GetLeftM(a));
    const double offB = std::abs(panel.GetLeftM(b));
    const double share = offA / std::max(offA + offB, 1e-30);
    const double alongM = panel.along.dot(a + share * (b - a) - panel.from);
    const PlanPoint touch = panel.from + std::clamp(alongM, 0.0, panel.GetLengthM()) * panel.along;
    return (touch - a).norm() + (touch - b).norm() - straightM;
}

using Lines = std::array<std::array<float, 3>, 4>; //!< each a x + b y + c

/** Sets how far each panel reaches into the half plane that it reaches into least. */
UWB_VECTORISED void
FindDepths(const std::array<std::vector<float>, 4>& ends,
           const Lines lines,
           size_t count,
           float* __restrict depthsM)
{
    const auto& [fromX, fromY, toX, toY] = ends;
    for (size_t first = 0; first < count; first += PANEL_LANES)
    {
        for (size_t i = first; i < first + PANEL_LANES; ++i)
        {
            float least = HUGE_VALF;
            for (const auto& [a, b, c] : lines)
            {
                least =
                    std::min(least,
                             std::max(a * fromX[i] + b * fromY[i], a * toX[i] + b * toY[i]) + c);
            }
            depthsM[i] = least;
        }
    }
}

} // namespace

void
Surroundings::Find(const Building& building, const PlanPoint& a, const PlanPoint& b, double stretch)
{
    m_building = &building;
    panels.clear();
    innerHorizonM = horizonM = HUGE_VAL;
    if (building.GetPanels().size() > FEW_PANELS)
    {
        FindNearest(a, b, stretch);
    }
    else
    {
        for (const Panel& panel : building.GetPanels())
        {
            panels.push_back(&panel);
        }
        inner = panels.size();
    }

    m_origin = a;
    m_depthsM.resize(panels.size() + PANEL_LANES);
    for (std::vector<float>& coordinates : m_ends)
    {
        coordinates.resize(m_depthsM.size());
    }
    double farthestM = (b - a).norm();
    for (size_t i = 0; i < panels.size(); ++i)
    {
        const Eigen::Vector4d ends =
            (Eigen::Vector4d() << panels[i]->from - a, panels[i]->to - a).finished();
        farthestM = std::max(farthestM, ends.cwiseAbs().maxCoeff());
        for (int k = 0; k < ends.size(); ++k)
        {
            m_ends.at(k)[i] = static_cast<float>(ends(k));
        }
    }
    m_roundingM = 1e-5 * farthestM;
}

const std::vector<const Panel*>&
Surroundings::Select(const std::array<HalfPlane, 4>& sides) const
{
    Lines lines;
    std::transform(sides.begin(), sides.end(), lines.begin(), [this](const HalfPlane& side) {
        return std::array{static_cast<float>(side.normal.x()),
                          static_cast<float>(side.normal.y()),
                          static_cast<float>(side.normal.dot(m_origin - side.point) + m_roundingM)};
    });
    FindDepths(m_ends, lines, panels.size(), m_depthsM.data());
    // Written first and kept afterwards, which is quicker than a branch that cannot be foreseen.
    m_selected.resize(panels.size());
    size_t count = 0;
    for (size_t i = 0; i < panels.size(); ++i)
    {
        m_selected[count] = panels[i];
        count += static_cast<size_t>(m_depthsM[i] > 0);
    }
    m_selected.resize(count);
    return m_selected;
}

void
Surroundings::FindNearest(const PlanPoint& a, const PlanPoint& b, double stretch)
{
    const std::vector<Panel>& all = m_building->GetPanels();
    inner = 0;
    const double straightM = (b - a).norm();
    const double penumbraM = 2 * m_building->wavelengthM; // of the two legs at an edge
    for (double reachM = 4 * MIN_HORIZON_M * stretch; std::isinf(horizonM); reachM *= 2)
    {
        const double outerM = reachM + penumbraM;
        m_building->GetIndex().Find(a,
                                    b,
                                    0.5 * std::sqrt(outerM * (2 * straightM + outerM)),
                                    m_found);
        const bool whole = m_found.size() == all.size();
        m_detours.clear();
        for (const size_t i : m_found)
        {
            if (const double detourM = GetDetourM(all[i], a, b, straightM);
                whole || detourM <= outerM)
            {
                m_detours.emplace_back(detourM, i);
            }
        }
        std::sort(m_detours.begin(), m_detours.end());
        double taken = 0;
        for (const auto& [detourM, i] : m_detours)
        {
            taken += std::min(1.0, all[i].GetLengthM() / ROOM_PANEL_M);
            if (taken >= NEAR_PANELS)
            {
                innerHorizonM = std::max(stretch * detourM, MIN_INNER_HORIZON_M);
                const double ownM = stretch * std::max(detourM, MIN_HORIZON_M);
                horizonM = whole || ownM <= reachM ? ownM : HUGE_VAL;
                break;
            }
        }
        double crowd = 0;
        for (const auto& [detourM, i] : m_detours)
        {
            crowd += std::clamp(all[i].GetLengthM() / ROOM_PANEL_M, MIN_PANEL_SHARE, 1.0);
            if (crowd >= CROWD_PANELS && (whole || detourM <= reachM))
            {
                horizonM = std::min(horizonM, detourM > IN_LINE_M ? detourM : 0);
                innerHorizonM = std::min(innerHorizonM, horizonM);
                break;
            }
        }
        if (whole)
        {
            break;
        }
    }
    for (const auto& [detourM, i] : m_detours)
    {
        if (detourM <= horizonM + penumbraM)
        {
            panels.push_back(&all[i]);
        }
        inner = detourM <= innerHorizonM + penumbraM ? panels.size() : inner;
    }
}

} // namespace ns3::uwb
