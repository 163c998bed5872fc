// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-code.h"
#include "uwb-rotation.h"

namespace ns3::uwb
{

namespace
{

/** \return [C_0, Omega C_1, ...] with so many versions, each on an equal share of the pulses */
Code
MakeLayeredCode(const LinearConfig& config, int versions)
{
    const Index n = config.relays + 1;
    const Matrix rotation = MakeRotation(config.relays + 1);
    Column layerWeights(n);
    for (Index layer = 0; layer < n; ++layer)
    {
        layerWeights(layer) = std::pow(2.0, static_cast<double>(layer) / static_cast<double>(n));
    }
    layerWeights *= std::sqrt(n) / layerWeights.norm();

    const Column repeats =
        Column::Constant(config.pulses.value() / versions, 1 / std::sqrt(config.pulses.value()));
    Code code(config, static_cast<int>(n * n), static_cast<int>(n));
    code.diversity = static_cast<int>(n);
    for (Index phase = 0; phase < n; ++phase)
    {
        Matrix weights = Matrix::Zero(versions * n, n * n);
        for (Index version = 0; version < versions; ++version)
        {
            const Index row = (phase + n - version) % n;
            for (Index layer = 0; layer < n; ++layer)
            {
                const Index group = (layer + n - version) % n;
                weights.block(version * n + (row + layer) % n, group * n, 1, n) =
                    layerWeights(layer) * rotation.row(row);
            }
        }
        code.AddPhase(Kronecker(weights, repeats));
    }
    return code;
}

} // namespace

/** \return inter-symbol coding: n^2 symbols in an n by n codeword of a division algebra (eq. 16 of
 * paper 004) */
Code
MakeIscCode(const LinearConfig& config)
{
    return MakeLayeredCode(config, 1);
}

/** \return that code with its layers and rows cycled over the pulses (eq. 19 of paper 004) */
Code
MakeBalancedIscCode(const LinearConfig& config)
{
    const int n = config.relays + 1;
    if (config.pulses.value() % n != 0)
    {
        throw InputError("radio.pulses",
                         "balanced-isc with relays = " + std::to_string(config.relays) +
                             " needs a multiple of " + std::to_string(n) + " pulses, not " +
                             std::to_string(config.pulses.value()));
    }
    return MakeLayeredCode(config, n);
}

} // namespace ns3::uwb
