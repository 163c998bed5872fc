// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_SOUNDER_H
#define UWB_SOUNDER_H

#include "ns3/uwb-band.h"
#include "ns3/uwb-multipath.h"

#include <functional>

namespace ns3::uwb
{

/**
 * Measures rays as a channel sounder with isotropic antennas would. They add coherently, to
 * H(f) = (fc / f) sum of gain exp(-j 2 pi f delay), where fc is the band's geometric centre.
 * Threads may share it.
 */
class Sounder
{
  public:
    static constexpr double SPREAD_RANGE_DB = 25; //!< below the peak, for the delay spread

    /** A stretch of the impulse response. */
    struct Profile
    {
        double startNs;
        std::vector<double> powers; //!< a step apart; a lone ray peaks at its gain squared
    };

    /**
     * \param band over which the gain is averaged
     * \param density of the pulse's energy by frequency in Hz, at any scale; null for the band
     * with soft edges
     * \param fineness divides the step of the impulse response
     */
    explicit Sounder(const Band& band,
                     const std::function<double(double hz)>& density = nullptr,
                     int fineness = 1);

    /** \return the mean of |H(f)|^2 over the band, within 0.01 dB; 0 without rays */
    double GetGain(const std::vector<TracedRay>& rays) const;

    /** \return the power of the complex envelope of the pulse behind H(f), by rising delay and
     * without its long silences */
    std::vector<Profile> GetResponse(const std::vector<TracedRay>& rays) const;

    /** \return the RMS spread of that power over the delays at which it is within SPREAD_RANGE_DB
     * of its peak; NaN without rays */
    double GetRmsDelayNs(const std::vector<TracedRay>& rays) const;

    /** \return the time between a profile's powers */
    double GetStepNs() const
    {
        return m_stepNs;
    }

  private:
    /** Rays that are near enough in delay to interfere over the band. */
    struct Burst
    {
        double firstNs;
        double lastNs;
        double largest;          //!< of the gains' magnitudes
        std::vector<Ray> rays{}; //!< after the first, and over the largest
    };

    std::vector<Burst> FindBursts(const std::vector<TracedRay>& rays) const;
    double GetGain(const Burst& burst) const;
    Profile GetProfile(const Burst& burst) const;

    Band m_band;
    double m_carrierGhz = 0; //!< about which the envelope is taken
    double m_stepNs = 0;
    size_t m_reach = 0; //!< the steps that the pulse lasts on each side of its peak
    /** The envelope's real and imaginary parts, by a ray's fraction of a step and then by step. */
    std::array<std::vector<float>, 2> m_pulse;
};

} // namespace ns3::uwb

#endif // UWB_SOUNDER_H
