// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_FLOOR_ROLES_H
#define UWB_FLOOR_ROLES_H

#include "ns3/uwb-database.h"
#include "ns3/uwb-track.h"

namespace ns3::uwb
{

/** Who is on one point's floor, and what each does there. */
struct FloorRoles
{
    /** In the order of the key. */
    enum class Role
    {
        SOURCE,
        SINK,
        SOURCE_AND_SINK,
        RELAY,
        PLACED_RELAY,
        INITIATOR, //!< of a ranging
        RESPONDER,
        PAIR_END, //!< of the command paths, where no node is
        OTHER
    };

    struct Node
    {
        std::string name;
        Track track; //!< in the first run; never empty
        Role role = Role::OTHER;
        bool relay = false; //!< also where its role is that of a flow's end
        bool coordinator = false;
    };

    /** A flow or a ranging. */
    struct Link
    {
        std::string name;
        size_t from; //!< a node
        size_t to;
    };

    /** \param database the results \param point which */
    FloorRoles(const Database& database, size_t point);

    /** \return a role in words */
    static const char* GetName(Role role);

    std::vector<Node> nodes;    //!< in the scenario's order
    std::vector<Link> flows;    //!< in natural order
    std::vector<Link> rangings; //!< likewise
};

} // namespace ns3::uwb

#endif // UWB_FLOOR_ROLES_H
