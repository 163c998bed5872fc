// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_SIGNAL_MAP_H
#define UWB_SIGNAL_MAP_H

#include "uwb-motion-controller.h"

#include <deque>

namespace ns3::uwb
{

/**
 * What a relay has learnt of C/N0 as it drove: one law of distance for all its clear links, and for
 * each the shadowing where it has been. Elsewhere it expects a part of that link's mean loss, so it
 * leaves a shadow to try other places.
 */
class SignalMap
{
  public:
    /** Notes a measurement. \param there where its sender is thought to be */
    void Add(const RangeMeasurement& range, const Point& there);

    /** \return the C/N0 in dBHz that the law gives, after the first measurement */
    double GetLevelDb(double rangeM) const;

    /** \return the range at which that is a C/N0 in dBHz */
    double GetRangeM(double levelDb) const;

    /** \return a link's mean gain over the law, where it was measured */
    double GetMeanGainDb(ShortAddress neighbour) const;

    /** \return the gain over the law that a link should have between two places */
    double GetShadowingDb(ShortAddress neighbour, const Point& here, const Point& there) const;

  private:
    /** The means of the measurements between two places. */
    struct Spot
    {
        Point here;
        Point there;
        double rangeDb; //!< over 1 m
        double levelDb;
        double count;
    };

    void FitLaw();
    /** \return a spot's level over the law's */
    double GetGainDb(const Spot& spot) const;

    std::map<ShortAddress, std::deque<Spot>> m_spots; //!< the latest last
    std::map<ShortAddress, double> m_meanGainsDb;
    double m_levelAt1mDb = 0;
    double m_exponent = 0;
};

} // namespace ns3::uwb

#endif // UWB_SIGNAL_MAP_H
