// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-code.h"

namespace ns3::uwb
{

Code
MakeDirectCode(const LinearConfig& config)
{
    Code code(config, 1, 1);
    code.AddPhase(Column::Ones(code.frames));
    return code;
}

/** \return one symbol from each antenna */
Code
MakeSpatialMultiplexingCode(const LinearConfig& config)
{
    Code code(config, config.tx.value(), 1);
    code.AddPhase(Matrix::Identity(code.antennas, code.antennas).replicate(code.frames, 1));
    return code;
}

} // namespace ns3::uwb
