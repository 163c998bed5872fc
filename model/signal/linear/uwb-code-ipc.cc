// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-code.h"
#include "uwb-rotation.h"

namespace ns3::uwb
{

/** \return inter-pulse coding: n rotated symbols on n orthogonal spreading sequences (eq. 21 of
 * paper 004) */
Code
MakeIpcCode(const LinearConfig& config)
{
    const int n = config.relays + 1;
    const int pulses = config.pulses.value();
    if (pulses < n)
    {
        throw InputError("radio.pulses",
                         "ipc with relays = " + std::to_string(config.relays) + " needs at least " +
                             std::to_string(n) + " pulses, not " + std::to_string(pulses));
    }
    const Matrix rotation = MakeRotation(n);
    Code code(config, n, 1);
    code.diversity = n;
    for (int phase = 0; phase < n; ++phase)
    {
        // Rows of the Hartley transform: orthonormal at any length, and plain signs at 2 and 4.
        Column sequence(pulses);
        for (int pulse = 0; pulse < pulses; ++pulse)
        {
            const double angle = 2 * M_PI * phase * pulse / pulses;
            sequence(pulse) = (std::cos(angle) + std::sin(angle)) / std::sqrt(pulses);
        }
        code.AddPhase(sequence * rotation.row(phase));
        code.spreading.push_back(sequence);
    }
    return code;
}

} // namespace ns3::uwb
