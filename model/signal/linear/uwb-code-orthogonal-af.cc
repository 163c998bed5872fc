// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-code.h"

namespace ns3::uwb
{

/**
 * \return orthogonal amplify-and-forward: the source sends a symbol on Nf equal pulses, and is
 * silent while the relay repeats what it heard (Laneman, Tse and Wornell, "Cooperative Diversity in
 * Wireless Networks", 2004). On a flat channel, with the three links' SNRs g, the destination has
 * g_sd + g_sr g_rd / (g_sr + g_rd + Nf).
 */
Code
MakeOrthogonalAfCode(const LinearConfig& config)
{
    Code code(config, 1, 1);
    code.diversity = 2;
    code.AddPhase(Column::Ones(code.frames));
    code.AddPhase(Column::Zero(code.frames));
    return code;
}

} // namespace ns3::uwb
