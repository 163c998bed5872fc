// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-ofdm-code.h"

namespace ns3::uwb
{

namespace
{

constexpr int MAX_MIXED_SYMBOLS = 32; //!< that are searched together

/** \return a code of zeros, and the map from its bits to its symbols */
std::pair<OfdmCode, Eigen::MatrixXcd>
Start(const OfdmConfig& config, int antennas, Index symbols)
{
    const int bits = config.mapping == Mapping::QPSK ? 2 : 1;
    OfdmCode code{antennas, config.blocks, config.spread * antennas, bits, {}};
    if (code.rows > SUBCARRIERS)
    {
        throw InputError("radio.spread",
                         "spread times tx is " + std::to_string(code.rows) +
                             ", but a band has 128 subcarriers");
    }
    code.maps.assign(
        code.antennas,
        Eigen::MatrixXcd::Zero(static_cast<Index>(code.blocks) * code.rows, symbols * bits));
    Eigen::MatrixXcd mapping = Eigen::MatrixXcd::Zero(symbols, symbols * bits);
    for (Index bit = 0; bit < mapping.cols(); ++bit)
    {
        mapping(bit / bits, bit) =
            std::polar(1 / std::sqrt(bits), M_PI_2 * static_cast<double>(bit % bits));
    }
    return {code, mapping};
}

int
RemoveFactor(int number, int factor)
{
    while (number % factor == 0)
    {
        number /= factor;
    }
    return number;
}

} // namespace

OfdmCode
MakeRepetitionCode(const OfdmConfig& config, int antennas)
{
    if (antennas > 2)
    {
        throw InputError(
            "radio.tx",
            "ofdm-repetition has codes for 1 and 2 antennas; ofdm-full-rate takes more");
    }
    auto [code, symbols] = Start(config, antennas, antennas);
    for (Index row = 0; row < code.maps[0].rows(); ++row)
    {
        if (code.antennas == 1)
        {
            code.maps[0].row(row) = symbols.row(0);
        }
        else if (row % code.rows < config.spread)
        {
            code.maps[0].row(row) = M_SQRT1_2 * symbols.row(0);
            code.maps[1].row(row) = M_SQRT1_2 * symbols.row(1);
        }
        else
        {
            code.maps[0].row(row) = -M_SQRT1_2 * symbols.row(1).conjugate();
            code.maps[1].row(row) = M_SQRT1_2 * symbols.row(0).conjugate();
        }
    }
    return code;
}

OfdmCode
MakeFullRateCode(const OfdmConfig& config, int antennas)
{
    const int size = config.blocks * config.spread * antennas;
    const int odd = RemoveFactor(size, 2);
    if (RemoveFactor(odd, 3) != 1 || size > MAX_MIXED_SYMBOLS)
    {
        throw InputError("radio.spread",
                         "ofdm-full-rate needs blocks times spread times tx to have no prime "
                         "factors but 2 and 3, and to be at most " +
                             std::to_string(MAX_MIXED_SYMBOLS) + ", not " + std::to_string(size));
    }
    auto [code, symbols] = Start(config, antennas, size);
    for (int l = 1; l <= size; ++l)
    {
        const double angle =
            odd == 1 ? (4 * l - 3) * M_PI / (2 * size) : (6 * l - 1) * M_PI / (3 * size);
        for (int power = 0; power < size; ++power)
        {
            code.maps[(l - 1) / config.spread % code.antennas].row(l - 1) +=
                std::polar(1 / std::sqrt(size), angle * power) * symbols.row(power);
        }
    }
    return code;
}

} // namespace ns3::uwb
