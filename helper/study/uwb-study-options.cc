// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-study-options.h"

namespace ns3::uwb
{

size_t
StudyOptions::GetBytes(const Scenario& scenario) const
{
    constexpr size_t MOST_LR_WPAN_BYTES = 127;
    CheckOptions(*this);
    if (scenario.routing != Routing::NONE)
    {
        throw InputError("routing", "a study is of one hop with its relays; use run for routes");
    }
    const size_t bytes = Radio::GetPayloadBytes(frameBits);
    if (scenario.network.mac.type == "lr-wpan" && bytes > MOST_LR_WPAN_BYTES)
    {
        throw InputError("frame_bits",
                         "a frame of lr-wpan has at most " +
                             std::to_string(Radio::GetPayloadBits(MOST_LR_WPAN_BYTES)) + " bits");
    }
    return bytes;
}

const ParameterTable<StudyOptions>&
StudyOptions::GetParameters()
{
    using C = StudyOptions;
    static const auto table =
        ParameterTable<C>()
            .Number("frame_bits",
                    &C::frameBits,
                    {24, 8.0 * MOST_FRAME_BYTES, "bits"},
                    "The payload of a frame, with the MAC's header and the check; it is rounded up "
                    "to bytes.")
            .Number("delivery",
                    &C::delivery,
                    {0.01, 0.9999},
                    "The wanted share of frames at the first attempt, over channel draws.");
    return table;
}

} // namespace ns3::uwb
