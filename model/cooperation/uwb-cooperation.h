// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_COOPERATION_H
#define UWB_COOPERATION_H

#include "uwb-neighbour-table.h"
#include "uwb-selection.h"

#include "ns3/uwb-phy.h"
#include "ns3/uwb-relay-chooser.h"

namespace ns3::uwb
{

/** The sublayer's parameters. GetParameters() explains each member. */
struct CooperationConfig
{
    Selection selection = Selection::MEASURED;
    double helloIntervalS = 0.1;
    Rate broadcastRate = Rate::CONTROL;

    /** \param ownPolicy whether the user's chooses \return whether any choice goes by what was
     * heard */
    bool NeedsHellos(const Radio& radio, bool ownPolicy) const;

    /** \return the declarations of the members */
    static const ParameterTable<CooperationConfig>& GetParameters();
};

/**
 * \ingroup uwb
 * \brief The sublayer between any MAC and the PHY, which gives each frame its relays and its rate.
 *
 * It is aggregated to its UwbPhy. Where a choice needs what neighbours have heard, it also sends
 * hellos, at moments that the MAC finds for them.
 */
class UwbCooperation : public Object
{
  public:
    /** The signature of the trace source RelaysChanged. */
    using RelaysTracedCallback = void (*)(ShortAddress destination, const Relays& relays);

    /** \return the TypeId */
    static TypeId GetTypeId();

    UwbCooperation();
    ~UwbCooperation() override;

    /** \param stream the first stream to use \return how many it took */
    int64_t AssignStreams(int64_t stream);

    /** Has a policy choose this device's relays, in place of the attribute Selection. */
    void SetPolicy(std::shared_ptr<RelayPolicy> policy);

    /** \name For the module's own layers */
    /** @{ */

    /** What the sublayer tells the MAC. Only `received` must be set. */
    struct Listener
    {
        std::function<void(Ptr<Packet> packet, const FrameHeader& header)> received;
        std::function<void(UwbPhy::State before)> becameIdle{};
        std::function<void()> helloIsDue{};
        decltype(UwbPhy::Listener::sensed) sensed{};       //!< as there
        decltype(UwbPhy::Listener::overheard) overheard{}; //!< likewise
    };

    /** Sets all parameters. */
    void Configure(const CooperationConfig& config);

    /** Goes on top of a PHY. */
    void Attach(const Ptr<UwbPhy>& phy);

    /** Sets the MAC. */
    void SetListener(Listener listener);

    /** \return the PHY */
    UwbPhy& GetPhy() const
    {
        return *m_phy;
    }

    /** \return where a frame for a MAC address goes; nothing if no other device of the piconet has
     * it */
    std::optional<ShortAddress> Resolve(const Mac48Address& address) const;

    /** \return why a packet cannot go to what Resolve() gave, if it cannot */
    std::optional<LossReason> Refuse(const std::optional<ShortAddress>& destination) const;

    /** Chooses a frame's relays and rate. \return its header \throw InputError if a policy's choice
     * is impossible */
    FrameHeader Prepare(ShortAddress destination, FrameUse use, size_t bytes);

    /** \return the header that Prepare() would give if it kept its last choice */
    FrameHeader Recall(ShortAddress destination, FrameUse use) const;

    /** \return the relays of the last data frame to each destination that has some */
    std::map<ShortAddress, Relays> GetChosenRelays() const;

    /** Starts a MAC's frame. \return as UwbPhy::Send() */
    Time Send(const Ptr<const Packet>& packet, const FrameHeader& header);

    /** \return the time that a frame takes under a header */
    Time GetAirtime(size_t bytes, const FrameHeader& header) const;

    /** \return the same at the control rate */
    Time GetControlAirtime(size_t bytes) const;

    /** \return the mean time between hellos; zero if there are none */
    Time GetHelloInterval() const;

    /** Sets how long the MAC may keep a neighbour's hello back, so that it is not forgotten
     * meanwhile. */
    void SetLongestWait(const Time& wait);

    /** \return the least airtime of the hello that is due; zero if none is */
    Time GetDueHelloAirtime() const;

    /** Starts the hello that is due, with the reports that fit a time. \return as UwbPhy::Send() */
    Time SendHello(const Time& room = Time::Max());

    /** @} */

  private:
    void DoInitialize() override;
    void DoDispose() override;
    void Reconfigure();
    /** \return whether any choice goes by what was heard */
    bool Measures() const;
    /** Starts the hellos' timer, which stops whenever nothing needs them. */
    void StartHellos();
    void OnHelloTimer();
    void Hear(const FrameHeader& header, double cn0Hz, double captured);
    void Receive(const Ptr<Packet>& packet, const FrameHeader& header);
    Hello MakeHello(size_t reports) const;
    void Choose(ShortAddress destination, size_t bytes);
    void CheckChoice(const Relays& relays, const RelayQuery& query) const;

    CooperationConfig m_config;
    Time m_helloInterval;
    UwbPhy* m_phy = nullptr; //!< in the same aggregate
    Listener m_listener;
    NeighbourTable m_table;
    std::shared_ptr<RelayPolicy> m_userPolicy;
    std::unique_ptr<RelayPolicy> m_ownPolicy;
    std::unique_ptr<RelayChooser> m_rates;
    std::shared_ptr<const Radio> m_chosenRadio; //!< what those two were made for
    std::map<ShortAddress, std::pair<Relays, int>>
        m_choices; //!< relays and slowdown, by destination
    Ptr<UniformRandomVariable> m_jitter;
    EventId m_helloTimer;
    bool m_started = false;
    bool m_helloDue = false;
    Time m_activeUntil;
    TracedCallback<ShortAddress, const Relays&> m_relaysTrace;
};

} // namespace ns3::uwb

#endif // UWB_COOPERATION_H
