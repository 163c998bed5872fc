// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_DISCOVERY_WATCH_H
#define UWB_DISCOVERY_WATCH_H

#include "ns3/ndisc-cache.h"

#include <deque>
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
    /** \param cache that of a 6LoWPAN device \param lost is called for each packet */
    DiscoveryWatch(const Ptr<NdiscCache>& cache, std::function<void(const Packet&)> lost);
    DiscoveryWatch(const DiscoveryWatch&) = delete;
    DiscoveryWatch& operator=(const DiscoveryWatch&) = delete;

    /** Tells of the packets that were given up since the last one to their destination. */
    void Finish();

  private:
    using Packets = std::deque<Ptr<const Packet>>;

    void OnLeft(const Ptr<const Packet>& packet);
    void OnCameOut(const Packet& frame);

    /** Counts those of the packets for a destination as lost that the cache cannot hold still. */
    void Settle(const Ipv6Address& destination, Packets& packets);

    Ptr<NdiscCache> m_cache;
    std::function<void(const Packet&)> m_lost;
    std::map<Ipv6Address, Packets> m_waiting;
};

} // namespace ns3::uwb

#endif // UWB_DISCOVERY_WATCH_H
