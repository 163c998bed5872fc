// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_DESTINATION_H
#define UWB_DESTINATION_H

#include "uwb-block-response.h"
#include "uwb-relay.h"

#include "ns3/uwb-conditions.h"
#include "ns3/uwb-equivalent-channel.h"

#include <map>
#include <memory>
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
        /** The matched filter of one phase, with a row for each coordinate of a codeword. */
        struct Phase
        {
            std::shared_ptr<const BlockResponse> response;
            Matrix weights;  //!< of the estimated pulses that it is made of
            Matrix filter;   //!< their sum, in the response's basis
            Matrix readings; //!< what it reads from each true pulse
        };

        std::vector<Phase> phases;
        std::vector<Forwarding> forwardings;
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
    Matrix Project(const Filters& filters, size_t listener, const StripMatrix& readings) const;

    /** \return the same as a matrix with a row for each instant, if that is the quicker way;
     * else nothing */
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

    /** What GetEquivalentChannel() works on. */
    struct Work
    {
        const Gains& gains;
        const Errors* errors;
        const std::vector<Forwarding>& forwardings;
        const std::vector<PulseTrain>& sent;
        bool plain; //!< whether the gram tells all
    };

    Taps Correlate(const Arrival& arrival) const;

    /** \return the index of the path of the relay that is a listener */
    size_t FindPath(size_t listener) const;

    bool AreFramesAlike(const std::vector<Forwarding>& forwardings, const Gains& gains) const;

    /** \return the whitener of a block of so many frames; null if they share no noise */
    const BlockWhitener* GetBlockWhitener(int frames) const;

    /** \return the channel of those pulses \param phases if not null, gains their filters */
    EquivalentChannel FilterPhases(const Work& work, std::vector<Filters::Phase>* phases) const;

    /** \return the channel of a long codeword of equal frames, from two short ones; nothing if it
     * is no such codeword */
    std::optional<EquivalentChannel> Extrapolate(const Gains& gains, const Errors* errors) const;

    /** \return the response in a phase, to the source's pulses and in the last to the relays' too
     */
    std::shared_ptr<const BlockResponse> Respond(const Work& work, size_t phase) const;

    /** \return the pulses that reach a block in a phase, a column for each coordinate */
    static Matrix Lay(const BlockResponse& response,
                      const PulseTrain& sent,
                      const std::vector<PulseTrain>& forwarded,
                      int block);

    /** Adds a phase to the channel, and completes its filter, which has its response. */
    void Filter(const Work& work,
                size_t phase,
                Filters::Phase& filter,
                EquivalentChannel& channel) const;

    const Source& m_source;
    Rake m_rake;
    bool m_sharesNoise;                               //!< between frames; else the taps are white
    mutable std::map<int, BlockWhitener> m_whiteners; //!< by their frames
    Taps m_direct;
    std::vector<Path> m_paths;
    double m_capturedEnergy = 0;
};

} // namespace ns3::uwb

#endif // UWB_DESTINATION_H
