// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_ANTENNA_ARRAY_H
#define UWB_ANTENNA_ARRAY_H

#include "ns3/uwb-point.h"

namespace ns3::uwb
{

constexpr int MAX_ANTENNAS = 8; //!< of one device

/** A device's antennas: in a row along x, the first at the device's position. */
struct AntennaArray
{
    Point position;
    double spacingM;

    /** \return where an antenna is */
    Point operator[](int antenna) const
    {
        return {position[0] + antenna * spacingM, position[1], position[2]};
    }

    bool operator==(const AntennaArray& other) const
    {
        return position == other.position && spacingM == other.spacingM;
    }
};

/** The antennas at the two ends of a link, wherever those are. */
struct ArrayShape
{
    double spacingM;
    int tx; //!< that send
    int rx; //!< that receive
};

} // namespace ns3::uwb

#endif // UWB_ANTENNA_ARRAY_H
