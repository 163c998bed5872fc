// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_ALOHA_QUEUE_H
#define UWB_ALOHA_QUEUE_H

#include "ns3/mac48-address.h"
#include "ns3/queue.h"
#include "ns3/uwb-frame.h"

namespace ns3::uwb
{

/** What a packet of ns-3's Aloha device is. */
struct AlohaPacket
{
    explicit AlohaPacket(const Packet& packet);

    Mac48Address destination;
    bool resolves; //!< as by ResolvesAddresses()
};

/**
 * \ingroup uwb
 * \brief The drop-tail queue of an AlohaNoackNetDevice, in which address resolution goes first.
 *
 * Otherwise a node whose own traffic fills its queue could never answer ARP.
 */
class UwbAlohaQueue : public Queue<Packet>
{
  public:
    /** \return the TypeId */
    static TypeId GetTypeId();

    bool Enqueue(Ptr<Packet> packet) override;
    Ptr<Packet> Dequeue() override;
    Ptr<Packet> Remove() override;
    Ptr<const Packet> Peek() const override;

  private:
    /** \return the first packet's place and the end, which 3.35 gives by other names */
    std::pair<ConstIterator, ConstIterator> GetEnds() const;
};

} // namespace ns3::uwb

#endif // UWB_ALOHA_QUEUE_H
