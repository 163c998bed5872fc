// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-codes.h"

namespace ns3::uwb
{

Code
MakeDirectCode(const SchemeConfig& config)
{
    Code code(config, 1, 1);
    code.AddPhase(Column::Ones(code.frames));
    return code;
}

Code
MakeSpatialMultiplexingCode(const SchemeConfig& config)
{
    Code code(config, config.GetTx(), 1);
    code.AddPhase(Matrix::Identity(code.antennas, code.antennas).replicate(code.frames, 1));
    return code;
}

} // namespace ns3::uwb
