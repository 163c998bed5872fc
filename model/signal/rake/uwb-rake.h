// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_RAKE_H
#define UWB_RAKE_H

#include "uwb-pulse-config.h"
#include "uwb-whitener.h"

#include "ns3/uwb-scheme.h"
#include "ns3/uwb-taps.h"

namespace ns3::uwb
{

/** One node's signal at a receiver. */
struct Arrival
{
    LinkRays rays;
    int antennas = 1;    //!< that it is sent from; the rays tell how many receive it
    double offsetNs = 0; //!< of its first rays from the receiver's time zero
};

/** \return a pseudo-random time-hopping code, c_n Tc for each pulse of a symbol; just 0 for one
 * chip */
std::vector<double> GetHopsNs(const RakeConfig& config, uint64_t hopping);

/** A bank of correlators, one per antenna, finger and pulse position, that follows every frame. */
class Rake
{
  public:
    /**
     * \param config the fingers, positions and frames
     * \param arrivals what a selective Rake aims at; at least one
     * \param hopping picks the time-hopping code, which the transmitters share
     */
    Rake(const RakeConfig& config, const std::vector<Arrival>& arrivals, uint64_t hopping = 0);

    /** \return what the correlators (rows) read from a unit pulse at each antenna and position */
    Taps Correlate(const Arrival& arrival) const;

    /** \return the time from one frame to the next, if pulses do not hop */
    std::optional<double> GetSteadyFrameNs() const
    {
        return m_hopsNs.size() == 1 && m_hopsNs[0] == 0 ? std::optional(m_frameNs) : std::nullopt;
    }

    /** \return the pulse */
    const Pulse& GetPulse() const
    {
        return *m_pulse;
    }

    /** \param rays to each antenna \param agoNs since one pulse of a train that has one in every
     * frame \return the white samples (rows) of each of its pulses that reaches a frame */
    Matrix ReadTrain(const LinkRays& rays, double agoNs) const;

    /** \return the rows of each tap as samples whose noise is white within a frame */
    Taps Whiten(const Taps& taps) const;

    /** \return the whitener for one frame's correlators */
    const Whitener& GetWhitener() const
    {
        return m_bank->whitener;
    }

    /** \return the fingers of all antennas */
    int GetFingers() const
    {
        return m_bank->fingers;
    }

    /** \return the correlators' instants in so many frames in a row */
    std::vector<Instant> GetInstants(int frames) const;

    /** \return the readings (rows) at those instants, with each frame's made white */
    StripMatrix WhitenFrames(const StripMatrix& readings) const;

    /** \return the error that pilots with unit noise leave in the tap of a frame's own pulses, from
     * so many antennas */
    Matrix DrawTapError(int senders, Rng& rng) const;

    /** \return whether correlators of different frames come close enough to share noise */
    bool SharesNoiseAcrossFrames() const;

    /** \return the noise covariance of one frame's correlators (rows) with an earlier frame's;
     * empty if they are out of reach */
    Matrix GetNoiseCovariance(int frame, int earlier) const;

    /** \return a whitener for all the correlators of so many frames in a row */
    Whitener MakeBlockWhitener(int frames) const;

    /** \return the share of a pulse's energy that is captured: a mean over antennas and positions
     */
    double GetCapturedEnergy(const Arrival& arrival) const;

    /** \return that share, from the white samples' response to the pulses of their own frame */
    double GetCapturedEnergy(const Matrix& whiteTap) const;

  private:
    struct Correlator
    {
        Instant instant;
        int finger; //!< counted over all antennas
        int position;
    };

    /** The correlators of a frame. Those of a partial Rake are the same for every channel. */
    struct Bank
    {
        Bank(const RakeConfig& config, const std::vector<Arrival>& arrivals);

        /** \return where a finger's noise is, at the lag between its correlator and a position */
        int FindLag(const Correlator& correlator, int position) const
        {
            return correlator.finger * (2 * positions - 1) + correlator.position - position +
                   positions - 1;
        }

        /** \return the noise by finger, at each lag between two positions */
        const Whitener& GetPilotNoise(const Pulse& pulse) const;

        int positions;
        double shiftNs;
        std::vector<Correlator> correlators; //!< by antenna and time, each instant once
        Whitener whitener;
        double firstNs = HUGE_VAL;
        double lastNs = -HUGE_VAL;
        int fingers = 0;
        mutable std::optional<Whitener> pilotNoise;
    };

    static std::shared_ptr<const Bank> MakeBank(const RakeConfig& config,
                                                const std::vector<Arrival>& arrivals);
    static std::vector<Instant> ListInstants(const std::vector<Correlator>& correlators);
    static std::vector<Correlator> Place(const RakeConfig& config,
                                         const std::vector<Arrival>& arrivals);

    /** \return when a frame's first position is, which may be before frame 0 */
    double GetStartNs(int frame) const;

    /** \return the response to pulses that were sent so long before the correlators' frame */
    Matrix GetTap(const Arrival& arrival, double agoNs) const;

    const Pulse* m_pulse;
    int m_antennas;
    int m_positions;
    double m_positionShiftNs;
    double m_frameNs;
    std::vector<double> m_hopsNs;
    std::shared_ptr<const Bank> m_bank;
};

} // namespace ns3::uwb

#endif // UWB_RAKE_H
