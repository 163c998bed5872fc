// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_OFDM_CONFIG_H
#define UWB_OFDM_CONFIG_H

#include "ns3/uwb-parameter-table.h"

#include <algorithm>

namespace ns3::uwb
{

constexpr int MAX_BANDS = 14; //!< of 528 MHz, from 3.168 to 10.56 GHz

/** What an OFDM subcarrier carries. */
enum class Mapping
{
    BPSK,
    QPSK
};

/** When an OFDM radio changes its band. */
enum class Hopping
{
    FAST,
    SLOW
};

/** Where the subcarriers of an OFDM group lie. */
enum class Permutation
{
    STRIDE,
    NONE,
    RANDOM
};

/** The parameters of multiband OFDM. GetParameters() explains each member. */
struct OfdmConfig
{
    int blocks = 1;
    int spread = 2;
    Mapping mapping = Mapping::BPSK;
    Hopping hopping = Hopping::FAST;
    std::optional<int> bands;
    Permutation permutation = Permutation::STRIDE;
    int firstBand = 0; //!< of the 14; it follows from the radio's band

    /** \return the bands to hop over */
    int GetBands() const
    {
        return bands.value_or(std::clamp(blocks, 3, MAX_BANDS));
    }

    /** \return the declarations of its own members */
    static const ParameterTable<OfdmConfig>& GetParameters();
};

} // namespace ns3::uwb

#endif // UWB_OFDM_CONFIG_H
