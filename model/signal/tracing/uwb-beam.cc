// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-beam.h"

#include "uwb-knife-edge.h"

namespace ns3::uwb
{

namespace
{

constexpr double IN_LINE_M = 1e-6; //!< a wall so near a mirror's line all along is in that line
constexpr float SLIVER = 1e-5F;    //!< of a beam, which is what rounding leaves at a joint
constexpr double OPAQUE_DB = 200;

} // namespace

bool
Front::Clip(PlanPoint& from, PlanPoint& to) const
{
    if (panel == nullptr)
    {
        return true;
    }
    const double fromM = side * panel->GetLeftM(from);
    const double toM = side * panel->GetLeftM(to);
    if (std::max(fromM, toM) < IN_LINE_M)
    {
        return false;
    }
    if (std::min(fromM, toM) < 0)
    {
        (fromM < 0 ? from : to) = (from + fromM / (fromM - toM) * (to - from)).eval();
    }
    return true;
}

float
Beam::Locate(const Axis& axis, const PlanPoint& point) const
{
    const double leftM = axis.GetLeftM(point);
    if (leftM * leftM >= GetSquareWidthM(m_wavelengthM, axis.lengthM))
    {
        return leftM > 0 ? 0 : 1;
    }
    // By how much the way to an end is longer than its part along the axis, without cancellation.
    const auto getExcessM = [square = leftM * leftM](double alongM) {
        const double wayM = std::sqrt(alongM * alongM + square);
        return alongM > 0 ? square / (wayM + alongM) : wayM - alongM;
    };
    const double alongM = axis.ahead.dot(point - axis.from);
    const double nu =
        std::sqrt(4 * (getExcessM(alongM) + getExcessM(axis.lengthM - alongM)) / m_wavelengthM);
    return static_cast<float>(GetPenumbra(leftM > 0 ? nu : -nu));
}

bool
Beam::Narrow(const Axis& axis, const PlanPoint& from, const PlanPoint& to)
{
    const auto [low, high] = std::minmax({Locate(axis, from), Locate(axis, to)});
    m_low = std::max(m_low, low);
    m_high = std::min(m_high, high);
    return GetShare() > SLIVER;
}

void
Beam::AddCover(const Cover& cover)
{
    const float low = std::max(cover.low - SLIVER, m_low);
    const float high = std::min(cover.high + SLIVER, m_high);
    if (cover.low < cover.high && low < high)
    {
        m_covers.push_back({low, high, cover.panel, cover.cosine, cover.alongM});
    }
}

void
Beam::AddWall(const Axis& axis, const Panel& panel, const PlanPoint& from, const PlanPoint& to)
{
    const double fromLeftM = axis.GetLeftM(from);
    const double toLeftM = axis.GetLeftM(to);
    const double share =
        std::abs(fromLeftM) / std::max(std::abs(fromLeftM) + std::abs(toLeftM), 1e-300);
    const double alongM = axis.ahead.dot(from + share * (to - from) - axis.from);
    const auto [low, high] = std::minmax({Locate(axis, from), Locate(axis, to)});
    const auto cosine = static_cast<float>(std::abs(GetCross(axis.ahead, panel.along)));
    const double withinM = std::clamp(alongM, 0.0, axis.lengthM);
    if ((fromLeftM > 0) == (toLeftM > 0) || alongM == withinM)
    {
        AddCover({low, high, &panel, cosine, withinM});
        return;
    }
    // It passes behind an end, so only the curves that go round its own ends cross it once.
    AddCover({0, low, &panel, cosine, withinM});
    AddCover({high, 1, &panel, cosine, withinM});
}

bool
Beam::AddLeg(const Axis& axis,
             const std::vector<const Panel*>& panels,
             const std::array<Front, 2>& fronts,
             const Corner* corner)
{
    const size_t first = m_covers.size();
    const double widthM = std::sqrt(GetSquareWidthM(m_wavelengthM, axis.lengthM));
    const auto misses = [&](const PlanPoint& from, const PlanPoint& to) {
        const double fromLeftM = axis.GetLeftM(from);
        const double toLeftM = axis.GetLeftM(to);
        return std::min(fromLeftM, toLeftM) >= widthM || std::max(fromLeftM, toLeftM) <= -widthM;
    };
    const auto isSpoke = [corner](const Panel* panel) {
        return corner != nullptr &&
               std::any_of(corner->spokes.begin(), corner->spokes.end(), [=](const auto& spoke) {
                   return spoke.panel == panel;
               });
    };
    for (const Panel* panel : panels)
    {
        PlanPoint from = panel->from;
        PlanPoint to = panel->to;
        if (!misses(from, to) && !isSpoke(panel) && fronts[0].Clip(from, to) &&
            fronts[1].Clip(from, to))
        {
            AddWall(axis, *panel, from, to);
        }
    }
    for (size_t i = 0; corner != nullptr && i < corner->spokes.size(); ++i)
    {
        // A curve that goes round a spoke's far end must cross it to come to the corner as the axis
        // does.
        const Corner::Spoke& spoke = corner->spokes[i];
        const float place = Locate(axis, spoke.end);
        const bool left = axis.GetLeftM(spoke.end) > 0;
        AddCover({left ? 0 : place,
                  left ? place : 1,
                  spoke.panel,
                  static_cast<float>(std::abs(GetCross(axis.ahead, spoke.direction))),
                  std::clamp(axis.ahead.dot(spoke.end - axis.from), 0.0, axis.lengthM)});
    }
    return std::none_of(m_covers.begin() + static_cast<ptrdiff_t>(first),
                        m_covers.end(),
                        [this](const Cover& cover) {
                            return cover.panel->lossDb >= OPAQUE_DB &&
                                   std::isinf(cover.panel->heightM) && cover.low == m_low &&
                                   cover.high == m_high;
                        });
}

Attenuation
Beam::Sum(const Passages& passages, const Cover* within) const
{
    if (m_covers.empty())
    {
        return {Attenuation::Amplitudes::Constant(GetShare())};
    }
    Blend blend;
    ForEachPart(
        passages,
        [&blend](float share, const Attenuation& part) { blend.Add(share, part); },
        within);
    return blend.Get();
}

} // namespace ns3::uwb
