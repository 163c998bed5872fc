// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-beam.h"

#include "uwb-knife-edge.h"

#include "ns3/uwb-floor-plan.h"

#include <utility>

namespace ns3::uwb
{

namespace
{

constexpr float SLIVER = 1e-5F; //!< of a beam, which is what rounding leaves at a joint

} // namespace

float
Beam::Locate(const Axis& axis, const PlanPoint& point) const
{
    const double leftM = axis.GetLeftM(point);
    const double alongM = axis.ahead.dot(point - axis.from);
    // Beyond the ellipse on which the way is one wavelength longer.
    const double major = 0.25 * std::pow(axis.lengthM + m_wavelengthM, 2);
    if (leftM * leftM * major >= GetSquareWidthM(m_wavelengthM, axis.lengthM) *
                                     (major - std::pow(alongM - 0.5 * axis.lengthM, 2)))
    {
        return leftM > 0 ? 0 : 1;
    }
    // By how much the way to an end is longer than its part along the axis, without cancellation.
    const Eigen::Array2d alongsM(alongM, axis.lengthM - alongM);
    const double square = leftM * leftM + 1e-100;
    const Eigen::Array2d waysM = (alongsM.square() + square).sqrt();
    const Eigen::Array2d sums = waysM + alongsM.abs();
    double excessM = (square / sums).sum();
    if (const int end = alongM < 0 ? 0 : 1; alongsM(end) < 0)
    {
        // Behind an end the curves are drawn in to it, so that left and right do not meet there.
        excessM += sums(end) * sums(end) * waysM(end) / square - square / sums(end);
    }
    const double nu = std::sqrt(static_cast<float>(std::min(4 * excessM / m_wavelengthM, 1e3)));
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
        if (low == m_low && high == m_high && std::isinf(cover.panel->heightM))
        {
            m_most *= cover.panel->surface->BoundTransmission(cover.cosine);
        }
    }
}

void
Beam::AddWall(const Axis& axis, const Panel& panel, const PlanPoint& from, const PlanPoint& to)
{
    const double fromLeftM = axis.GetLeftM(from);
    const double toLeftM = axis.GetLeftM(to);
    const auto [low, high] = std::minmax({Locate(axis, from), Locate(axis, to)});
    const bool beside = (fromLeftM > 0) == (toLeftM > 0);
    if (beside && std::max(low, m_low) >= std::min(high, m_high))
    {
        return;
    }
    const double share =
        std::abs(fromLeftM) / std::max(std::abs(fromLeftM) + std::abs(toLeftM), 1e-300);
    const double alongM = axis.ahead.dot(from + share * (to - from) - axis.from);
    const auto cosine = static_cast<float>(std::abs(GetCross(axis.ahead, panel.along)));
    const double withinM = std::clamp(alongM, 0.0, axis.lengthM);
    if (beside || alongM == withinM)
    {
        AddCover({low, high, &panel, cosine, withinM});
        return;
    }
    // It passes behind an end, so only the curves that go round its own ends cross it once.
    AddCover({0, low, &panel, cosine, withinM});
    AddCover({high, 1, &panel, cosine, withinM});
}

Beam::Joints
Beam::FindJoints(const Front& front,
                 const std::array<PlanPoint, 2>& stretch,
                 const std::vector<const Panel*>& panels)
{
    const auto& [panel, side] = front;
    const PlanPoint along = (stretch[1] - stretch[0]).normalized();
    Joints joints;
    for (const Panel* other : panels)
    {
        const double fromM = side * panel->GetLeftM(other->from);
        const double toM = side * panel->GetLeftM(other->to);
        if (std::min(fromM, toM) > Front::IN_LINE_M || std::max(fromM, toM) <= Front::IN_LINE_M)
        {
            continue;
        }
        const PlanPoint joint = other->from + fromM / (fromM - toM) * (other->to - other->from);
        if (along.dot(joint - stretch[0]) > Front::IN_LINE_M &&
            along.dot(stretch[1] - joint) > Front::IN_LINE_M)
        {
            joints.push_back(joint);
        }
    }
    std::sort(joints.begin(), joints.end(), [&](const PlanPoint& a, const PlanPoint& b) {
        return along.dot(b - a) > 0;
    });
    return joints;
}

void
Beam::AddSpoke(const Axis& axis,
               const Corner& corner,
               const Corner::Spoke& spoke,
               const std::vector<const Panel*>& panels)
{
    // A curve that goes round its far end, or a joint, must cross it to come to the corner as the
    // axis does.
    const bool left = axis.GetLeftM(spoke.end) > 0;
    const double side =
        std::copysign(1, spoke.panel->GetLeftM(axis.from + 0.5 * axis.lengthM * axis.ahead));
    const Joints joints =
        FindJoints({spoke.panel, side},
                   {corner.position + 4 * TOUCHING_M * spoke.direction, spoke.end},
                   panels);
    const PlanPoint& end = joints.empty() ? spoke.end : joints[0];
    const float place = Locate(axis, end);
    AddCover({left ? 0 : place,
              left ? place : 1,
              spoke.panel,
              static_cast<float>(std::abs(GetCross(axis.ahead, spoke.direction))),
              std::clamp(axis.ahead.dot(end - axis.from), 0.0, axis.lengthM)});
}

bool
Beam::AddLeg(const Axis& axis,
             const std::vector<const Panel*>& panels,
             const std::array<Front, 2>& fronts,
             const Corner* corner)
{

    const double widthM = std::sqrt(GetSquareWidthM(m_wavelengthM, axis.lengthM));
    const auto misses = [ahead = axis.ahead, origin = axis.from, widthM](const PlanPoint& from,
                                                                         const PlanPoint& to) {
        const double fromLeftM = GetCross(ahead, from - origin);
        const double toLeftM = GetCross(ahead, to - origin);
        return std::abs(fromLeftM + toLeftM) - std::abs(fromLeftM - toLeftM) >= 2 * widthM;
    };
    const auto isSpoke = [corner](const Panel* panel) {
        return corner != nullptr &&
               std::any_of(corner->spokes.begin(), corner->spokes.end(), [=](const auto& spoke) {
                   return spoke.panel == panel;
               });
    };
    for (const Panel* panel : panels)
    {
        if (misses(panel->from, panel->to) || panel == fronts[0].panel ||
            panel == fronts[1].panel || isSpoke(panel))
        {
            continue;
        }
        PlanPoint from = panel->from;
        PlanPoint to = panel->to;
        if (fronts[0].Clip(from, to) && fronts[1].Clip(from, to) && !misses(from, to))
        {
            // Curves dip through its line if the way by that is less than a wavelength longer than
            // the axis.
            const double startM = panel->GetLeftM(axis.from);
            const double product = startM * panel->GetLeftM(axis.from + axis.lengthM * axis.ahead);
            if (product > 0 && product < widthM * widthM)
            {
                for (const PlanPoint& joint :
                     FindJoints({panel, std::copysign(1, startM)}, {from, to}, panels))
                {
                    AddWall(axis, *panel, std::exchange(from, joint), joint);
                }
            }
            AddWall(axis, *panel, from, to);
            if (GetMost() <= m_least)
            {
                return false;
            }
        }
    }
    for (size_t i = 0; corner != nullptr && i < corner->spokes.size(); ++i)
    {
        AddSpoke(axis, *corner, corner->spokes[i], panels);
    }
    return true;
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
