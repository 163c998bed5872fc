// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_DIFFUSE_TAIL_H
#define UWB_DIFFUSE_TAIL_H

#include "uwb-ray-collector.h"
#include "uwb-reverberation.h"

#include "ns3/uwb-plane-wave.h"

namespace ns3::uwb
{

/**
 * The mean of a link's diffuse rays. At t after its start, their amplitude goes as
 * exp(-t / (2 decay)) (1 - exp(-t / rise)).
 */
struct TailProfile
{
    TailProfile() = default;

    /**
     * The specular rays tell how far the two rooms are one, and when energy first gets from one to
     * the other. So there is no tail where there is no ray.
     *
     * \param rooms at the two ends
     * \param rays between those
     * \param distanceM likewise
     * \param band the radio's
     */
    TailProfile(const std::array<Reverberation, 2>& rooms,
                const std::vector<SpecularRay>& rays,
                double distanceM,
                const Band& band);

    double gain = 0; //!< of all its power
    double startNs = 0;
    double decayNs = 0;
    double riseNs = 0;
};

/**
 * The diffuse rays of a seed, for every pair of positions. Each has directions, by which its delay
 * slides as an end moves, so they are reciprocal and continuous. Threads may share it.
 */
class DiffuseField
{
  public:
    DiffuseField(uint64_t seed, const Band& band)
        : m_seed(seed),
          m_widthHz(band.GetWidthHz())
    {
    }

    /**
     * Adds a link's rays to a list.
     *
     * \param profile their mean, in the scale and from the time zero of the list
     * \param ends the antennas
     * \param rays the list
     * \param courses if not null, a list that takes the same rays with their directions
     */
    void AddRays(const TailProfile& profile,
                 const Ends& ends,
                 std::vector<Ray>& rays,
                 std::vector<TracedRay>* courses = nullptr) const;

  private:
    static constexpr size_t SPANS = 10; //!< each twice the last

    void AddSpan(size_t span,
                 double share,
                 const TailProfile& profile,
                 const LinkEnds& ends,
                 std::vector<Ray>& rays,
                 std::vector<TracedRay>* courses) const;

    uint64_t m_seed;
    double m_widthHz;
    mutable std::array<std::pair<std::once_flag, PlaneWaves>, SPANS> m_waves;
};

} // namespace ns3::uwb

#endif // UWB_DIFFUSE_TAIL_H
