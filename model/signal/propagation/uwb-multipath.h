// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_MULTIPATH_H
#define UWB_MULTIPATH_H

#include "ns3/uwb-point.h"
#include "ns3/uwb-pulse.h"

#include <complex>
#include <cstdint>
#include <memory>
#include <vector>

namespace ns3::uwb
{

/** One path between two antennas. */
struct Ray
{
    double delayNs; //!< after the first path; a faint ray, or another antenna's, may be earlier
    double gain;    //!< signed amplitude
    double meanNepers = 0; //!< the logarithm of its root-mean-square gain, up to a constant
};

/** The same with nothing taken out: it has the whole path's gain and delay. */
struct TracedRay
{
    /** What last turned it. */
    enum class Kind
    {
        RANDOM, //!< a statistical model's, or the diffuse tail's; it has no course
        DIRECT,
        REFLECTED,
        DIFFRACTED
    };

    double delayNs;  //!< from one antenna to the other
    double gain;     //!< signed amplitude, whose square is received over sent energy
    Point departure; //!< the unit vector along which it leaves the first antenna
    Point arrival;   //!< the one from the second antenna back along it
    Kind kind = Kind::RANDOM;
    std::vector<Point> turns{}; //!< at walls, edges, floor and ceiling, from the first antenna on
};

/**
 * The rays between one pair of antennas, with unit total energy unless Scaled(). Path loss and
 * shadowing belong to the link budget. An instance serves one thread at a time.
 */
class Multipath
{
  public:
    /** \param rays in any order and at any scale; not all gains are 0 */
    explicit Multipath(const std::vector<Ray>& rays);

    /** Likewise, from the first so many of some rays. */
    Multipath(const std::vector<Ray>& rays, size_t count);

    /**
     * Takes some paths at their own scale.
     *
     * \param paths with band gains, by rising delay and at least a pulse width apart
     * \param meanEnergy the sum of their mean powers
     * \param bandGains empty; or by band and then by path, gains that stand in for the real ones
     */
    Multipath(const std::vector<Ray>& paths,
              double meanEnergy,
              std::vector<std::complex<double>> bandGains);

    /** \return each ray's power before its own fading, with shadowing if it is Scaled() */
    std::vector<double> GetMeanPowers() const;

    /** \return a ray's gain in one of an OFDM radio's bands, apart from the phase of its delay */
    std::complex<double> GetBandGain(size_t ray, size_t band) const
    {
        return m_bandGains.empty() ? m_rays[ray].gain : m_bandGains[band * m_rays.size() + ray];
    }

    /** \return the same rays with their energy multiplied, as by shadowing of their own */
    Multipath Scaled(double factor) const;

    /** \return the rays, in order of delay only to within a pulse width */
    const std::vector<Ray>& GetRays() const
    {
        return m_rays;
    }

    /** \return the delay of the last ray */
    double GetSpanNs() const
    {
        return m_spanNs;
    }

    /** \return what a correlator at this delay reads from a pulse of unit energy */
    double GetResponse(double delayNs, const Pulse& pulse = Pulse::Get(PulseShape::GAUSSIAN)) const;

    /** \return the delays of FindPeaks(), which are kept for the next call */
    const std::vector<double>& GetPeaksNs(
        int count,
        const Pulse& pulse = Pulse::Get(PulseShape::GAUSSIAN)) const;

    /** \return the power-weighted mean of the delays, at unit energy */
    double GetMeanExcessDelayNs() const;

    /** \return the power-weighted standard deviation of the delays, at unit energy */
    double GetRmsDelaySpreadNs() const;

  private:
    /** Sorts the rays into bins of delay. */
    void Take(const std::vector<Ray>& rays, size_t count, double scale);

    std::vector<Ray> m_rays;
    double m_meanEnergy = 1;
    std::vector<std::complex<double>> m_bandGains;
    std::vector<uint32_t> m_binStarts; //!< the index of the first ray in each bin of delay
    double m_startNs = 0;              //!< of the first bin
    double m_spanNs = 0;
    mutable std::vector<double> m_peaksNs;
    mutable int m_peakCount = 0;
    mutable const Pulse* m_peakPulse = nullptr;
};

/** The rays between two nodes: for each receiving antenna, those from each sending one. */
using LinkRays = std::vector<std::shared_ptr<const Multipath>>;

} // namespace ns3::uwb

#endif // UWB_MULTIPATH_H
