// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-code.h"

namespace ns3::uwb
{

namespace
{

int
GetLargestProperDivisor(int number)
{
    int divisor = number / 2;
    while (number % divisor != 0)
    {
        --divisor;
    }
    return divisor;
}

} // namespace

void
RequireUnipolar(const LinearConfig& config, int minPositions)
{
    if (config.amplitudes.value() != 1)
    {
        throw InputError(
            "radio.amplitudes",
            config.scheme + " is a code for unipolar PPM, so it needs amplitudes = 1" +
                (config.positions.value() < minPositions ? " and at least 2 positions" : ""));
    }
    if (config.positions.value() < minPositions)
    {
        throw InputError("radio.positions",
                         config.scheme + " needs at least " + std::to_string(minPositions));
    }
}

/** \return one PPM symbol, which each further antenna sends one position later, cyclically (paper
 * 000) */
Code
MakeAntennaPermutationCode(const LinearConfig& config)
{
    RequireUnipolar(config, 2);
    Code code(config, 1, 1);
    for (int value = 0; value < code.positions; ++value)
    {
        for (int antenna = 0; antenna < code.antennas; ++antenna)
        {
            code.AddPulses(0, value, 0, antenna, (value + antenna) % code.positions);
        }
    }
    // Less than the paper's P: the shifts of a difference repeat if its step divides M.
    code.diversity =
        std::min(code.antennas, code.positions - GetLargestProperDivisor(code.positions));
    return code;
}

/** \return a symbol per position that picks its antenna, which moves on through P durations (paper
 * 000) */
Code
MakeAntennaModulationCode(const LinearConfig& config)
{
    RequireUnipolar(config, 1);
    Code code(config, config.positions.value(), config.tx.value(), config.tx.value());
    for (int position = 0; position < code.positions; ++position)
    {
        for (int value = 0; value < code.antennas; ++value)
        {
            for (int duration = 0; duration < code.antennas; ++duration)
            {
                code.AddPulses(position,
                               value,
                               duration,
                               (value + duration) % code.antennas,
                               position);
            }
        }
    }
    // Less than the paper's P, as the antennas of a difference always sum to zero.
    code.diversity = code.antennas - GetLargestProperDivisor(code.antennas);
    return code;
}

} // namespace ns3::uwb
