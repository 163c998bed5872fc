// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_DISCOVERY_WATCH_H
#define UWB_DISCOVERY_WATCH_H

#include "ns3/net-device.h"
#include "ns3/nstime.h"

#include <functional>
#include <map>

namespace ns3::uwb
{

/**
 * Finds the packets that IPv6 neighbour discovery gives up. ns-3 has no trace source for those, so
 * they are known by leaving IPv6 and never reaching 6LoWPAN.
 */
class DiscoveryWatch
{
  public:
    /** \param device a 6LoWPAN one, on a node with IPv6 \param lost is called for each packet */
    DiscoveryWatch(const Ptr<NetDevice>& device, std::function<void()> lost);
    DiscoveryWatch(const DiscoveryWatch&) = delete;
    DiscoveryWatch& operator=(const DiscoveryWatch&) = delete;

    /** Counts the packets that left IPv6 before a time, and have not come out, as lost. */
    void GiveUp(const Time& before);

  private:
    std::function<void()> m_lost;
    std::map<uint64_t, Time> m_waiting; //!< by the packet's identifier
};

} // namespace ns3::uwb

#endif // UWB_DISCOVERY_WATCH_H
