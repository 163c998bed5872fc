// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-ofdm-scheme.h"

#include "uwb-ofdm-analysis.h"
#include "uwb-ofdm-receiver.h"

#include "ns3/uwb-convolutional-code.h"
#include "ns3/uwb-units.h"

#include <numeric>

namespace ns3::uwb
{

namespace
{

/** \return the parameters with the bands that lie inside a radio's, if it is given one */
OfdmConfig
FitBands(const SchemeConfig& radio, OfdmConfig config)
{
    if (!radio.bandGhz)
    {
        return config;
    }
    const Band band = radio.GetBand();
    const auto countBelow = [](double hz) {
        return std::clamp<double>((hz - OFDM_FIRST_HZ) / OFDM_BAND_HZ, 0, MAX_BANDS);
    };
    config.firstBand = static_cast<int>(std::ceil(countBelow(band.lowHz)));
    const int inside = static_cast<int>(countBelow(band.highHz)) - config.firstBand;
    if (inside < 1)
    {
        throw InputError("radio.band_ghz",
                         FormatInterval(*radio.bandGhz) +
                             " holds none of OFDM's bands, whose edges are 0.528 GHz apart from "
                             "3.168 to 10.56 GHz");
    }
    config.bands = config.bands.value_or(inside);
    if (*config.bands > inside)
    {
        throw InputError("radio.bands",
                         "band_ghz = " + FormatInterval(*radio.bandGhz) + " holds only " +
                             std::to_string(inside) + " of OFDM's bands, not " +
                             std::to_string(*config.bands));
    }
    return config;
}

} // namespace

OfdmScheme::OfdmScheme(const SchemeConfig& radio, const OfdmConfig& config, OfdmCode code)
    : Scheme({radio.NameInBand("multiband OFDM"),
              {},
              &ConvolutionalCode::Get(),
              {},
              {1e9 / OFDM_BAND_HZ, 0, FadingLaw::GAUSSIAN},
              nullptr}),
      m_config(FitBands(radio, config)),
      m_code(std::move(code))
{
    const Band band{GetSubband(0).lowHz, GetSubband(GetBands() - 1).highHz};
    facts.taps.bands = GetBands();
    facts.format.hopsBands = true;
    facts.occupancy = {band, band.GetWidthHz(), 1 / band.GetWidthHz()};
    facts.antennas = m_code.antennas;
    facts.symbolNs = m_code.blocks * OFDM_SYMBOL_NS;
    facts.bitRateBps =
        1e9 * static_cast<double>(m_code.GetBits()) * m_code.GetGroups() / facts.symbolNs;

    for (int row = 0; row < m_code.maps[0].rows(); ++row)
    {
        for (int antenna = 0; antenna < m_code.antennas; ++antenna)
        {
            if (!m_code.maps[antenna].row(row).isZero())
            {
                m_parts.push_back({row, antenna});
            }
        }
    }
    m_partMap.resize(2 * static_cast<Index>(m_parts.size()), m_code.GetBits());
    Index next = 0;
    for (const auto& [row, antenna] : m_parts)
    {
        m_partMap.row(next++) = m_code.maps[antenna].row(row).real();
        m_partMap.row(next++) = m_code.maps[antenna].row(row).imag();
    }
}

double
OfdmScheme::GetFilteredPeak(double impulseHz) const
{
    // The subcarriers in the filter add in phase at their rms amplitudes, and so do the antennas.
    Column amplitudes = Column::Zero(m_code.maps[0].rows());
    for (const auto& map : m_code.maps)
    {
        amplitudes += map.rowwise().norm();
    }
    const double subcarriers = impulseHz * SUBCARRIERS / OFDM_BAND_HZ;
    return std::pow(subcarriers * amplitudes.maxCoeff(), 2) * OFDM_SYMBOL_NS / OFDM_FFT_NS /
           (m_code.GetGroups() * m_code.rows);
}

Band
OfdmScheme::GetSubband(int index) const
{
    const double lowHz = OFDM_FIRST_HZ + (m_config.firstBand + index) * OFDM_BAND_HZ;
    return {lowHz, lowHz + OFDM_BAND_HZ};
}

int
OfdmScheme::GetBandIndex(size_t symbol, uint64_t hopping) const
{
    // A code is a first band and a direction.
    const size_t bands = GetBands();
    const size_t hops =
        (m_config.hopping == Hopping::FAST ? symbol : symbol / m_code.blocks) % bands;
    return static_cast<int>((hopping % bands + (hopping / bands % 2 == 0 ? hops : bands - hops)) %
                            bands);
}

size_t
OfdmScheme::CountGroups(size_t bits) const
{
    return (bits + m_code.GetBits() - 1) / m_code.GetBits();
}

std::vector<int>
OfdmScheme::Arrange(Rng* rng) const
{
    std::vector<int> subcarriers(SUBCARRIERS);
    std::iota(subcarriers.begin(), subcarriers.end(), 0);
    for (int i = 0; i < m_code.GetGroups() * m_code.rows; ++i)
    {
        if (m_config.permutation == Permutation::STRIDE)
        {
            subcarriers[i] = i / m_code.rows + m_code.GetGroups() * (i % m_code.rows);
        }
        else if (m_config.permutation == Permutation::RANDOM && rng != nullptr)
        {
            std::swap(subcarriers[i], subcarriers[i + rng->Below(SUBCARRIERS - i)]);
        }
    }
    return subcarriers;
}

double
OfdmScheme::GetSnr(double cn0Hz) const
{
    return std::min(cn0Hz * OFDM_SYMBOL_NS * 1e-9 / (m_code.GetGroups() * m_code.rows),
                    STRONGEST_SNR);
}

std::pair<double, double>
OfdmScheme::SplitEcho(double delayNs) const
{
    // What misses the window spills onto other subcarriers, and into the next symbol if on this
    // band.
    const double inside = GetWindowShare(delayNs);
    const double staying =
        GetBands() == 1 ? 1 : 1 - 1.0 / (m_config.hopping == Hopping::FAST ? 1 : m_code.blocks);
    return {inside, (1 - inside) * (inside + staying)};
}

Transmission
OfdmScheme::Plan(size_t bits, uint64_t hopping) const
{
    const size_t groups = m_code.GetGroups();
    const size_t symbols = (CountGroups(bits) + groups - 1) / groups * m_code.blocks;
    Transmission transmission{static_cast<double>(symbols) * OFDM_SYMBOL_NS, {}};
    // The prefix is a pause, so the rest of a symbol has all of its energy.
    const double power = OFDM_SYMBOL_NS / OFDM_FFT_NS / m_code.antennas;
    for (size_t symbol = 0; symbol < symbols; ++symbol)
    {
        const double startNs = static_cast<double>(symbol) * OFDM_SYMBOL_NS;
        for (int antenna = 0; antenna < m_code.antennas; ++antenna)
        {
            transmission.emissions.push_back({0,
                                              antenna,
                                              startNs,
                                              startNs + OFDM_FFT_NS,
                                              power,
                                              GetSubband(GetBandIndex(symbol, hopping))});
        }
    }
    return transmission;
}

std::unique_ptr<Receiver>
OfdmScheme::Tune(const Realisation& realisation) const
{
    return std::make_unique<OfdmReceiver>(*this, realisation);
}

Description
OfdmScheme::Describe(const TapChannel& channel) const
{
    double peak = 0;
    for (const auto& map : m_code.maps)
    {
        // A sum of signed phasors is largest when all lean towards one direction, normal to one of
        // them.
        for (Index i = 0; i < map.size(); ++i)
        {
            const auto row = map.row(i % map.rows()).array();
            const std::complex<double> towards = std::polar(1.0, M_PI_2 + 1e-9 - std::arg(map(i)));
            peak = std::max(peak, std::norm((row * (row * towards).real().sign()).sum()));
        }
    }
    const OfdmGains gains = FindOfdmGains(*this, channel);
    return {m_code.antennas,
            gains.diversity,
            peak * m_code.antennas,
            m_code.blocks * OFDM_SYMBOL_NS,
            facts.bitRateBps * OFDM_SYMBOL_NS * 1e-9 / SUBCARRIERS,
            {{"coding_gain_db", ToDb(gains.coding)}}};
}

std::map<std::string, std::vector<double>>
OfdmScheme::Bound(const TapChannel& channel, const std::vector<double>& cn0sHz) const
{
    return BoundOfdm(*this, channel, cn0sHz);
}

} // namespace ns3::uwb
