// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_RECORDER_H
#define UWB_RECORDER_H

#include "uwb-packet-ledger.h"
#include "uwb-run-result.h"
#include "uwb-scenario.h"

#include "ns3/net-device-container.h"
#include "ns3/uwb-channel.h"

#include <map>
#include <set>

namespace ns3::uwb
{

/** Counts what the trace sources of a scenario's devices tell, from its making on. */
class Recorder
{
  public:
    /**
     * \param devices one for each of the scenario's nodes, and the only ones on their channel
     * \param logFrames whether to keep every data frame
     * \param ledger is told of what the MACs and PHYs lose, and must outlive this
     */
    Recorder(const NetDeviceContainer& devices, bool logFrames, PacketLedger& ledger);

    /** Notes where every node is now. */
    void NotePositions();

    /** Notes the energy until now, and stops counting airtime. */
    void CloseAccounts();

    /** Sets all of the result that is about nodes and frames. */
    void Collect(const Scenario& scenario, RunResult& result);

  private:
    void ConnectPhy(uint32_t node);
    void ConnectMac(uint32_t node);
    void OnSend(size_t bytes, const FrameHeader& header);
    void OnOutcome(uint32_t node,
                   size_t bytes,
                   const FrameHeader& header,
                   const FrameOutcome& outcome);
    void NoteRelays(uint32_t source, ShortAddress destination, const Relays& relays);
    const Radio& GetRadio(uint32_t node) const;
    double GetEnergyJ(uint32_t node) const;
    double GetTimeS() const;

    NetDeviceContainer m_devices;
    Ptr<UwbChannel> m_channel;
    PacketLedger& m_ledger;
    bool m_logsFrames;
    bool m_closed = false;
    std::vector<RunResult::Node> m_nodes;
    std::map<std::tuple<uint32_t, RunResult::Lost, LossReason>, uint64_t> m_losses;
    std::map<std::pair<size_t, size_t>, std::pair<uint64_t, uint64_t>> m_frames; //!< all, relayed
    std::set<size_t> m_silenced;
    std::vector<RunResult::RelayChange> m_relayChanges;
    std::vector<std::vector<RunResult::Position>> m_positions; //!< by node
    std::vector<RunResult::Frame> m_log;
};

} // namespace ns3::uwb

#endif // UWB_RECORDER_H
