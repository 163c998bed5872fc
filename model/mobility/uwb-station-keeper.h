// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_STATION_KEEPER_H
#define UWB_STATION_KEEPER_H

#include "uwb-anchor.h"

namespace ns3::uwb
{

/** Chooses a follower's place between two anchors: in the middle, unless it has learnt better. */
class StationKeeper
{
  public:
    /** \param map which must outlive it \param asideM how far to the left of that place its lane is
     */
    StationKeeper(const SignalMap& map, double asideM)
        : m_map(map),
          m_asideM(asideM)
    {
    }

    /** \return where to be now, which the follower can drive to */
    Point Aim(const MotionQuery& query, const Anchors& anchors);

    /** \return whether that is a spot among shadows, which it must not stray from */
    bool IsPinned() const
    {
        return m_vantage && m_aim == m_vantage->place;
    }

    /** Gives up its aim, as an anchor is lost. */
    void Restart()
    {
        m_aim.reset();
    }

  private:
    using LinkGains = std::array<double, 2>; //!< in dB over the map's law, by anchor

    /** The best place at which it has heard both at once. The map blurs one as small as a doorway.
     */
    struct Vantage
    {
        Point place;
        LinkGains gainsDb;
    };

    /** \return the C/N0 in dBHz of the links in a row through a place */
    double Rate(const Point& place,
                const LinkGains& gainsDb,
                const Anchors& anchors,
                double timeS) const;
    void NoteVantage(const MotionQuery& query, const Anchors& anchors);
    /** \return the best of some places round the middle and round the follower */
    Point Choose(const MotionQuery& query,
                 const Anchors& anchors,
                 const Point& middle,
                 double timeS) const;

    const SignalMap& m_map;
    double m_asideM;
    std::optional<Vantage> m_vantage;
    std::optional<Point> m_aim;
    Point m_offset{}; //!< of that from the middle
    double m_reviewS = 0;
};

} // namespace ns3::uwb

#endif // UWB_STATION_KEEPER_H
