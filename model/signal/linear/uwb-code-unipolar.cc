// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-code.h"

#include "ns3/uwb-slot-detector.h"

#include <array>

namespace ns3::uwb
{

/** \return four PPM symbols on four antennas over four durations, with its own detectors (paper
 * 001) */
Code
MakeUnipolar4x4Code(const LinearConfig& config)
{
    RequireUnipolar(config, 2);
    const int positions = config.positions.value();
    if (config.tx.value() != 4)
    {
        throw InputError("radio.tx",
                         "unipolar-4x4 needs 4 antennas, not " + std::to_string(config.tx.value()));
    }
    if (positions % 2 != 0)
    {
        throw InputError("radio.positions",
                         "unipolar-4x4 needs an even number, not " + std::to_string(positions));
    }

    // The real orthogonal design, by antenna and duration. A minus swaps a slot's two positions.
    constexpr std::array<std::array<int, 4>, 4> DESIGN{
        {{1, 2, 3, 4}, {-2, 1, -4, 3}, {-3, 4, 1, -2}, {-4, -3, 2, 1}}};
    Code code(config, 4, 4);
    for (int antenna = 0; antenna < 4; ++antenna)
    {
        for (int duration = 0; duration < 4; ++duration)
        {
            const int entry = DESIGN.at(antenna).at(duration);
            for (int value = 0; value < positions; ++value)
            {
                code.AddPulses(std::abs(entry) - 1,
                               value,
                               duration,
                               antenna,
                               entry < 0 ? value ^ 1 : value);
            }
        }
    }
    code.diversity = 4;

    if (config.detector == "fast" || config.detector == "reduced")
    {
        const int kept = config.detector == "fast"
                             ? positions
                             : config.keptPositions.value_or(std::min(positions, 8));
        if (kept % 2 != 0 || kept > positions)
        {
            throw InputError("radio.kept_positions",
                             "it must be even and at most the " + std::to_string(positions) +
                                 " positions, not " + std::to_string(kept));
        }
        code.makeDetector = [kept](const EquivalentChannel& channel) {
            return std::make_unique<SlotDetector>(channel, kept / 2);
        };
        code.optimal = kept == positions;
    }
    return code;
}

} // namespace ns3::uwb
