// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_DESTINATION_H
#define UWB_DESTINATION_H

#include "uwb-relay.h"

#include "ns3/uwb-conditions.h"
#include "ns3/uwb-equivalent-channel.h"

#include <optional>

namespace ns3::uwb
{

/** The amplitude at which a unit pulse arrives, in deviations of the noise that its listener
 * expects. */
struct Gains
{
    std::vector<double> direct; //!< by phase, since interference may differ between them
    std::vector<double> toRelay;
    std::vector<double> fromRelay;
    std::vector<double>
        noiseShares{}; //!< by listener, the Gaussian part of that noise; empty if all is
};

/**
 * The linear part of the destination, with the relays before it: the Rake, the noise whitening of
 * eq. 13 of paper 004 and the matched filter. It keeps what does not depend on the link budgets. A
 * listener is the destination in one phase, or after those a relay.
 */
class Destination
{
  public:
    /** What the pilots' noise adds to the taps that the receivers estimate. */
    struct Errors
    {
        Matrix direct;
        std::vector<Matrix> toRelay; //!< for each relay that takes part
        std::vector<Matrix> fromRelay;
    };

    /** The way from the listeners' samples to the detector, under one set of gains. */
    struct Filters
    {
        std::vector<Matrix> phases; //!< a row per white sample
        std::vector<Forwarding> forwardings;
        std::vector<double> fromRelay;
    };

    /** \param config the Rake \param source must outlive this \param realisation the rays */
    Destination(const LinearConfig& config, const Source& source, const Realisation& realisation);

    /** \return the errors of estimates from these pilots */
    Errors DrawErrors(const Pilots& pilots, Rng& rng) const;

    /**
     * \param gains the C/N0
     * \param errors of the estimates; null if the channels are known
     * \param filters if not null, is set for Project()
     * \return the channel from the symbols to the detector
     */
    EquivalentChannel GetEquivalentChannel(const Gains& gains,
                                           const Errors* errors,
                                           Filters* filters) const;

    /** \return when a listener samples within a codeword */
    std::vector<Instant> GetWindow(size_t listener) const;

    /** \return what readings (rows) at those instants put into the matched filter */
    Matrix Project(const Filters& filters, size_t listener, const Matrix& readings) const;

    /** \return the same as a matrix with a row for each instant, for the destination; empty for a
     * relay */
    Matrix GetWeights(const Filters& filters, size_t listener) const;

    /** \return the share of the direct link's energy that the Rake captures */
    double GetCapturedEnergy() const
    {
        return m_capturedEnergy;
    }

    /** \return the amplitude that the Rake takes from a direct pulse, less all that its echoes
     * could take away; 0 if frames share noise */
    double GetEyeOpening() const;

    /** \return the Rake */
    const Rake& GetRake() const
    {
        return m_rake;
    }

    /** \return what it reads of a frame's own direct pulses, in white samples unless frames share
     * noise */
    const Matrix& GetOwnTap() const
    {
        return m_direct.own;
    }

    /** \return the Rake's fingers on all antennas */
    int GetFingers() const
    {
        return m_rake.GetFingers();
    }

  private:
    /** A relay that takes part. */
    struct Path
    {
        size_t phase;
        Relay relay;
        Taps taps;
    };

    /** The Rake's samples of one codeword. */
    struct Observation
    {
        std::vector<PulseTrain> phases;
        std::vector<PulseTrain> relayNoises; //!< in the last phase
    };

    Taps Correlate(const Arrival& arrival) const;

    /** \return the index of the path of the relay that is a listener */
    size_t FindPath(size_t listener) const;

    /** \param errors null for the true samples, or else for those that the receiver expects */
    Observation Observe(const std::vector<PulseTrain>& sent,
                        const std::vector<Forwarding>& forwardings,
                        const Gains& gains,
                        const Errors* errors) const;
    bool AreFramesAlike(const std::vector<Forwarding>& forwardings, const Gains& gains) const;
    Matrix GetWhiteBlock(const PulseTrain& train, int block) const;
    EquivalentChannel Filter(const Observation& truth,
                             const Observation& estimate,
                             const Gains& gains,
                             Filters* filters) const;

    const Source& m_source;
    Rake m_rake;
    std::optional<Whitener> m_blockWhitener; //!< where frames share noise; else the taps are white
    Taps m_direct;
    std::vector<Path> m_paths;
    double m_capturedEnergy = 0;
};

} // namespace ns3::uwb

#endif // UWB_DESTINATION_H
