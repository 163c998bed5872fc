// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-ofdm-config.h"

namespace ns3::uwb
{

const ParameterTable<OfdmConfig>&
OfdmConfig::GetParameters()
{
    using C = OfdmConfig;
    static const auto table =
        ParameterTable<C>()
            .Number("radio.blocks", &C::blocks, {1, 128})
            .Help("OFDM: the symbols that a codeword spans, K.")
            .Number("radio.spread", &C::spread, {1, 128})
            .Help("OFDM: the subcarriers of a group for each antenna, Upsilon.")
            .Choice("radio.mapping", &C::mapping, {"bpsk", "qpsk"})
            .Help("OFDM: the constellation.")
            .When(RECEIVES)
            .Choice("radio.hopping", &C::hopping, {"fast", "slow"})
            .Help("OFDM: a new band for each symbol, or for each codeword.")
            .When(RECEIVES)
            .Number("radio.bands", &C::bands, {1, MAX_BANDS})
            .Help("OFDM: the bands to hop over, from 3.168 GHz or the low end of band_ghz up; auto "
                  "is all inside band_ghz, and without that 3, or one for each block.")
            .Choice("radio.permutation", &C::permutation, {"stride", "none", "random"})
            .Help("OFDM: a group's subcarriers are far apart, side by side, or drawn for each "
                  "codeword.")
            .When(RECEIVES);
    return table;
}

} // namespace ns3::uwb
