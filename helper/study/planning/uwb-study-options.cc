// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-study-options.h"

namespace ns3::uwb
{

size_t
StudyOptions::GetBytes(const Scenario& scenario) const
{
    const MacTraits& mac = scenario.network.mac.GetTraits();
    GetParameters().Check(*this);
    if (scenario.routing != Routing::NONE)
    {
        throw InputError("routing", "a study is of one hop with its relays; use run for routes");
    }
    const FrameFormat format = scenario.network.GetRadio(scenario.network.scheme)->GetFormat();
    const size_t bytes = format.GetPayloadBytes(frameBits);
    if (bytes > mac.maxFrameBytes)
    {
        throw InputError("frame_bits",
                         "a frame of " + std::string(mac.name) + " has at most " +
                             std::to_string(format.GetPayloadBits(mac.maxFrameBytes)) + " bits");
    }
    return bytes;
}

const ParameterTable<StudyOptions>&
StudyOptions::GetParameters()
{
    using C = StudyOptions;
    static const auto table =
        ParameterTable<C>()
            .Number("frame_bits", &C::frameBits, {24, 8.0 * MAX_FRAME_BYTES, "bits"})
            .Help("The payload of a frame, with the MAC's header and the check; it is rounded up "
                  "to bytes.")
            .Number("delivery", &C::delivery, {0.01, 0.9999})
            .Help("The wanted share of frames at the first attempt, over channel draws.")
            .Unless(&Usage::scoresFlows, "the score of flows is their mean delivery");
    return table;
}

} // namespace ns3::uwb
