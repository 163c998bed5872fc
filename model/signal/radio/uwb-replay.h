// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_REPLAY_H
#define UWB_REPLAY_H

#include "ns3/uwb-ray-source.h"

#include <map>

namespace ns3::uwb
{

/** The rays between two nodes at one time, as a ray tracer or a measurement gave them. */
struct ChannelSnapshot
{
    /** One of them. Each array has the first node's value, and then the second's. */
    struct Arrival
    {
        double delayNs;
        double gain;                       //!< a signed amplitude, as in TracedRay
        float meanPower = NAN;             //!< before its own fading, if that is known
        std::array<float, 2> cosines{};    //!< of its angle to the x axis, away from the node
        std::array<uint8_t, 2> antennas{}; //!< if it has no directions
    };

    /**
     * Makes a real ray of a complex one. As on a traced channel, all but the sign of its phase at
     * the band's centre becomes a part of its delay.
     *
     * \param delayNs from one antenna to the other
     * \param gain a, where the ray adds a exp(-j 2 pi f delay) to the transfer function
     * \param band of the radio
     */
    static Arrival MakeArrival(double delayNs, std::complex<double> gain, const Band& band);

    /** \return the rays between two antennas so far apart in their rows, as RaySource::GetRays() */
    Multipath GetRays(int ofA, int ofB, double spacingM) const;

    /** \return those between the first antennas, as RaySource::Trace() */
    std::vector<TracedRay> Trace(int ofA = 0, int ofB = 0) const;

    double timeS = 0;
    Path path{0, {0, 300}};  //!< its obstruction has the whole loss
    double rangeError = NAN; //!< as in RaySource, if it is known
    bool directed = false;   //!< whether the rays' directions stand in for further antennas
    std::vector<Arrival> rays{};
};

/** The channel between the nodes of a network, as files have it. Threads may share it. */
class Replay
{
  public:
    /** All that is known of two nodes. */
    struct Pair
    {
        std::vector<ChannelSnapshot> snapshots; //!< by time; each holds until the next
        std::array<int, 2> antennas{1, 1};      //!< that the rays are known for
    };

    /** \return the pair of two nodes, the lower first \throw InputError that names it if it lacks
     */
    const Pair& Find(size_t one, size_t other) const;

    /** \return its snapshot at a time; before the first, that */
    const ChannelSnapshot& Find(size_t one, size_t other, double timeS) const;

    /** \param antennas by node \throw InputError unless all nodes and antennas have their rays */
    void CheckWhole(const std::vector<int>& antennas) const;

    std::string source;                              //!< for the user
    std::vector<std::string> names;                  //!< of the nodes
    std::map<std::pair<size_t, size_t>, Pair> pairs; //!< with the lower node first
    bool silentIfUnlisted = false;
    double reachNs = 0; //!< after the first path, beyond which little energy ever comes
    std::string digest; //!< tells it from any other
};

} // namespace ns3::uwb

#endif // UWB_REPLAY_H
