// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_REPLAY_H
#define UWB_REPLAY_H

#include "ns3/uwb-ray-source.h"

#include <map>

namespace ns3::uwb
{

/**
 * Makes real rays of a complex gain a, which adds a exp(-j 2 pi f delay) to the transfer function.
 * The real part is one ray. The imaginary part is a short Hilbert transformer: opposite rays one
 * and three quarters of the carrier's period before and after that, which together turn the whole
 * band by 90 degrees.
 */
class PhaseShifter
{
  public:
    /** \param band the radio's */
    explicit PhaseShifter(const Band& band = PULSE_BAND);

    /** Adds the rays of a path, the one at its own delay first. */
    void Append(double delayNs, std::complex<double> gain, std::vector<Ray>& rays) const;

  private:
    double m_quarterNs;
    std::array<double, 2> m_weights{};
};

/** The paths between two nodes at one time, as a ray tracer or a measurement gave them. */
struct ChannelSnapshot
{
    /** One of them. Each array has the first node's value, and then the second's. */
    struct Arrival
    {
        double delayNs;
        std::complex<double> gain;         //!< an amplitude, without the phase of that delay
        float meanPower = NAN;             //!< before its own fading, if that is known
        std::array<float, 2> cosines{};    //!< of its angle to the x axis, away from the node
        std::array<uint8_t, 2> antennas{}; //!< if it has no directions
    };

    /** \return the rays between two antennas so far apart in their rows, as RaySource::GetRays() */
    Multipath GetRays(int ofA, int ofB, double spacingM) const;

    /** \return how many paths those between the first antennas stand for */
    size_t CountPaths() const;

    /** \return the rays between two antennas that the paths name, as RaySource::Trace() */
    std::vector<TracedRay> Trace(int ofA = 0, int ofB = 0) const;

    double timeS = 0;
    PhaseShifter shifter = PhaseShifter();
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
