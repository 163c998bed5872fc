// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_CHANNEL_H
#define UWB_CHANNEL_H

#include "uwb-air-frame.h"

#include "ns3/channel.h"
#include "ns3/mac48-address.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/vector.h"

#include <deque>
#include <map>
#include <unordered_map>

namespace ns3::uwb
{

class UwbPhy;

/**
 * \brief The air that UWB devices share.
 *
 * The rays and the shadowing between two devices are a function of the seed, the run, this
 * channel's stream and their two positions. The channel also keeps every recent emission, so that a
 * frame's verdict can take in all that overlapped it.
 */
class UwbChannel : public Channel
{
  public:
    /** \return the TypeId */
    static TypeId GetTypeId();

    UwbChannel();
    ~UwbChannel() override;

    /**
     * Adds a wall from floor to ceiling. A link that crosses it has no line of sight. Where walls
     * lie on each other, they count once.
     *
     * \param from one end; z is ignored
     * \param to the other end
     * \param lossDb what a link loses in it; without one, the link takes a steeper path loss
     * exponent instead
     */
    void AddWall(const Vector& from, const Vector& to, std::optional<double> lossDb = {});

    /** \param stream the first stream to use \return how many it took */
    int64_t AssignStreams(int64_t stream);

    std::size_t GetNDevices() const override;
    Ptr<NetDevice> GetDevice(std::size_t i) const override;

    /** \name For the module's own layers */
    /** @{ */

    /** Connects a PHY. \return its address \throw InputError if it is another kind of radio */
    ShortAddress Add(const Ptr<UwbPhy>& phy);

    /** Sets the simulator's time that traces and policies take as 0: the end of a warm-up. */
    void SetTimeOrigin(const Time& origin);

    /** \return the time since then */
    Time GetTime() const;

    /** \return all PHYs, by address */
    const std::vector<Ptr<UwbPhy>>& GetPhys() const;

    /** \return the PHYs of a piconet, by rising address */
    const std::vector<UwbPhy*>& GetPiconet(int piconet);

    /** Notes that a PHY has changed its piconet, its radio or its link budget. */
    void NoteChange();

    /** \return the address of the PHY whose device has this one, as association would tell */
    std::optional<ShortAddress> Resolve(const Mac48Address& address);

    /** \throw InputError if a radio cannot work on this channel */
    void Check(const Radio& radio) const;

    /** \return the hop between two PHYs where they are now */
    Hop GetHop(ShortAddress from, ShortAddress to);

    /** \return likewise the hops from one to several */
    std::vector<Hop> GetHops(ShortAddress from, const std::vector<ShortAddress>& to);

    /** \return the hops of a frame, directly and through each relay, with ranges as they would be
     * measured now */
    Route GetRoute(const FrameHeader& header);

    /** Puts one node's parts of a frame on the air. \param role 0 for its source, k for the k-th
     * relay */
    void Emit(const std::shared_ptr<const AirFrame>& frame, size_t role);

    /** Ends all that a PHY sends. */
    void Silence(ShortAddress sender);

    /**
     * \param frame the one that is listened to
     * \param listener the PHY that listens
     * \param flightNs the time that the frame takes to it
     * \param spanNs the part of the frame
     * \param withPulses whether they can be completed with their pulses and rays, until the next
     * emission \return the other frames' emissions in that part, timed from the frame's arrival, as
     * listener
     * 0
     */
    std::vector<Interferer> GetInterferers(const AirFrame& frame,
                                           ShortAddress listener,
                                           double flightNs,
                                           const std::pair<double, double>& spanNs,
                                           bool withPulses);

    /** @} */

  private:
    /** One node's share of a frame. */
    struct Signal
    {
        std::shared_ptr<const AirFrame> frame;
        size_t role;
        ShortAddress sender;
        Time end;
        Point position;            //!< of the sender, when it started
        std::vector<bool> faint{}; //!< by address, whether a PHY has met it and cannot notice it
        boost::container::flat_map<ShortAddress, Hop> hops{}; //!< to the others who have met it
    };

    void DoDispose() override;
    void Forget();
    void SetLossModel(Ptr<PropagationLossModel> model);
    Ptr<PropagationLossModel> GetLossModel() const;
    const std::shared_ptr<Environment>& GetEnvironment();

    /** A PHY where it is now; a mobility model is slow to ask. */
    struct End
    {
        ShortAddress address = 0;
        AntennaArray antennas{};
        Time moved{}; //!< when it was first seen there
    };

    using Links =
        std::unordered_map<uint32_t, std::shared_ptr<const Link>>; //!< by pair of addresses

    const End& Locate(ShortAddress address);
    Hop GetHop(const End& start, const End& end);
    /** \return the level that one PHY has from another over a path */
    double GetLevelHz(UwbPhy& sender, const UwbPhy& receiver, const Path& path);
    /** \return the hop by which a signal disturbs a PHY, until the next call; null if too faint */
    const Hop* Meet(Signal& signal, ShortAddress listener, std::optional<Point>& position);

    ChannelConfig m_config;
    DualSlope m_slope;
    std::vector<Wall> m_walls;
    Ptr<PropagationLossModel> m_lossModel;
    int64_t m_stream = -1;
    std::shared_ptr<Environment> m_environment;
    Links m_links;   //!< between devices that stand still
    Links m_passing; //!< the others, which hold for one instant
    Time m_instant;
    std::vector<End> m_ends;
    std::vector<Ptr<UwbPhy>> m_phys;
    std::map<int, std::vector<UwbPhy*>> m_piconets; //!< empty until it is needed
    std::map<Mac48Address, ShortAddress> m_addresses;
    std::deque<Signal> m_signals;
    Time m_longestFrame;
    Time m_origin;
};

} // namespace ns3::uwb

#endif // UWB_CHANNEL_H
