// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_SITE_HOPS_H
#define UWB_SITE_HOPS_H

#include "uwb-ideal-link.h"

#include "ns3/uwb-ray-source.h"

#include <boost/container_hash/hash.hpp>

#include <shared_mutex>
#include <unordered_map>

namespace ns3::uwb
{

/**
 * A source hears a link backwards: from the far end's first antenna, at the control rate, on its
 * own antennas. Those of them that do not send have rays of their own.
 *
 * \param radio the source's
 * \param rays a draw of the link
 * \param seed that draw's
 * \param draw gives another
 * \return the share of the draw's C/N0 that one antenna captures so
 */
double FindHeardShare(const Radio& radio,
                      const LinkRays& rays,
                      uint64_t seed,
                      const std::function<LinkRays(uint64_t)>& draw);

/**
 * The hops of a channel on which each has a law of its own, so that no pool of draws serves them
 * all. It keeps what a study asks for again and again. No answer depends on what it has kept, and
 * threads may share it.
 */
class SiteHops
{
  public:
    /** What a receiver makes of a hop, as a log-normal law that is fitted to a few draws. */
    struct Fit
    {
        float effectiveGain; //!< the median, as IdealLink has it
        float heard;         //!< that of the share of the C/N0 that hellos tell
        float deviationDb;   //!< of both
    };

    explicit SiteHops(std::shared_ptr<const RaySource> source)
        : m_source(std::move(source))
    {
    }

    /** \return the path between two places, without what it takes to draw its rays */
    Path GetMeanPath(const Ends& ends) const;

    /** \return the same with that */
    Path GetPath(const Ends& ends) const;

    /**
     * \param ends from the sender
     * \param radio the sender's
     * \param ideal its tables
     * \param shape the antennas
     * \param cn0Hz the hop's
     * \return its law
     */
    Fit GetFit(const Ends& ends,
               const Radio& radio,
               const IdealLink& ideal,
               const ArrayShape& shape,
               double cn0Hz) const;

    /** \return a seed that goes by two places, in either order */
    static uint64_t GetSeed(const Ends& ends);

  private:
    /** A table that is emptied when it is full. */
    template <class Key, class Value, size_t MAX_SIZE>
    class Memo
    {
      public:
        template <class Make>
        Value Get(const Key& key, const Make& make);

      private:
        std::shared_mutex m_mutex;
        std::unordered_map<Key, Value, boost::hash<Key>> m_values;
    };

    std::shared_ptr<const RaySource> m_source;
    mutable Memo<Ends, Path, 50000> m_paths;
    mutable Memo<Ends, std::pair<double, double>, 600000>
        m_losses; //!< the length and the obstruction's loss
    mutable Memo<std::tuple<Ends, const Radio*, int>, Fit, 600000> m_fits;
};

} // namespace ns3::uwb

#endif // UWB_SITE_HOPS_H
