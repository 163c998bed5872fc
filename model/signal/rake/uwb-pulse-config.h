// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_PULSE_CONFIG_H
#define UWB_PULSE_CONFIG_H

#include "ns3/uwb-scheme-config.h"
#include "ns3/uwb-scheme.h"

#include <algorithm>

namespace ns3::uwb
{

constexpr int MAX_FINGERS = 256; //!< of a Rake, for one transmitter

/** What every impulse radio has. GetParameters() explains each member. */
struct PulseConfig : SchemeConfig
{
    std::optional<int> pulses;
    double frameNs = 100;
    PulseShape pulse = PulseShape::BAND_LIMITED;

    /** \return the pulse */
    const Pulse& GetPulse() const
    {
        return Pulse::Get(pulse, GetBand());
    }

    /** \return the room that a pulse needs in a frame: one over the band's width, or at least Tw */
    double GetSlotNs() const
    {
        return std::max(PULSE_WIDTH_NS, 1e9 / GetBand().GetWidthHz());
    }

    /** \return the facts that the impulse radios share \throw InputError if the pulse does not fit
     * the band */
    Scheme::Facts GetFamilyFacts() const;

    /** \return the declarations of its own members */
    static const ParameterTable<PulseConfig>& GetParameters();
};

/** Where a Rake puts its fingers. */
enum class RakeKind
{
    PARTIAL,
    SELECTIVE
};

/** Where pulses lie in a frame, and the Rake that follows them. GetParameters() explains each
 * member. */
struct RakeConfig : PulseConfig
{
    std::optional<int> positions;
    std::optional<double> positionShiftNs;
    int chips = 1;
    std::optional<double> chipNs;
    RakeKind rake = RakeKind::SELECTIVE;
    int fingers = 5;
    std::optional<double> fingerSpacingNs;

    /** \return the time between two positions */
    double GetPositionShiftNs() const
    {
        return positionShiftNs ? *positionShiftNs : GetSlotNs();
    }

    /** \return the grid of a partial Rake */
    double GetFingerSpacingNs() const
    {
        return fingerSpacingNs ? *fingerSpacingNs : GetSlotNs();
    }

    /** \return the step of the time-hopping code, Tc */
    double GetChipNs() const
    {
        return chipNs.value_or(frameNs / chips);
    }

    /** \return the declarations of its own members */
    static const ParameterTable<RakeConfig>& GetParameters();
};

} // namespace ns3::uwb

#endif // UWB_PULSE_CONFIG_H
