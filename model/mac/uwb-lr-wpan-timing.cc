// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-lr-wpan-timing.h"

namespace ns3::uwb
{

namespace
{

constexpr size_t ACK_BYTES = 5;
constexpr size_t MIN_DATA_BYTES = 12;
constexpr size_t MAX_BYTES = 127;
constexpr double SPARE_NS =
    300e3; //!< that the MAC waits for an ACK beyond its nominal end, less the flight

double
GetExcessNs(const Radio& radio, size_t bytes)
{
    return radio.GetAirtimeNs(bytes, {Rate::CONTROL}) - GetNominalNs(bytes);
}

} // namespace

double
GetAckSpareNs(const Radio& radio)
{
    double dataNs = 0;
    for (const size_t bytes : {MIN_DATA_BYTES, MAX_BYTES})
    {
        dataNs = std::max({dataNs,
                           GetExcessNs(radio, bytes),
                           radio.GetLongestAirtimeNs(bytes) - GetNominalNs(bytes)});
    }
    return SPARE_NS - dataNs;
}

int
FitLrWpanControlPulses(const RadioConfig& scheme, FrameConfig framing)
{
    const bool given = framing.controlPulses.has_value();
    const int maximum = framing.GetControlPulses(scheme);
    for (int pulses = maximum; pulses >= (given ? maximum : scheme.GetPulses());
         pulses -= std::max(1, pulses / 16))
    {
        framing.controlPulses = pulses;
        if (const auto radio = Radio::Share(scheme, framing);
            std::max(0.0, GetExcessNs(*radio, ACK_BYTES)) <= GetAckSpareNs(*radio))
        {
            return pulses;
        }
    }
    throw InputError(given ? "radio.control_pulses" : "mac.type",
                     "the timing of lr-wpan is that of 250 kb/s, and these frames would outlast "
                     "it; use fewer pulses, control_pulses or relays");
}

} // namespace ns3::uwb
