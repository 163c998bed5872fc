// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_NEIGHBOURHOOD_H
#define UWB_NEIGHBOURHOOD_H

#include "uwb-airtime.h"

#include "ns3/uwb-conditions.h"
#include "ns3/uwb-random.h"

namespace ns3::uwb
{

/**
 * What all piconets send, as interference to each other. Within one, frames come one at a time, at
 * random and at their flows' rates. Threads may share it.
 */
class Neighbourhood
{
  public:
    /** Another piconet's frame that overlaps one of ours. */
    struct Overlap
    {
        const FrameStream* stream;
        double startNs; //!< from the start of ours
        uint64_t seed;  //!< picks its data, its hopping code, its clock's phase and its channels
    };

    /** \param sketch must outlive this */
    explicit Neighbourhood(const FloorSketch& sketch)
        : m_sketch(sketch)
    {
    }

    /** Adds frames to their source's piconet. */
    void Add(const FrameStream& stream);

    /** \return in short, what the other piconets do to a station */
    Exposure Expose(const Station& listener) const;

    /** \param lengthNs of a frame of that piconet \return a draw of the frames that it meets */
    std::vector<Overlap> Draw(int piconet, double lengthNs, Rng& rng) const;

    /** \return those as a station hears them, on channels that are drawn too */
    std::vector<Interferer> Hear(const std::vector<Overlap>& overlaps,
                                 const Station& listener) const;

  private:
    struct Piconet
    {
        std::vector<FrameStream> streams;
        std::vector<double> lengthsNs; //!< of their bursts
        std::vector<double> rates;     //!< the running sum of the streams' bursts per ns
        std::vector<double> duties;    //!< and of their shares of the time

        /** \return the share of its offered frames that it has the time to send */
        double GetCarried() const;
    };

    const FloorSketch& m_sketch;
    std::map<int, Piconet> m_piconets;
};

} // namespace ns3::uwb

#endif // UWB_NEIGHBOURHOOD_H
