// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_GAUSSIAN_FIELD_H
#define UWB_GAUSSIAN_FIELD_H

#include "uwb-plane-wave.h"

#include <vector>

namespace ns3::uwb
{

/**
 * A standard normal variate for every link, reciprocal and smooth in both ends' positions: a sum of
 * sinusoids whose correlation after one end moves by d is exp(-(d / distance)^2).
 */
class GaussianField
{
  public:
    /** \param distanceM the move after which the correlation is 1/e \param rng draws the field */
    GaussianField(double distanceM, Rng& rng);

    /** \return the value for this link */
    double At(const LinkEnds& ends) const;

    /** \return the correlation between its values for two links, in a field with that distance */
    static double GetCorrelation(const Ends& one, const Ends& other, double distanceM);

  private:
    PlaneWaves m_waves;
};

} // namespace ns3::uwb

#endif // UWB_GAUSSIAN_FIELD_H
