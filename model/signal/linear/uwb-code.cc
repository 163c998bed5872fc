// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-code.h"

namespace ns3::uwb
{

namespace
{

constexpr double MAX_ENTRIES = 2e7; //!< of a phase's matrix, which is dense

} // namespace

Code::Code(const LinearConfig& config, int symbolCount, int durations, std::optional<int> choices)
    : symbols(symbolCount),
      frames(durations * config.pulses.value()),
      pulses(config.pulses.value()),
      antennas(config.tx.value()),
      positions(config.positions.value()),
      coordinates(choices.value_or(positions))
{
    const double entries =
        static_cast<double>(frames) * antennas * positions * symbols * coordinates;
    if (entries > MAX_ENTRIES)
    {
        throw InputError("radio.pulses",
                         "a codeword of " + std::to_string(frames) + " frames with " +
                             std::to_string(positions) +
                             " positions is too large; use fewer pulses, positions or antennas");
    }
}

void
Code::AddPhase(const Matrix& weights)
{
    phases.push_back(Kronecker(weights, Matrix::Identity(positions, positions)));
}

void
Code::AddPulses(int symbol, int coordinate, int duration, int antenna, int position)
{
    const Index width = static_cast<Index>(antennas) * positions;
    if (phases.empty())
    {
        phases.emplace_back(
            Matrix::Zero(frames * width, static_cast<Index>(symbols) * coordinates));
    }
    for (int frame = duration * pulses; frame < (duration + 1) * pulses; ++frame)
    {
        phases[0](frame * width + static_cast<Index>(antenna) * positions + position,
                  symbol * coordinates + coordinate) = 1;
    }
}

} // namespace ns3::uwb
