// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_ENERGY_MODEL_H
#define UWB_ENERGY_MODEL_H

#include "uwb-phy.h"

#include "ns3/device-energy-model.h"
#include "ns3/energy-source.h"

namespace ns3::uwb
{

using namespace energy;

/** What a radio draws from its supply. GetParameters() explains each member. */
struct EnergyConfig
{
    double txDrawMw = 200;
    double rxDrawMw = 400;
    double listenDrawMw = 350;
    std::optional<double> wakeDrawMw;
    double sleepDrawMw = 0.01;
    double wakeUs = 100;

    /** \return the declarations of the members */
    static const ParameterTable<EnergyConfig>& GetParameters();
};

/**
 * \ingroup uwb
 * \brief Counts the energy of a UwbPhy, to which it is aggregated, by the time in each state.
 *
 * Without an EnergySource the radio runs from the mains. With one, it goes off when that is empty
 * or says that it is depleted, and comes on again when it is recharged, unless it is switched off.
 */
class UwbEnergyModel : public DeviceEnergyModel
{
  public:
    /** \return the TypeId */
    static TypeId GetTypeId();

    /** Goes on a PHY. For the module's own layers. */
    void Attach(const Ptr<UwbPhy>& phy);

    /** Sets all parameters, for the module's own layers. */
    void Configure(const EnergyConfig& config)
    {
        m_config = config;
    }

    /** Lets the radio sleep as if it had its source already, for the module's own layers. */
    void ExpectSource();

    /** Draws from a source from now on, and joins that source's models unless the caller adds it.
     */
    void SetEnergySource(Ptr<EnergySource> source) override;

    /** \return the joules that the radio has used until now */
    double GetTotalEnergyConsumption() const override;

    /** \return the same by what the radio did, for the module's own layers: "sending",
     * "receiving", "relaying", "listening", and "sleeping" with waking */
    std::map<std::string, double> ItemiseEnergyJ() const;

    void ChangeState(int newState) override;
    void HandleEnergyDepletion() override;
    void HandleEnergyRecharged() override;
    void HandleEnergyChanged() override;

  private:
    void DoDispose() override;
    void Connect();
    double DoGetCurrentA() const override;
    double GetPowerW(UwbPhy::State state) const;

    /** \return the energy since the last change of state */
    double GetWattSteps(const Time& now, const UwbPhy::Untold& untold) const;

    /** Has Watch() run when the source's or the PHY's present step is over. */
    void WatchSoon();

    /** Cuts or restores the radio's power, and looks again before the source can be empty. */
    void Watch();

    EnergyConfig m_config;
    UwbPhy* m_phy = nullptr; //!< in the same aggregate
    Ptr<EnergySource> m_source;
    bool m_connected = false; //!< whether it draws from that source yet
    bool m_depleted = false;  //!< as the source has said
    bool m_empty = false;     //!< as Watch() found, before the source would say so
    bool m_watchDue = false;
    UwbPhy::State m_state = UwbPhy::State::IDLE;
    Time m_since;
    UwbPhy::Untold m_untold; //!< the PHY's, by then
    double m_wattSteps =
        0; //!< the energy until then, by the clock's steps, which need no conversion
    std::array<Time, static_cast<size_t>(UwbPhy::State::WAKE) + 1> m_times; //!< by state, likewise
    EventId m_watch;
};

} // namespace ns3::uwb

#endif // UWB_ENERGY_MODEL_H
