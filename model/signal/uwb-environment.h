// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_ENVIRONMENT_H
#define UWB_ENVIRONMENT_H

#include "uwb-band.h"
#include "uwb-dual-slope.h"
#include "uwb-floor-plan.h"
#include "uwb-multipath-field.h"

#include "ns3/uwb-parameter-table.h"

#include <map>

namespace ns3::uwb
{

/** The propagation. GetParameters() explains each member. */
struct ChannelConfig
{
    std::string los = "CM1";
    double losExponent = 2;
    std::string nlos = "CM2";
    std::optional<double> nlosExponent;
    double shadowingDb = SHADOWING_DB;
    double shadowingDistanceM = 2;
    std::string pathLoss = "exponent";

    /** \return the declarations of the members */
    static const ParameterTable<ChannelConfig>& GetParameters();
};

/** The large-scale facts of the path between two points. */
struct Path
{
    double distanceM;
    Obstruction obstruction;
    double shadowingDb; //!< a gain
};

/** The channel between any two points, as a function of a seed and their positions alone. */
class Environment
{
  public:
    /** \param config the models \param walls the floor plan \param seed picks the realisation
     * \param slope if it is used */
    Environment(const ChannelConfig& config,
                std::vector<Wall> walls,
                uint64_t seed,
                const DualSlope& slope = {});

    /** \return the path between two devices */
    Path GetPath(const Point& a, const Point& b) const;

    /** \return the same without its shadowing */
    Path GetBarePath(const Point& a, const Point& b) const;

    /** \return the loss with distance, which is never a gain */
    double GetDistanceLossDb(const Path& path, const Band& band) const;

    /** \return the error of a range that two devices measure, in standard deviations */
    double GetRangeError(const Point& a, const Point& b) const
    {
        return m_rangeErrors.At({a, b});
    }

    /** \return the rays between two antennas of the devices at the ends of that path */
    Multipath GetRays(const Path& path, const Point& a, const Point& b);

  private:
    ChannelConfig m_config;
    DualSlope m_slope;
    std::vector<Wall> m_walls;
    uint64_t m_seed;
    Rng m_rng;
    GaussianField m_shadowing;
    GaussianField
        m_rangeErrors; //!< they come from the multipath, so they stay while the devices do
    std::map<bool, MultipathField> m_fields; //!< by line of sight, made when first needed
};

} // namespace ns3::uwb

#endif // UWB_ENVIRONMENT_H
