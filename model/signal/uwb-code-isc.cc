// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-codes.h"
#include "uwb-rotation.h"

namespace ns3::uwb
{

namespace
{

/** \return [C_0, Omega C_1, ...] with so many versions, each on an equal share of the pulses */
Code
MakeLayeredCode(const SchemeConfig& config, int versions)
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
        Column::Constant(config.GetPulses() / versions, 1 / std::sqrt(config.GetPulses()));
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

Code
MakeIscCode(const SchemeConfig& config)
{
    return MakeLayeredCode(config, 1);
}

Code
MakeBalancedIscCode(const SchemeConfig& config)
{
    const int n = config.relays + 1;
    if (config.GetPulses() % n != 0)
    {
        throw InputError("radio.pulses",
                         "balanced-isc with relays = " + std::to_string(config.relays) +
                             " needs a multiple of " + std::to_string(n) + " pulses, not " +
                             std::to_string(config.GetPulses()));
    }
    return MakeLayeredCode(config, n);
}

} // namespace ns3::uwb
