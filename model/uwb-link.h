// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_LINK_H
#define UWB_LINK_H

#include "uwb-frame.h"

#include "ns3/uwb-antenna-array.h"
#include "ns3/uwb-environment.h"
#include "ns3/uwb-radio-config.h"
#include "ns3/uwb-radio.h"
#include "ns3/uwb-units.h"

#include <boost/container/flat_map.hpp>

#include <memory>

namespace ns3::uwb
{

/** The channel between two devices at fixed positions. Rays are worked out when first asked for. */
class Link
{
  public:
    /** \param environment the channel everywhere \param a one device \param b the other */
    Link(std::shared_ptr<Environment> environment, const AntennaArray& a, const AntennaArray& b);

    /** \return whether this is the link between these devices, in this order */
    bool Joins(const AntennaArray& a, const AntennaArray& b) const
    {
        return a == m_a && b == m_b;
    }

    /** \return the distance, the walls and the shadowing, which all antennas share */
    const Path& GetPath() const
    {
        return m_path;
    }

    /** \return the distance as the devices measure it, with an error of that standard deviation */
    double MeasureRangeM(double errorM) const
    {
        return m_path.distanceM + errorM * m_environment->GetRangeError(m_a.position, m_b.position);
    }

    /** \return the rays between an antenna of the first device and one of the second */
    const std::shared_ptr<const Multipath>& GetRays(int ofA, int ofB) const;

    /** \return the level in one direction, for the channel to keep; NaN at first */
    double& GetKeptLevelHz(bool fromA) const
    {
        return m_levelsHz.at(fromA ? 0 : 1);
    }

    /** A receiver that was tuned to this link, and that stays with it while both devices stand
     * still. */
    struct Tuned
    {
        std::shared_ptr<const Radio> radio; //!< owns the scheme, which must outlive the receiver
        Realisation realisation;
        std::unique_ptr<Receiver> receiver;
    };

    /** \return the one for a scheme, a direction and a hopping code; it is empty at first */
    Tuned& GetTuned(const Scheme& scheme, bool fromA, uint64_t hopping) const
    {
        return m_tuned[{&scheme, fromA, hopping}];
    }

  private:
    std::shared_ptr<Environment> m_environment;
    AntennaArray m_a;
    AntennaArray m_b;
    Path m_path;
    mutable std::array<double, 2> m_levelsHz{NAN, NAN};
    mutable boost::container::flat_map<std::pair<int, int>, std::shared_ptr<const Multipath>>
        m_rays;
    mutable std::map<std::tuple<const Scheme*, bool, uint64_t>, Tuned> m_tuned;
};

/** A link in one direction, with its budget. */
struct Hop
{
    std::shared_ptr<const Link> link;
    bool fromA = true; //!< the direction
    int rxAntennas = 1;
    double levelHz = 0; //!< as in Budget

    /** \return the rays from so many antennas to all that receive */
    LinkRays GetRays(int txAntennas = 1) const;

    /** \return the rays from one antenna to all that receive */
    LinkRays GetRaysFrom(int antenna) const;

    /** \return the time that the first ray takes */
    double GetFlightNs() const
    {
        return link->GetPath().distanceM / LIGHT_M_PER_NS;
    }
};

/** The way through one relay. Its hops have no links if the relay stays silent. */
struct Detour
{
    Hop to;
    Hop from;
    double measuredM = 0; //!< how much longer than the direct link the relay takes it to be
};

/** The hops that a frame takes to one receiver. */
struct Route
{
    uint64_t hopping; //!< as in Realisation
    Hop direct;
    std::vector<Detour> relays{};

    /** \param config tells the relays' alignment \param scheme the antennas \return all rays */
    Realisation GetRealisation(const RadioConfig& config, const Scheme& scheme) const;

    /** \return the budgets of all hops */
    Budget GetBudget() const;
};

} // namespace ns3::uwb

#endif // UWB_LINK_H
