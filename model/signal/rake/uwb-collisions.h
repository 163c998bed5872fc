// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_COLLISIONS_H
#define UWB_COLLISIONS_H

#include "uwb-pulse-interference.h"
#include "uwb-whitener.h"

#include "ns3/uwb-random.h"

#include <map>

namespace ns3::uwb
{

/** The linear way from what correlators read to the values that a detector decides on. */
class Correlators
{
  public:
    virtual ~Correlators() = default;

    /** \return when a listener, as in NoiseRise, samples within a codeword */
    virtual std::vector<Instant> GetWindow(size_t listener) const = 0;

    /** \return the frames in a window, whose instants differ only by a shift */
    virtual size_t GetFrames() const
    {
        return 1;
    }

    /** \param readings a row for each of those instants \return a row for each of the detector's
     * values */
    virtual Matrix Project(size_t listener, const StripMatrix& readings) const = 0;

    /** \return the transpose of that map, if it is quick to get; else nothing */
    virtual Matrix GetWeights(size_t /* listener */) const
    {
        return {};
    }
};

/**
 * What other radios' pulses add to the detector's values over one stretch. Every pulse reaches
 * every correlator through its own rays. Codewords that lie alike against an interferer's share
 * that work, and differ only in its symbols.
 */
class Collisions
{
  public:
    /** \param stretch whose interferers must outlive this \param correlators whose they meet \param
     * pulse the shape */
    Collisions(const Stretch& stretch, const Correlators& correlators, const Pulse& pulse);

    /** \return whether there are none */
    bool IsEmpty() const
    {
        return m_sources.empty();
    }

    /** Picks the interferers' symbols. */
    void Shuffle(Rng& rng)
    {
        m_seed = rng.Bits();
    }

    /** Adds those that a codeword of the stretch meets. */
    void Add(size_t codeword, Eigen::Ref<Column> values, Rng& rng) const;

    /** \return the mean second moment of what is added, and the worst codeword's over the mean */
    std::pair<Matrix, double> GetMoment() const;

  private:
    /** What a codeword takes from the interferer's codewords round it. */
    struct Hit
    {
        int64_t first = 0; //!< the earliest of them, from the one in which it starts
        Matrix signal;     //!< a column for each coordinate of each
        Matrix noise;      //!< a column for each pulse of a relay's noise
        size_t count = 0;  //!< of the codewords that lie so
    };

    struct Source
    {
        const Interferer* interferer;
        std::map<int64_t, Hit> hits; //!< by the offset within the interferer's codeword
        std::vector<std::pair<int64_t, const Hit*>>
            codewords; //!< the interferer's in which each starts
    };

    std::vector<Source> m_sources;
    uint64_t m_seed = 0;
};

} // namespace ns3::uwb

#endif // UWB_COLLISIONS_H
