// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_OFDM_SCHEME_H
#define UWB_OFDM_SCHEME_H

#include "uwb-ofdm-code.h"

#include "ns3/uwb-constellation.h"
#include "ns3/uwb-scheme-config.h"
#include "ns3/uwb-scheme.h"

namespace ns3::uwb
{

/** Multiband OFDM. A codeword is K OFDM symbols, whose groups of subcarriers are coded apart. */
class OfdmScheme : public Scheme
{
  public:
    /**
     * \param radio its band
     * \param config the hopping and the order of subcarriers
     * \param code of a group
     * \throw InputError if the band does not hold the bands to hop over
     */
    OfdmScheme(const SchemeConfig& radio, const OfdmConfig& config, OfdmCode code);

    Description Describe(const TapChannel& channel) const override;
    std::map<std::string, std::vector<double>> Bound(
        const TapChannel& channel,
        const std::vector<double>& cn0sHz) const override;
    double GetFilteredPeak(double impulseHz) const override;
    Transmission Plan(size_t bits, uint64_t hopping) const override;
    std::unique_ptr<Receiver> Tune(const Realisation& realisation) const override;

    /** \return the parameters */
    const OfdmConfig& GetConfig() const
    {
        return m_config;
    }

    /** \return the code of a group */
    const OfdmCode& GetCode() const
    {
        return m_code;
    }

    /** \return the constellation of a bit */
    const Constellation& GetBit() const
    {
        return m_bit;
    }

    /** \return the bands that it hops over */
    int GetBands() const
    {
        return m_config.GetBands();
    }

    /** \return the band of a block's OFDM symbol; the pattern repeats after as many codewords as
     * bands */
    int GetBandIndex(size_t symbol, uint64_t hopping) const;

    /** \return the spectrum of one of its bands */
    Band GetSubband(int index) const;

    /** \return the groups that so many bits fill */
    size_t CountGroups(size_t bits) const;

    /** \return the subcarrier of each group's rows, group by group; a random order takes a
     * generator */
    std::vector<int> Arrange(Rng* rng) const;

    /** An antenna that sends on one of the code's rows. */
    struct Part
    {
        int row;
        int antenna;
    };

    /** \return all of them, by row */
    const std::vector<Part>& GetParts() const
    {
        return m_parts;
    }

    /** \return what the bits (columns) put on each, a real and an imaginary row in turn */
    const Matrix& GetPartMap() const
    {
        return m_partMap;
    }

    /** \return the mean ratio of signal to noise on a used subcarrier, rho */
    double GetSnr(double cn0Hz) const;

    /** \return the share of a ray's amplitude that is of use */
    static double GetWindowShare(double delayNs)
    {
        return std::clamp(1 - (delayNs - OFDM_PREFIX_NS) * (1 / OFDM_FFT_NS), 0.0, 1.0);
    }

    /** \return that, and the share of its power that disturbs */
    std::pair<double, double> SplitEcho(double delayNs) const;

  private:
    OfdmConfig m_config;
    OfdmCode m_code;
    std::vector<Part> m_parts;
    Matrix m_partMap;
    Constellation m_bit{1, 2};
};

} // namespace ns3::uwb

#endif // UWB_OFDM_SCHEME_H
