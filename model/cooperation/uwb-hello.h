// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_HELLO_H
#define UWB_HELLO_H

#include "ns3/header.h"
#include "ns3/uwb-frame.h"

#include <map>

namespace ns3::uwb
{

/** What a device tells its neighbours, so that they can choose relays. */
class Hello : public Header
{
  public:
    static constexpr size_t MAX_REPORTS = 6;
    static constexpr size_t MIN_REPORTS = 2; //!< for which a MAC must keep time free

    /** \return the TypeId */
    static TypeId GetTypeId();

    /** \return the size of a hello with so many reports */
    static uint32_t GetSize(size_t reportCount);

    TypeId GetInstanceTypeId() const override;
    uint32_t GetSerializedSize() const override;
    void Serialize(Buffer::Iterator start) const override;
    uint32_t Deserialize(Buffer::Iterator start) override;
    void Print(std::ostream& os) const override;

    bool relay = false;  //!< whether the sender offers to relay
    bool active = false; //!< whether it gets data frames, so that its links are reported first
    int antennas = 1;    //!< that the sender receives with
    std::map<ShortAddress, double> reports; //!< C/N0 per antenna in Hz, sent in steps of 0.5 dB
};

} // namespace ns3::uwb

#endif // UWB_HELLO_H
