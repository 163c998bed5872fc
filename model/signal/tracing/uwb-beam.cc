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
        return static_cast<float>(leftM <= 0);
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
    return static_cast<float>(GetPenumbra(std::copysign(nu, leftM)));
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

void
Beam::AddStretch(const Axis& axis,
                 const Panel& panel,
                 PlanPoint from,
                 const PlanPoint& to,
                 const Building& building)
{
    // Curves dip through its line and back if the way by that is less than a wavelength longer than
    // the axis. They are taken to glide along it, but must not get round another wall that way.
    const double startM = panel.GetLeftM(axis.from);
    const double product = startM * panel.GetLeftM(axis.from + axis.lengthM * axis.ahead);
    if (product > 0 && product < GetSquareWidthM(m_wavelengthM, axis.lengthM))
    {
        const std::vector<double>& jointsM = building.GetJoints(panel, startM);
        const double lastM = panel.along.dot(to - panel.from) - IN_LINE_M;
        for (auto jointM = std::upper_bound(jointsM.begin(),
                                            jointsM.end(),
                                            panel.along.dot(from - panel.from) + IN_LINE_M);
             jointM != jointsM.end() && *jointM < lastM;
             ++jointM)
        {
            const PlanPoint joint = panel.from + *jointM * panel.along;
            AddWall(axis, panel, std::exchange(from, joint), joint);
        }
    }
    AddWall(axis, panel, from, to);
}

void
Beam::AddSpoke(const Axis& axis,
               const Corner& corner,
               const Corner::Spoke& spoke,
               const Building& building)
{
    // A curve that goes round its far end, or a joint, must cross it to come to the corner as the
    // axis does.
    const Panel& panel = *spoke.panel;
    const std::vector<double>& jointsM =
        building.GetJoints(panel, panel.GetLeftM(axis.from + 0.5 * axis.lengthM * axis.ahead));
    const double way = std::copysign(1, panel.along.dot(spoke.direction));
    const double cornerM = panel.along.dot(corner.position - panel.from);
    const auto next =
        std::lower_bound(jointsM.begin(), jointsM.end(), cornerM + way * 4 * TOUCHING_M);
    const bool joined = way > 0 ? next != jointsM.end() : next != jointsM.begin();
    const double jointM = joined ? way * (next[way > 0 ? 0 : -1] - cornerM) : HUGE_VAL;
    const PlanPoint end =
        corner.position +
        std::min(jointM, spoke.direction.dot(spoke.end - corner.position)) * spoke.direction;
    const bool left = axis.GetLeftM(end) > 0;
    const float place = Locate(axis, end);
    AddCover({left ? 0 : place,
              left ? place : 1,
              &panel,
              static_cast<float>(std::abs(GetCross(axis.ahead, spoke.direction))),
              std::clamp(axis.ahead.dot(end - axis.from), 0.0, axis.lengthM)});
}

bool
Beam::AddLeg(const Axis& axis,
             const Surroundings& near,
             const std::array<Face, 2>& faces,
             const Corner* corner)
{
    // The leg lies in a strip, between its mirrors or its ends.
    const double widthM = std::sqrt(GetSquareWidthM(m_wavelengthM, axis.lengthM));
    const PlanPoint left(-axis.ahead.y(), axis.ahead.x());
    const auto bound = [&](const Face& face, double way, double alongM) {
        const Panel* mirror = face.panel;
        return mirror != nullptr
                   ? Surroundings::HalfPlane{face.side *
                                                 PlanPoint(-mirror->along.y(), mirror->along.x()),
                                             mirror->from}
                   : Surroundings::HalfPlane{way * axis.ahead, axis.from + alongM * axis.ahead};
    };
    const auto isSpoke = [corner](const Panel* panel) {
        return corner != nullptr &&
               std::any_of(corner->spokes.begin(), corner->spokes.end(), [=](const auto& spoke) {
                   return spoke.panel == panel;
               });
    };
    for (const Panel* panel : near.Select({{{left, axis.from - widthM * left},
                                            {-left, axis.from + widthM * left},
                                            bound(faces[0], 1, -m_wavelengthM),
                                            bound(faces[1], -1, axis.lengthM + m_wavelengthM)}}))
    {
        PlanPoint from = panel->from;
        PlanPoint to = panel->to;
        if (panel == faces[0].panel || panel == faces[1].panel || isSpoke(panel) ||
            !faces[0].Clip(from, to) || !faces[1].Clip(from, to))
        {
            continue;
        }
        const auto [lowM, highM] = std::minmax({axis.GetLeftM(from), axis.GetLeftM(to)});
        if (lowM < widthM && highM > -widthM)
        {
            AddStretch(axis, *panel, from, to, near.GetBuilding());
        }
        if (GetMost() <= m_least)
        {
            return false;
        }
    }
    for (size_t i = 0; corner != nullptr && i < corner->spokes.size(); ++i)
    {
        AddSpoke(axis, *corner, corner->spokes[i], near.GetBuilding());
    }
    return true;
}

double
Beam::GetClearance() const
{
    float low = m_low;
    float high = m_high;
    for (const Cover& cover : m_covers)
    {
        low = cover.panel->tall && cover.low < 0.5 ? std::max(low, cover.high) : low;
        high = cover.panel->tall && cover.high > 0.5 ? std::min(high, cover.low) : high;
    }
    constexpr double FADING_SHARE = 0.12; // some 10 cm, for a ray that is 20 m long
    return std::clamp(std::min(0.5 - low, high - 0.5) / FADING_SHARE, 0.0, 1.0);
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
