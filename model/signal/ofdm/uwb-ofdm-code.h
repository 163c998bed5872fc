// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_OFDM_CODE_H
#define UWB_OFDM_CODE_H

#include "uwb-ofdm-config.h"

#include "ns3/uwb-matrix.h"

namespace ns3::uwb
{

constexpr int SUBCARRIERS = 128;                                 //!< of a band
constexpr double OFDM_BAND_HZ = 528e6;                           //!< the width of a band
constexpr double OFDM_FIRST_HZ = 3168e6;                         //!< the lower edge of the first
constexpr double OFDM_FFT_NS = 1e9 * SUBCARRIERS / OFDM_BAND_HZ; //!< the useful part of a symbol
constexpr double OFDM_PREFIX_NS = OFDM_FFT_NS / 4; //!< echoes up to this late do no harm
constexpr double OFDM_SYMBOL_NS = 312.5;           //!< with the prefix and a guard

/**
 * A space-time-frequency code for one group of subcarriers, as data. Its inputs are bits as +1 and
 * -1: one for a BPSK symbol, and two for a QPSK one.
 */
struct OfdmCode
{
    int antennas;
    int blocks; //!< OFDM symbols, K
    int rows;   //!< subcarriers of a group in each
    int bitsPerSymbol;

    /** By antenna: a row per block and subcarrier, a column per bit; unit power on a subcarrier in
     * all. */
    std::vector<Eigen::MatrixXcd> maps;

    /** \return the bits of a group */
    Index GetBits() const
    {
        return maps[0].cols();
    }

    /** \return the groups that an OFDM symbol holds; subcarriers that are left over stay empty */
    int GetGroups() const
    {
        return SUBCARRIERS / rows;
    }
};

/** \return one symbol, or Alamouti's two, on `spread` subcarriers of every block \throw InputError
 */
OfdmCode MakeRepetitionCode(const OfdmConfig& config, int antennas);

/** \return a symbol per subcarrier, all mixed by a Vandermonde matrix (eq. 32 of paper 003) \throw
 * InputError */
OfdmCode MakeFullRateCode(const OfdmConfig& config, int antennas);

} // namespace ns3::uwb

#endif // UWB_OFDM_CODE_H
