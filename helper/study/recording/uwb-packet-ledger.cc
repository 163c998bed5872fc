// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-packet-ledger.h"

#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::uwb
{
namespace
{

constexpr size_t MAX_GIVEN_UP = 8;

/** Follows a packet's bytes through compression and fragmentation. */
class Stamp : public Tag
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            TypeId("ns3::uwb::Stamp").SetParent<Tag>().SetGroupName("Uwb").AddConstructor<Stamp>();
        return tid;
    }

    TypeId GetInstanceTypeId() const override
    {
        return GetTypeId();
    }

    uint32_t GetSerializedSize() const override
    {
        return sizeof(number) + sizeof(flow) + sizeof(piece);
    }

    void Serialize(TagBuffer buffer) const override
    {
        buffer.WriteU64(number);
        buffer.WriteU32(flow);
        buffer.WriteU16(piece);
    }

    void Deserialize(TagBuffer buffer) override
    {
        number = buffer.ReadU64();
        flow = buffer.ReadU32();
        piece = buffer.ReadU16();
    }

    void Print(std::ostream& os) const override
    {
        os << "number=" << number;
    }

    uint64_t number = 0;
    uint32_t flow = 0;
    uint16_t piece = 0;
};

} // namespace

PacketLedger::PacketLedger(const Scenario& scenario)
    : m_scenario(scenario),
      m_retries(scenario.network.mac.GetAttempts() > 1),
      m_accounts(scenario.flows.size())
{
}

void
PacketLedger::NoteSent(const Packet& packet, size_t flow, uint32_t fragmentBytes)
{
    Stamp stamp;
    stamp.number = m_next++;
    stamp.flow = flow;
    Entry entry{flow, Simulator::Now(), {}};
    for (uint32_t start = 0; start < packet.GetSize(); start += fragmentBytes, ++stamp.piece)
    {
        packet.AddByteTag(stamp, start, std::min(packet.GetSize(), start + fragmentBytes));
        entry.pieces.push_back({m_scenario.flows[flow].from});
    }
    m_entries.emplace(stamp.number, std::move(entry));
    CountSent(flow);
}

void
PacketLedger::CountSent(size_t flow)
{
    ++m_accounts[flow].sent;
    if (m_ways != nullptr)
    {
        m_ways->NoteSent(flow);
    }
}

void
PacketLedger::TellFate(size_t flow,
                       const std::pair<Time, WayLog::Way>& end,
                       const std::optional<LossReason>& loss,
                       int packets)
{
    if (m_ways != nullptr)
    {
        m_ways->NoteFate(flow, end.first, end.second, loss, packets);
    }
}

void
PacketLedger::NoteUnrouted(size_t flow)
{
    CountSent(flow);
    TellFate(flow, {Simulator::Now(), 0}, LossReason::NO_ROUTE);
    ++m_accounts[flow].losses[{m_scenario.flows[flow].from, LossReason::NO_ROUTE}];
}

std::pair<PacketLedger::Entries::iterator, PacketLedger::Piece*>
PacketLedger::Find(const Packet& packet)
{
    Stamp stamp;
    const auto entry =
        packet.FindFirstMatchingByteTag(stamp) ? m_entries.find(stamp.number) : m_entries.end();
    return {entry, entry == m_entries.end() ? nullptr : &entry->second.pieces.at(stamp.piece)};
}

void
PacketLedger::NoteHeld(const Packet& packet, size_t node)
{
    // The sink may have only a fragment.
    if (const auto [entry, piece] = Find(packet);
        piece != nullptr && node != m_scenario.flows[entry->second.flow].to)
    {
        // Copies and 6LoWPAN's fragments may come to a node again, and after others have gone on.
        if (std::count(piece->forwarders.begin(), piece->forwarders.end(), node) == 0)
        {
            piece->forwarders.push_back(node);
            piece->holder = node;
            piece->way = piece->tried;
            piece->reason.reset();
        }
    }
}

void
PacketLedger::NoteOnAir(const Packet& packet, const FrameHeader& header)
{
    if (Piece* piece = Find(packet).second; piece != nullptr && piece->holder == header.source)
    {
        piece->tried = m_ways->Extend(piece->way, header);
    }
}

void
PacketLedger::NoteCarried(const Packet& frame, size_t sender, bool relayed)
{
    if (const auto [entry, piece] = Find(frame); piece != nullptr && piece->holder == sender)
    {
        piece->relayed = relayed;
        if (entry->second.pieces.size() > 1)
        {
            piece->reason.reset(); // it is not the one for which the others wait
        }
    }
}

PacketLedger::Arrival
PacketLedger::Arrive(const Entry& entry)
{
    Account& account = m_accounts[entry.flow];
    const Piece& first = entry.pieces.front();
    account.hops += first.forwarders.size() + 1;
    account.multihop += first.forwarders.empty() ? 0 : 1;
    account.cooperative += first.forwarders.empty() && first.relayed ? 1 : 0;
    TellFate(entry.flow, {Simulator::Now(), first.tried}, std::nullopt);
    return {entry.flow, Simulator::Now() - entry.sent};
}

