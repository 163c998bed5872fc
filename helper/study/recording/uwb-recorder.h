// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_RECORDER_H
#define UWB_RECORDER_H

#include "ns3/net-device-container.h"
#include "ns3/uwb-event-log.h"
#include "ns3/uwb-packet-ledger.h"
#include "ns3/uwb-phy.h"
#include "ns3/uwb-run-result.h"
#include "ns3/uwb-scenario.h"

#include <map>
#include <set>

namespace ns3::uwb
{

/** Counts what the trace sources of a scenario's devices tell, from its making on. */
class Recorder
{
  public:
    /**
     * All arguments must outlive this.
     *
     * \param scenario gives the names
     * \param devices one for each of its nodes, and the only ones on their channel
     * \param ledger is told of what the MACs and PHYs lose
     * \param log takes the changes of relays and the positions
     * \param logFrames whether it takes every data frame too
     */
    Recorder(const Scenario& scenario,
             const NetDeviceContainer& devices,
             PacketLedger& ledger,
             EventLog& log,
             bool logFrames);

    /** Notes where every node is now. */
    void NotePositions();

    /** Notes the energy until now, and stops counting airtime. */
    void CloseAccounts();

    /** Sets all of the result that is about nodes and frames. */
    void Collect(RunResult& result);

  private:
    /** What one source has sent to one destination. */
    struct Pair
    {
        uint64_t frames = 0;
        uint64_t relayedFrames = 0;
        uint64_t relaySwitches = 0;
    };

    /** Where a node was last seen. */
    struct Sighting
    {
        Point position{NAN, NAN, NAN};
        std::optional<double> restedS{}; //!< the last time at which it was still there
    };

    void LogPosition(uint32_t node, const std::optional<double>& timeS);
    const std::string& GetNodeName(size_t node) const;
    void ConnectPhy(uint32_t node);
    void ConnectMac(uint32_t node);
    void OnSend(size_t bytes, const FrameHeader& header);
    void OnOutcome(uint32_t node,
                   size_t bytes,
                   const FrameHeader& header,
                   const FrameOutcome& outcome);
    void TellLedger(const Ptr<const Packet>& frame,
                    const FrameHeader& header,
                    const std::optional<LossReason>& loss);
    void NoteRelays(uint32_t source, ShortAddress destination, const Relays& relays);
    const Radio& GetRadio(uint32_t node) const;
    void AddEnergy(uint32_t node, double sign);
    double GetTimeS() const;

    const Scenario& m_scenario;
    NetDeviceContainer m_devices;
    std::vector<Ptr<UwbPhy>> m_phys;
    Ptr<UwbChannel> m_channel;
    PacketLedger& m_ledger;
    EventLog& m_log;
    bool m_logsFrames;
    uint64_t m_loggedFrames = 0;
    bool m_closed = false;
    std::vector<RunResult::Node> m_nodes;
    std::map<std::tuple<uint32_t, RunResult::Lost, LossReason>, uint64_t> m_losses;
    std::map<std::pair<size_t, size_t>, Pair> m_pairs;
    std::set<size_t> m_silenced;
    std::vector<Sighting> m_sightings; //!< by node
};

} // namespace ns3::uwb

#endif // UWB_RECORDER_H
