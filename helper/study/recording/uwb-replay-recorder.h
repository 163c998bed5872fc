// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_REPLAY_RECORDER_H
#define UWB_REPLAY_RECORDER_H

#include "ns3/net-device-container.h"
#include "ns3/uwb-air-log.h"
#include "ns3/uwb-link-log.h"
#include "ns3/uwb-packet-ledger.h"

namespace ns3::uwb
{

/** Records what the report's replay shows of a run, from its making on. It changes no result. */
class ReplayRecorder
{
  public:
    /** The references must outlive this. \param mostFrames as for an AirLog */
    ReplayRecorder(const Scenario& scenario,
                   const NetDeviceContainer& devices,
                   PacketLedger& ledger,
                   EventLog& log,
                   size_t mostFrames);

    /** Writes what is left, once the ledger has given every packet its fate. */
    void Finish();

  private:
    EventLog& m_log;
    WayLog m_ways;
    LinkLog m_links;
    AirLog m_air;
};

} // namespace ns3::uwb

#endif // UWB_REPLAY_RECORDER_H
