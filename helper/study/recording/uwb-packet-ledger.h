// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_PACKET_LEDGER_H
#define UWB_PACKET_LEDGER_H

#include "uwb-way-log.h"

#include "ns3/nstime.h"
#include "ns3/packet.h"
#include "ns3/uwb-run-result.h"
#include "ns3/uwb-scenario.h"

#include <deque>
#include <map>
#include <unordered_map>

namespace ns3::uwb
{

/**
 * Follows each packet of the flows until it arrives or is lost, and gives it one fate whatever
 * happens to its fragments, copies and ACKs. Other packets are passed over.
 */
class PacketLedger
{
  public:
    /** A packet that has come for the first time. */
    struct Arrival
    {
        size_t flow;
        Time delay;
    };

    /** \param scenario must outlive this */
    explicit PacketLedger(const Scenario& scenario);

    /** Tells a log, which must outlive this, of every packet from now on. */
    void Report(WayLog& ways)
    {
        m_ways = &ways;
    }

    /**
     * Enters a packet that leaves a flow's source, and marks its bytes.
     *
     * \param packet with its transport header
     * \param flow its index
     * \param fragmentBytes how many of those bytes IP puts into each fragment
     */
    void NoteSent(const Packet& packet, size_t flow, uint32_t fragmentBytes);

    /** Enters one for which the source's socket had no route. */
    void NoteUnrouted(size_t flow);

    /** Notes for that log that a frame with a packet starts. */
    void NoteOnAir(const Packet& packet, const FrameHeader& header);

    /** Notes that a node's frame has come through, with relays or without. */
    void NoteCarried(const Packet& frame, size_t sender, bool relayed);

    /** Notes that a node has a packet now, so that what its last hop gives up is only a copy. */
    void NoteHeld(const Packet& packet, size_t node);

    /** Notes that a node has given a packet up. */
    void NoteDropped(const Packet& packet, size_t node, LossReason reason);

    /** Notes that a node's frame has not come through, which its MAC may mend. */
    void NoteFrameLost(const Packet& frame, size_t sender, LossReason reason);

    /** Notes what IP hands up at a node. \return nothing unless it is new and at its sink */
    std::optional<Arrival> NoteArrived(const Packet& packet, size_t node);

    /** Adds what was sent and what was lost to a result that has its flows. */
    void Collect(RunResult& result);

  private:
    /** A fragment of IPv4, or else a whole packet. Each goes its own way. */
    struct Piece
    {
        size_t holder;
        std::optional<LossReason> reason{}; //!< for which one of its frames was last lost
        std::vector<size_t> forwarders{};
        bool relayed = false;  //!< on its last hop
        WayLog::Way way = 0;   //!< to its holder
        WayLog::Way tried = 0; //!< and on by the holder's latest frame
    };

    /** A packet on its way. */
    struct Entry // NOLINT(bugprone-exception-escape): a small vector may allocate when it moves
    {
        size_t flow;
        Time sent;
        std::vector<Piece> pieces;
        std::pair<size_t, LossReason> loss{}; //!< where and why, once it is given up
        std::pair<Time, WayLog::Way> end{};   //!< and when, and on which way
    };

    /** One flow's packets. */
    struct Account
    {
        uint64_t sent = 0;
        uint64_t lastOnAir = 0;
        uint64_t cooperative = 0; //!< as in RunResult::Flow
        uint64_t multihop = 0;
        uint64_t hops = 0;
        std::map<std::pair<size_t, LossReason>, uint64_t> losses; //!< by node
        std::deque<std::pair<uint64_t, Entry>> givenUp; //!< the latest, which may yet arrive
    };

    using Entries = std::unordered_map<uint64_t, Entry>;

    /** \return the entry of a packet or a fragment, and its piece; null if there is none */
    std::pair<Entries::iterator, Piece*> Find(const Packet& packet);
    Arrival Arrive(const Entry& entry);
    void Lose(Entries::iterator entry, const Piece& piece, size_t node, LossReason reason);
    void CountSent(size_t flow);
    void TellFate(size_t flow,
                  const std::pair<Time, WayLog::Way>& end,
                  const std::optional<LossReason>& loss,
                  int packets = 1);

    const Scenario& m_scenario;
    WayLog* m_ways = nullptr;
    bool m_retries; //!< whether the MAC sends a lost frame again
    uint64_t m_next = 0;
    Entries m_entries;
    std::vector<Account> m_accounts;
};

} // namespace ns3::uwb

#endif // UWB_PACKET_LEDGER_H
