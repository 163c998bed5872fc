// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_MOTION_CONTROLLER_H
#define UWB_MOTION_CONTROLLER_H

#include "uwb-floor-router.h"

#include "ns3/uwb-candidate.h"

#include <functional>
#include <map>

namespace ns3::uwb
{

/** What a relay has measured from one header. */
struct RangeMeasurement
{
    ShortAddress neighbour; //!< that sent it
    double timeS;
    Point position; //!< of the relay itself at that time
    double rangeM;  //!< with its error; behind a traced wall, that of the first path
    double cn0Hz;   //!< that one antenna captured
};

/** A device that a relay has heard of late. */
struct HeardNeighbour
{
    ShortAddress address;
    bool relay;   //!< whether its hellos offer that
    double cn0Hz; //!< that one antenna captures, evened out over the fading
    double ageS;  //!< since it was last heard
    std::map<ShortAddress, double> reportsHz; //!< the same for its own links, as its hellos tell
};

/** What a relay is told before it sets out. None of it says where another node is. */
struct Mission
{
    ShortAddress source;                      //!< of the flow to serve
    ShortAddress destination;                 //!< of that
    Relays team;                              //!< all relays that follow it, this one too
    size_t relaysInRow;                       //!< the most that a packet can pass one after another
    double speedMps;                          //!< the most that it can do
    std::shared_ptr<const FloorRouter> floor; //!< where it may drive
};

/** What a relay knows when it steers: its mission, its odometry, and what came over the air. */
struct MotionQuery
{
    const Mission& mission;
    ShortAddress self;
    double timeS;         //!< the scenario's; else the simulator's
    double stepS;         //!< until it is asked again
    Point position;       //!< its own
    double rangingErrorM; //!< the standard deviation of its radio's ranges
    double neededCn0Hz;   //!< about what that must capture for a data frame without relays
    std::vector<RangeMeasurement> ranges; //!< of each neighbour's last header in the past step
    std::vector<HeardNeighbour> neighbours;
};

/**
 * \ingroup uwb
 * \brief Steers one relay. Give your own to UwbHelper::Follow().
 */
class MotionController
{
  public:
    /** Makes a controller for each relay. */
    using Factory = std::function<std::shared_ptr<MotionController>()>;

    virtual ~MotionController() = default;

    /**
     * The relay takes the shortest way to the goal at full speed, and keeps its height. If no way
     * leads there, it goes straight as far as it can.
     *
     * \return the goal; nothing to stand still
     */
    virtual std::optional<Point> Steer(const MotionQuery& query) = 0;
};

} // namespace ns3::uwb

#endif // UWB_MOTION_CONTROLLER_H
