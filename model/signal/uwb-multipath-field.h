// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_MULTIPATH_FIELD_H
#define UWB_MULTIPATH_FIELD_H

#include "uwb-gaussian-field.h"
#include "uwb-multipath-model.h"

#include <mutex>

namespace ns3::uwb
{

/**
 * A multipath model's realisation for every pair of positions: reciprocal, continuous in both, and
 * with the model's statistics everywhere.
 *
 * Each cluster, and each ray within one, has directions, so its delay slides as an end moves. It
 * slides in from the far end of the model's span, bounces off zero and slides out again. Uniform
 * delays stay uniform under that motion, so the arrivals stay those of the model. The fading and
 * sign are drawn anew at the far end, where the power is 43 dB down and the change does not show.
 */
class MultipathField
{
  public:
    /** \param model the statistics \param seed picks the field */
    MultipathField(const MultipathModel& model, uint64_t seed);

    /** \return the rays between antennas at these positions */
    Multipath At(const Point& a, const Point& b) const;

  private:
    /** The rays of one cluster, which are drawn when it first shows. */
    struct Cluster
    {
        std::once_flag drawn;
        PlaneWaves rays;
    };

    /** Writes a cluster's rays after so many. \param firstFading of its first \return how many
     * there are then */
    size_t AddRays(size_t cluster,
                   const Ray& head,
                   double firstFading,
                   const LinkEnds& ends,
                   std::vector<Ray>& rays,
                   size_t first) const;

    MultipathModel m_model;
    Rng m_rng;
    GaussianField m_firstClusterFading; //!< the first cluster never leaves, so it fades in place
    GaussianField m_firstRayFading;

    double m_raySpanNs;
    uint64_t m_seed;
    PlaneWaves m_arrivals;                   //!< of all clusters but the first
    mutable std::vector<Cluster> m_clusters; //!< the first one last
};

} // namespace ns3::uwb

#endif // UWB_MULTIPATH_FIELD_H
