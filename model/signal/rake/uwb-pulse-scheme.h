// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_PULSE_SCHEME_H
#define UWB_PULSE_SCHEME_H

#include "ns3/uwb-convolutional-code.h"
#include "ns3/uwb-scheme.h"

namespace ns3::uwb
{

/** An impulse radio, whose spectrum is its pulse's. */
class PulseScheme : public Scheme
{
  public:
    /** \param pulse the one that it sends */
    explicit PulseScheme(const Pulse& pulse)
        : m_pulse(pulse)
    {
    }

    std::string GetFamily() const override
    {
        return "impulse radio";
    }

    FrameFormat GetFrameFormat() const override
    {
        return {};
    }

    const ChannelCode& GetChannelCode() const override
    {
        return ConvolutionalCode::Get();
    }

    TapGrid GetTapGrid() const override
    {
        return {m_pulse.widthNs};
    }

    Occupancy GetOccupancy() const override
    {
        return {PULSE_BAND, m_pulse.filledHz, 2e-9 * m_pulse.correlationNs};
    }

    const Pulse* GetPulse() const override
    {
        return &m_pulse;
    }

  private:
    const Pulse& m_pulse;
};

} // namespace ns3::uwb

#endif // UWB_PULSE_SCHEME_H
