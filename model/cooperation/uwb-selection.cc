// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-selection.h"

#include "ns3/simulator.h"
#include "ns3/uwb-phy.h"

namespace ns3::uwb
{

namespace
{

/** \return the piconet's relay nodes but for the two ends of a link, by rising address */
Relays
ListRelayNodes(const UwbPhy& source, ShortAddress destination, size_t maximum = SIZE_MAX)
{
    Relays relays;
    for (const ShortAddress relay : source.GetPiconet().relays)
    {
        if (relays.size() < maximum && relay != source.GetAddress() && relay != destination)
        {
            relays.push_back(relay);
        }
    }
    return relays;
}

/** Takes the piconet's relay nodes in order. */
class FixedPolicy : public RelayPolicy
{
  public:
    explicit FixedPolicy(UwbPhy& phy)
        : m_phy(phy)
    {
    }

    Relays Select(const RelayQuery& query) override
    {
        Relays relays = ListRelayNodes(m_phy, query.destination, query.counts.back());
        relays.resize(RelayChooser::CountFixed(*m_phy.GetRadio(), relays.size()));
        return relays;
    }

  private:
    UwbPhy& m_phy;
};

/** Sees each frame's true channels: a bound, not a protocol. */
class GeniePolicy : public RelayPolicy
{
  public:
    explicit GeniePolicy(UwbPhy& phy)
        : m_phy(phy)
    {
    }

    Relays Select(const RelayQuery& query) override
    {
        UwbChannel& channel = *m_phy.GetChannel();
        RelayChooser::Knowledge truth{query.bytes,
                                      channel.GetHop(query.source, query.destination).cn0Hz,
                                      {},
                                      query.current};
        for (const ShortAddress relay : ListRelayNodes(m_phy, query.destination))
        {
            const Hop to = channel.GetHop(query.source, relay);
            const Hop from = channel.GetHop(relay, query.destination);
            if (channel.IsOn(relay))
            {
                truth.candidates.push_back(
                    {relay, to.cn0Hz * to.rxAntennas, from.cn0Hz * from.rxAntennas});
            }
        }
        return RelayChooser(m_phy.GetRadio()).ChooseByGenie(truth, [&](const Relays& relays) {
            return channel.GetRoute({query.source, query.destination, Rate::DATA, relays});
        });
    }

  private:
    UwbPhy& m_phy;
};

/** Goes by what was heard alone. */
class MeasuredPolicy : public RelayPolicy
{
  public:
    explicit MeasuredPolicy(UwbPhy& phy)
        : m_chooser(phy.GetRadio())
    {
    }

    Relays Select(const RelayQuery& query) override
    {
        constexpr int64_t RECONSIDER_MS = 20;
        Choice& choice = m_choices[query.destination];
        choice.bytes = std::max(choice.bytes, query.bytes);
        if (Simulator::Now() < choice.due)
        {
            return query.current;
        }
        const size_t bytes = choice.bytes;
        choice = {Simulator::Now() + MilliSeconds(RECONSIDER_MS), 0};
        return m_chooser.ChooseByHearing({bytes, query.directHz, query.candidates, query.current});
    }

  private:
    struct Choice
    {
        Time due;         //!< when it is looked at again
        size_t bytes = 0; //!< the longest frame since the last look
    };

    RelayChooser m_chooser;
    std::map<ShortAddress, Choice> m_choices; //!< by destination
};

} // namespace

std::unique_ptr<RelayPolicy>
MakeRelayPolicy(Selection selection, UwbPhy& phy)
{
    if (selection == Selection::FIXED)
    {
        return std::make_unique<FixedPolicy>(phy);
    }
    if (selection == Selection::GENIE)
    {
        return std::make_unique<GeniePolicy>(phy);
    }
    return std::make_unique<MeasuredPolicy>(phy);
}

} // namespace ns3::uwb
