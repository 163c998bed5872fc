// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_ALOHA_ADAPTER_H
#define UWB_ALOHA_ADAPTER_H

#include "uwb-mac.h"

#include "ns3/aloha-noack-net-device.h"
#include "ns3/uwb-cooperation.h"

#include <deque>

namespace ns3::uwb
{

/**
 * \ingroup uwb
 * \brief Puts ns-3's AlohaNoackNetDevice, unmodified, on the cooperation sublayer.
 *
 * That device loses a packet which its PHY refuses, so the adapter takes every packet and holds it
 * while the radio sends, receives or relays. It does not sense other frames. After a frame the
 * radio turns round and waits a few random microseconds, and longer if the frame was its own, so
 * that an answer gets in before a busy sender's next frame. The adapter is aggregated to its
 * UwbPhy.
 */
class UwbAlohaAdapter : public UwbMac
{
  public:
    /** \return the TypeId */
    static TypeId GetTypeId();

    UwbAlohaAdapter();
    ~UwbAlohaAdapter() override;

    Ptr<NetDevice> Install(const Ptr<Node>& node,
                           const Ptr<UwbCooperation>& cooperation,
                           const Ptr<UwbChannel>& channel) override;
    int64_t AssignStreams(int64_t stream) override;

  private:
    void DoDispose() override;
    void Unwrap(Packet& frame, EthernetHeader& ethernet) const override;
    bool Accept(Ptr<Packet> packet);
    void OnQueueFull(Ptr<const Packet> packet);
    void OnIdle(UwbPhy::State before);
    void TrySend();
    void Finish();

    Ptr<AlohaNoackNetDevice> m_device;
    UwbCooperation* m_cooperation = nullptr; //!< in the same aggregate
    Ptr<UniformRandomVariable> m_jitter;
    std::deque<Ptr<Packet>> m_held;
    Ptr<Packet> m_sending;
    Time m_readyAt;
    EventId m_retry;
};

} // namespace ns3::uwb

#endif // UWB_ALOHA_ADAPTER_H
