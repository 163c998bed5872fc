// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_ANCHOR_H
#define UWB_ANCHOR_H

#include "uwb-range-tracker.h"
#include "uwb-signal-map.h"

namespace ns3::uwb
{

/** A node by which a follower takes its place: an end of its flow, or a member of its team. */
class Anchor
{
  public:
    static constexpr double LOST_S = 3; //!< without a range, at least

    /** \param own the node's address \param between the links from it to the follower, if the team
     * is in place \param seed for its tracker */
    Anchor(ShortAddress own, size_t between, uint64_t seed)
        : address(own),
          links(static_cast<double>(between)),
          m_tracker(seed)
    {
    }

    /** Takes its range from a query, or notes the lack of one, and tells a map. \return whether
     * there was one */
    bool Listen(const MotionQuery& query, SignalMap& map);

    /** \return where it should be at a time, once it has been heard */
    RangeTracker::Estimate Predict(double timeS) const
    {
        return m_tracker.Predict(timeS);
    }

    /** \return the time since it was last heard; infinite if never */
    double GetSilenceS(const MotionQuery& query) const
    {
        return query.timeS - m_tracker.GetLastS();
    }

    /** \return whether the follower can go by where it takes it to be */
    bool IsKnown(const MotionQuery& query) const;

    /** \return the spread of that place over its range: about the error of the bearing, in radians
     */
    double GetDoubt(const MotionQuery& query) const;

    /** \return its link's gain over the map's law, if it has just been measured */
    std::optional<double> GetGainDb(const MotionQuery& query) const;

    const ShortAddress address;
    const double links;

  private:
    void NoteLevel(const RangeMeasurement& range, SignalMap& map);

    RangeTracker m_tracker;
    double m_usualGapS = 0.1; //!< between its ranges
    bool m_faint = true;      //!< whether the last was, so that few headers come through
    double m_sureS = 0;       //!< when its bearing was last known, or it was first heard
    double m_gainDb = 0;
    double m_gainS = -HUGE_VAL;
};

using Anchors = std::array<const Anchor*, 2>; //!< towards the source, and towards the destination

} // namespace ns3::uwb

#endif // UWB_ANCHOR_H
