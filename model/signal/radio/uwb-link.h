// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_LINK_H
#define UWB_LINK_H

#include "uwb-radio.h"
#include "uwb-replay.h"

#include "ns3/uwb-ray-source.h"
#include "ns3/uwb-units.h"

#include <boost/container/flat_map.hpp>

#include <memory>

namespace ns3::uwb
{

class SafeLevels;

/** The channel between two devices, with the receivers that are tuned to it. One thread uses it at
 * a time. */
class Link
{
  public:
    /** The link between two positions, whose rays are worked out when first asked for. */
    Link(std::shared_ptr<const RaySource> source, const AntennaArray& a, const AntennaArray& b);

    /** The link of an imported snapshot, which must outlive its use. \param snapshot that \param a
     * the antennas of its first node \param b of its second \param rangeError as in RaySource */
    Link(const ChannelSnapshot& snapshot,
         const AntennaArray& a,
         const AntennaArray& b,
         double rangeError);

    /** \return whether this is the link of a snapshot */
    bool Replays(const ChannelSnapshot& snapshot) const
    {
        return m_snapshot == &snapshot;
    }

    /** A link that is drawn, and has no path. \param rays from so many antennas of the first device
     */
    Link(const LinkRays& rays, int senders);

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

    /** \return the error of a range over it, in standard deviations */
    double GetRangeError() const
    {
        if (m_source && std::isnan(m_rangeError))
        {
            m_rangeError = m_source->GetRangeError(m_a.position, m_b.position);
        }
        return m_rangeError;
    }

    /** \return the distance as the devices measure it, with an error of that standard deviation */
    double MeasureRangeM(double errorM) const
    {
        return m_path.distanceM + errorM * GetRangeError();
    }

    /** \return the rays between an antenna of the first device and one of the second */
    const std::shared_ptr<const Multipath>& GetRays(int ofA, int ofB) const;

    /** \return whether any have been worked out */
    bool HasRays() const
    {
        return !m_rays.empty();
    }

    /** What the channel keeps of one direction. */
    struct Kept
    {
        double cn0Hz = NAN;
        double share = NAN; //!< that the Rake captures
        uint64_t sureModes =
            0; //!< a bit for each in which a lone frame has been found sure, at that C/N0
    };

    /** \return that */
    Kept& GetKept(bool fromA) const
    {
        return m_kept.at(fromA ? 0 : 1);
    }

  private:
    struct Tuned
    {
        std::shared_ptr<const Radio> radio; //!< owns the scheme, which must outlive the receiver
        Realisation realisation;
        std::unique_ptr<Receiver> receiver;
    };

    friend struct Hop;
    friend struct Route;

    /** \return the receivers that are kept for a scheme */
    std::vector<Tuned>& GetTuned(const Scheme& scheme, bool fromA, uint64_t hopping) const
    {
        return m_tuned[{&scheme, fromA, scheme.facts.hops ? hopping : 0}];
    }

    std::shared_ptr<const RaySource> m_source;
    const ChannelSnapshot* m_snapshot = nullptr; //!< in place of that
    mutable double m_rangeError = NAN;
    AntennaArray m_a{};
    AntennaArray m_b{};
    Path m_path{};
    mutable std::array<Kept, 2> m_kept;
    mutable boost::container::flat_map<std::pair<int, int>, std::shared_ptr<const Multipath>>
        m_rays;
    mutable boost::container::flat_map<std::tuple<const Scheme*, bool, uint64_t>,
                                       std::vector<Tuned>>
        m_tuned; //!< by direction and hopping code too
};

/** A link in one direction, with its budget. */
struct Hop
{
    std::shared_ptr<const Link> link;
    bool fromA = true; //!< the direction
    int rxAntennas = 1;
    double cn0Hz = 0;             //!< as in Budget
    SafeLevels* levels = nullptr; //!< if those may spare its rays

    /** \return as Route::Tune(), without relays */
    Receiver& Tune(const std::shared_ptr<const Radio>& radio,
                   const Mode& mode,
                   uint64_t hopping) const;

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
    double offsetNs = 0; //!< as in RelayRays
};

/** The hops that a frame takes to one receiver. */
struct Route
{
    uint64_t hopping; //!< as in Realisation
    Hop direct;
    std::vector<Detour> relays{};

    /** Sets a relay's offset, if it takes its way to be so much longer than the direct one. */
    void Align(size_t relay, const SchemeConfig& config, double measuredDetourM);

    /** \return all rays, from so many antennas of the source */
    Realisation GetRealisation(int txAntennas) const;

    /** \return a receiver for those, which the direct link keeps at least until the next call */
    Receiver& Tune(const std::shared_ptr<const Radio>& radio, const Mode& mode) const;

    /** \return the budgets of all hops */
    Budget GetBudget() const;
};

} // namespace ns3::uwb

#endif // UWB_LINK_H
