// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_LINEAR_SCHEME_H
#define UWB_LINEAR_SCHEME_H

#include "uwb-source.h"

#include "ns3/uwb-pulse-interference.h"
#include "ns3/uwb-scheme.h"

namespace ns3::uwb
{

/**
 * An impulse radio that sends a linear code. A block is one cooperation period: each phase holds
 * its part of all the codewords in a row, and the relays turn round before the last.
 */
class LinearScheme : public Scheme
{
  public:
    /** \param config the parameters \param code what they give \param pauseNs before the last phase
     * \throw InputError */
    LinearScheme(const LinearConfig& config, const Code& code, double pauseNs);

    Description Describe(const TapChannel& channel) const override;
    void CheckChannel(const std::string& name, double reachNs) const override;

    std::shared_ptr<const PulsePattern> GetPulses(const Emission& emission,
                                                  uint64_t hopping) const override;
    Transmission Plan(size_t bits, uint64_t hopping) const override;
    std::unique_ptr<Receiver> Tune(const Realisation& realisation) const override;
    std::unique_ptr<Receiver> TuneIdeal() const override;

    /** \return the pulses and the budgets */
    const Source& GetSource() const
    {
        return m_source;
    }

    /** \return the detector for a channel, which must outlive it */
    std::unique_ptr<Detector> MakeDetector(const EquivalentChannel& channel) const;

    /** \return whether that detector is maximum likelihood */
    bool IsOptimal() const
    {
        return m_optimal;
    }

    /** \return the times of a block of so many bits, whose last codeword is padded */
    BlockLayout GetLayout(size_t bits) const;

    /** \return the amplitude, in deviations of the noise, of a unit pulse on a link */
    double GetGain(double cn0Hz) const;

  private:
    /** \return the time that a codeword takes in one phase */
    double GetCodewordNs() const;

    LinearConfig m_config;
    Source m_source;
    double m_pauseNs;
    int m_diversity;
    decltype(Code::makeDetector) m_makeDetector;
    bool m_optimal;
};

} // namespace ns3::uwb

#endif // UWB_LINEAR_SCHEME_H
