// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_RANGE_TRACKER_H
#define UWB_RANGE_TRACKER_H

#include "uwb-motion-controller.h"

#include "ns3/uwb-random.h"

namespace ns3::uwb
{

/**
 * Finds where a node is, and how it moves, from the ranges that one moving observer measures.
 *
 * Ranges tell the bearing only as the observer changes its velocity, and until then the belief is a
 * ring, or two arcs. So this is a particle filter, Rao-Blackwellised: each particle draws what lies
 * across the line of sight, and has a Kalman filter for the distance and its rate. A particle
 * stands, or goes on with turns at random times.
 */
class RangeTracker
{
  public:
    /** The mean of the belief, in the plan. */
    struct Estimate
    {
        Point position;
        Point velocity; //!< in m/s
        double spreadM; //!< the RMS distance of the belief from that position

        /** \return the RMS distance of the belief from a point */
        double GetRangeM(const Point& from) const
        {
            return std::hypot(GetFloorDistanceM(from, position), spreadM);
        }
    };

    explicit RangeTracker(uint64_t seed)
        : m_rng(seed)
    {
    }

    /** \param range later than any before \param errorM its standard deviation */
    void Add(const RangeMeasurement& range, double errorM);

    /** \return the time of the last range; minus infinity before the first */
    double GetLastS() const
    {
        return m_lastS;
    }

    /** \return the estimate for a time, after the first range */
    Estimate Predict(double timeS) const;

  private:
    struct Particle
    {
        Point position; //!< z is above the observer
        Point velocity;
        std::array<double, 3> covariance; //!< of the distance, of both, and of its rate
        double agility; //!< the variance that its velocity gains in a second; 0 while it stands
        double weight;
    };

    void Scatter(const RangeMeasurement& range, double variance);
    void SetOff(Particle& particle, const Point& across);
    void Advance(Particle& particle, const Point& observer, double stepS);
    /** \return the least by which a particle has missed the range */
    double Weigh(const RangeMeasurement& range, double variance);
    void Resample(const Point& observer);
    void Summarise();

    Rng m_rng;
    std::vector<Particle> m_particles;
    Estimate m_estimate{};
    double m_lastS = -HUGE_VAL;
    int m_misses = 0; //!< ranges in a row that no particle has explained
};

} // namespace ns3::uwb

#endif // UWB_RANGE_TRACKER_H