void
PacketLedger::Lose(Entries::iterator entry, const Piece& piece, size_t node, LossReason reason)
{
    Account& account = m_accounts[entry->second.flow];
    entry->second.loss = {node, reason};
    entry->second.end = {Simulator::Now(), piece.tried};
    TellFate(entry->second.flow, entry->second.end, reason);
    ++account.losses[entry->second.loss];
    if (reason != LossReason::QUEUE_FULL)
    {
        account.givenUp.emplace_back(entry->first, std::move(entry->second));
        if (account.givenUp.size() > MAX_GIVEN_UP)
        {
            account.givenUp.pop_front();
        }
    }
    m_entries.erase(entry);
}

void
PacketLedger::NoteDropped(const Packet& packet, size_t node, LossReason reason)
{
    const auto [entry, piece] = Find(packet);
    if (piece == nullptr)
    {
        return;
    }
    // A MAC that gives up a fragment, if only a copy, gives up those behind it too.
    const auto holds = [=](const Piece& own) { return own.holder == node; };
    if (reason == LossReason::MAC_BUSY)
    {
        // The receiver's doing, and so like a loss on the air.
        if (node == m_scenario.flows[entry->second.flow].to)
        {
            NoteFrameLost(packet, piece->holder, reason);
        }
    }
    else if (std::any_of(piece, entry->second.pieces.data() + entry->second.pieces.size(), holds))
    {
        Lose(entry, *piece, node, reason);
    }
    else
    {
        piece->reason = reason; // of 6LoWPAN's fragment, or else of a copy, which does not matter
    }
}

void
PacketLedger::NoteFrameLost(const Packet& frame, size_t sender, LossReason reason)
{
    const auto [entry, piece] = Find(frame);
    if (piece == nullptr || piece->holder != sender)
    {
        return;
    }
    m_accounts[entry->second.flow].lastOnAir = entry->first;
    piece->reason = reason;
    if (!m_retries)
    {
        Lose(entry, *piece, sender, reason);
    }
}

std::optional<PacketLedger::Arrival>
PacketLedger::NoteArrived(const Packet& packet, size_t node)
{
    // An ICMPv6 error brings a packet's bytes, and so its stamp, back to its source.
    Stamp stamp;
    if (!packet.FindFirstMatchingByteTag(stamp) || node != m_scenario.flows[stamp.flow].to)
    {
        return std::nullopt;
    }
    Account& account = m_accounts[stamp.flow];
    account.lastOnAir = stamp.number;
    if (const auto entry = m_entries.extract(stamp.number))
    {
        return Arrive(entry.mapped());
    }
    const auto late = std::find_if(account.givenUp.begin(),
                                   account.givenUp.end(),
                                   [&](const auto& lost) { return lost.first == stamp.number; });
    if (late == account.givenUp.end())
    {
        return std::nullopt;
    }
    const Entry entry = late->second;
    account.givenUp.erase(late);
    --account.losses[entry.loss];
    TellFate(entry.flow, entry.end, entry.loss.second, -1);
    return Arrive(entry);
}

void
PacketLedger::Collect(RunResult& result)
{
    for (const auto& [number, entry] : m_entries)
    {
        // An ACK of lr-wpan has no address, so a sender may take another's for its own and go on.
        Account& account = m_accounts[entry.flow];
        const bool passed = m_scenario.routing == Routing::NONE && number < account.lastOnAir;
        const Piece& piece = *std::find_if(entry.pieces.begin(),
                                           entry.pieces.end() - 1,
                                           [](const Piece& own) { return own.reason.has_value(); });
        const LossReason reason =
            passed ? piece.reason.value_or(LossReason::QUEUED) : LossReason::QUEUED;
        ++account.losses[{piece.holder, reason}];
        TellFate(entry.flow,
                 {reason == LossReason::QUEUED ? Simulator::Now() : entry.sent, piece.tried},
                 reason);
    }
    m_entries.clear();

    std::map<std::pair<size_t, LossReason>, uint64_t> byNode;
    for (uint32_t flow = 0; flow < m_accounts.size(); ++flow)
    {
        result.flows[flow].sent = m_accounts[flow].sent;
        result.flows[flow].cooperative = m_accounts[flow].cooperative;
        result.flows[flow].multihop = m_accounts[flow].multihop;
        result.flows[flow].hops = m_accounts[flow].hops;
        std::map<LossReason, uint64_t> byReason;
        for (const auto& [key, count] : m_accounts[flow].losses)
        {
            if (count > 0)
            {
                byNode[key] += count;
                byReason[key.second] += count;
            }
        }
        for (const auto& [reason, count] : byReason)
        {
            result.packetLosses.push_back({flow, reason, count});
        }
    }
    for (const auto& [key, count] : byNode)
    {
        result.losses.push_back(
            {static_cast<uint32_t>(key.first), RunResult::Lost::PACKET, key.second, count});
    }
}

} // namespace ns3::uwb
