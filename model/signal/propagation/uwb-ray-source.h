// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_RAY_SOURCE_H
#define UWB_RAY_SOURCE_H

#include "uwb-channel-config.h"
#include "uwb-floor-plan.h"

#include "ns3/uwb-band.h"

namespace ns3::uwb
{

constexpr double RANGE_ERROR_DISTANCE_M =
    0.05; //!< the move after which a measured range has another error

class MultipathModel;
struct TracedLink;

/** What all antennas of two devices share: the large-scale facts of the way between them. */
struct Path
{
    double distanceM; //!< that light covers in the time of the first path
    Obstruction obstruction{};
    double shadowingDb = 0; //!< a gain
    size_t ensemble = 0;    //!< paths in the same one have the same law of rays
    double wallDelayNs = 0; //!< the part of that time that walls add to the first path's length
    std::shared_ptr<const TracedLink>
        tracing{}; //!< what a traced source has found, for its own later use
};

/**
 * The channel between any two points, as a function of a seed and their positions alone, and as
 * independent draws. The network and the studies know propagation only through this. Threads may
 * share it.
 *
 * Trace() gives the rays whole. The other methods give their factors apart, since most uses need
 * only some: a link budget takes no rays, and a study rescales one draw of rays for many links.
 */
class RaySource
{
  public:
    virtual ~RaySource() = default;

    /** \return the rays between two antennas, with their absolute gains over the source's band */
    virtual std::vector<TracedRay> Trace(const Point& a, const Point& b) const = 0;

    /** \return the path between two devices, without its shadowing */
    virtual Path GetMeanPath(const Point& a, const Point& b) const = 0;

    /** \return the same with it */
    virtual Path GetPath(const Point& a, const Point& b) const = 0;

    /** \return a path that costs little to find, and loses no more than the true one is likely to
     */
    virtual Path GetBestPath(const Point& a, const Point& b) const = 0;

    /** \return a path's loss with distance, which is never a gain */
    virtual double GetDistanceLossDb(const Path& path, const Band& band) const = 0;

    /** \return the rays between two antennas at the ends of a path, over that path's gain and after
     * its first ray */
    virtual Multipath GetRays(const Path& path, const Point& a, const Point& b) const = 0;

    /** \return the error of a range that two devices measure, in standard deviations */
    virtual double GetRangeError(const Point& a, const Point& b) const = 0;

    /** \return the number of ensembles that its paths fall into; 0 if each path has a law of its
     * own */
    virtual size_t CountEnsembles() const = 0;

    /** \return the model of a path's rays, if it has an ensemble */
    virtual const MultipathModel* GetModel(const Path& /* path */) const
    {
        return nullptr;
    }

    /** \return rays as GetRays() gives them for a path between two arrays, drawn from a seed alone
     */
    virtual LinkRays Draw(const Path& path,
                          const Ends& ends,
                          const ArrayShape& shape,
                          uint64_t seed) const = 0;

    /** \return the standard deviation of a path's shadowing */
    virtual double GetShadowingDb(const Path& path) const = 0;

    /** \return the correlation between two links' shadowing, over seeds */
    virtual double GetShadowingCorrelation(const Ends& one, const Ends& other) const = 0;
};

/** \param seed picks the realisation \return the source with laws of path loss, shadowing and
 * multipath */
std::shared_ptr<const RaySource> MakeStatisticalSource(const ChannelConfig& config,
                                                       const DualSlope& slope,
                                                       std::vector<Wall> walls,
                                                       const Band& band,
                                                       uint64_t seed);

} // namespace ns3::uwb

#endif // UWB_RAY_SOURCE_H
