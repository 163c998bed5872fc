// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-energy-model.h"

#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/simulator.h"
#include "ns3/uwb-attributes.h"

#include <algorithm>
#include <utility>

namespace ns3::uwb
{

NS_LOG_COMPONENT_DEFINE("UwbEnergyModel");
NS_OBJECT_ENSURE_REGISTERED(UwbEnergyModel);

const ParameterTable<EnergyConfig>&
EnergyConfig::GetParameters()
{
    using C = EnergyConfig;
    static const auto table =
        ParameterTable<C>()
            .Number("radio.tx_draw_mw", &C::txDrawMw, {0, 1e6, "mW"})
            .Help("What the radio takes from its supply while it sends or forwards.")
            .Number("radio.rx_draw_mw", &C::rxDrawMw, {0, 1e6, "mW"})
            .Help("What it takes while it receives, also as a relay.")
            .Number("radio.listen_draw_mw", &C::listenDrawMw, {0, 1e6, "mW"})
            .Help("What it takes while it listens for a preamble.")
            .Number("radio.wake_draw_mw", &C::wakeDrawMw, {0, 1e6, "mW"})
            .Help("What it takes while it wakes; auto is as while it listens.")
            .If(&Usage::sleeps, "no node sleeps")
            .Number("radio.sleep_draw_mw", &C::sleepDrawMw, {0, 1e6, "mW"})
            .Help("What it takes while it sleeps.")
            .If(&Usage::sleeps, "no node sleeps")
            .Number("radio.wake_us", &C::wakeUs, {0, 1e5, "us"})
            .Help("How long it takes to wake.")
            .If(&Usage::sleeps, "no node sleeps");
    return table;
}

TypeId
UwbEnergyModel::GetTypeId()
{
    static const TypeId tid = [] {
        TypeId type = TypeId("ns3::uwb::UwbEnergyModel")
                          .SetParent<DeviceEnergyModel>()
                          .SetGroupName("Uwb")
                          .AddConstructor<UwbEnergyModel>();
        AddParameterAttributes(type, &UwbEnergyModel::m_config);
        return type;
    }();
    return tid;
}

void
UwbEnergyModel::Attach(const Ptr<UwbPhy>& phy)
{
    phy->AggregateObject(this);
    m_phy = PeekPointer(phy);
    m_since = Simulator::Now();
    phy->SetMeter([this](UwbPhy::State after) { ChangeState(static_cast<int>(after)); });
}

void
UwbEnergyModel::DoDispose()
{
    m_watch.Cancel();
    m_source = nullptr;
    m_connected = false;
    DeviceEnergyModel::DoDispose();
}

void
UwbEnergyModel::ExpectSource()
{
    m_phy->SetBattery(ToTime(1e3 * m_config.wakeUs));
}

void
UwbEnergyModel::SetEnergySource(Ptr<EnergySource> source)
{
    NS_ABORT_MSG_IF(m_source, "a UWB radio takes one EnergySource");
    m_source = source;
    ExpectSource();
    // Not at once, since ns-3's helpers add a model to its source themselves, after this call.
    Simulator::ScheduleWithContext(m_phy->GetDevice()->GetNode()->GetId(),
                                   Time(),
                                   &UwbEnergyModel::Connect,
                                   this);
}

void
UwbEnergyModel::Connect()
{
    const auto models = m_source->FindDeviceEnergyModels(GetInstanceTypeId());
    if (std::count(models.Begin(), models.End(), Ptr<DeviceEnergyModel>(this)) == 0)
    {
        m_source->AppendDeviceEnergyModel(this);
    }
    m_source->UpdateEnergySource(); // or it would charge the radio for the time before
    m_connected = true;
    Watch();
}

double
UwbEnergyModel::GetPowerW(UwbPhy::State state) const
{
    switch (state)
    {
    case UwbPhy::State::IDLE:
    case UwbPhy::State::WAIT:
        return 1e-3 * m_config.listenDrawMw;
    case UwbPhy::State::WAKE:
        return 1e-3 * m_config.wakeDrawMw.value_or(m_config.listenDrawMw);
    case UwbPhy::State::SLEEP:
        return 1e-3 * m_config.sleepDrawMw;
    case UwbPhy::State::RX:
    case UwbPhy::State::RELAY:
        return 1e-3 * m_config.rxDrawMw;
    case UwbPhy::State::TX:
    case UwbPhy::State::FORWARD:
        return 1e-3 * m_config.txDrawMw;
    default:
        return 0;
    }
}

double
UwbEnergyModel::DoGetCurrentA() const
{
    const double volts = m_connected ? m_source->GetSupplyVoltage() : 0;
    return volts > 0 ? GetPowerW(m_state) / volts : 0;
}

double
UwbEnergyModel::GetWattSteps(const Time& now, const UwbPhy::Untold& untold) const
{
    const auto getSteps = [](const Time& time) { return static_cast<double>(time.GetTimeStep()); };
    return GetPowerW(m_state) * getSteps(now - m_since) +
           1e-3 * ((m_config.rxDrawMw - m_config.listenDrawMw) * getSteps(untold.rx - m_untold.rx) +
                   (m_config.txDrawMw - m_config.listenDrawMw) * getSteps(untold.tx - m_untold.tx));
}

double
UwbEnergyModel::GetTotalEnergyConsumption() const
{
    return (m_wattSteps + GetWattSteps(Simulator::Now(), m_phy->GetUntold())) /
           Seconds(1).GetDouble();
}

std::map<std::string, double>
UwbEnergyModel::ItemiseEnergyJ() const
{
    using State = UwbPhy::State;
    const auto spend = [this](State state, const Time& more = Time()) {
        const Time present = state == m_state ? Simulator::Now() - m_since : Time();
        return GetPowerW(state) *
               (m_times.at(static_cast<size_t>(state)) + present + more).GetSeconds();
    };
    // The PHY sends and takes some frames while it tells its listeners that it is idle.
    const UwbPhy::Untold untold = m_phy->GetUntold();
    return {{"sending", spend(State::TX, untold.tx)},
            {"receiving", spend(State::RX, untold.rx)},
            {"relaying", spend(State::RELAY) + spend(State::FORWARD)},
            {"listening", spend(State::IDLE, Time() - untold.tx - untold.rx) + spend(State::WAIT)},
            {"sleeping", spend(State::SLEEP) + spend(State::WAKE)}};
}

void
UwbEnergyModel::ChangeState(int newState)
{
    NS_LOG_FUNCTION(this << newState);
    if (m_connected)
    {
        m_source->UpdateEnergySource();
        if (m_state == UwbPhy::State::OFF)
        {
            WatchSoon();
        }
    }
    const Time now = Simulator::Now();
    const UwbPhy::Untold untold = m_phy->GetUntold();
    m_wattSteps += GetWattSteps(now, untold);
    m_times.at(static_cast<size_t>(m_state)) += now - m_since;
    m_untold = untold;
    m_since = now;
    m_state = static_cast<UwbPhy::State>(newState);
}

void
UwbEnergyModel::WatchSoon()
{
    if (m_connected && !std::exchange(m_watchDue, true))
    {
        Simulator::ScheduleWithContext(m_phy->GetDevice()->GetNode()->GetId(),
                                       Time(),
                                       &UwbEnergyModel::Watch,
                                       this);
    }
}

void
UwbEnergyModel::Watch()
{
    constexpr double MIN_S = 1e-6;
    constexpr double MAX_S = 1e6;
    constexpr double RESTART_S = 1e-3; //!< what an empty source must hold again at least
    if (!m_connected)
    {
        return;
    }
    const double maxW = 1e-3 * std::max({m_config.txDrawMw,
                                         m_config.rxDrawMw,
                                         m_config.listenDrawMw,
                                         m_config.wakeDrawMw.value_or(0),
                                         m_config.sleepDrawMw,
                                         1e-9});
    m_watchDue = true; // what the source tells when it is asked is taken in here
    const double leftJ = m_source->GetRemainingEnergy();
    m_watchDue = false;
    const double leftS = leftJ / maxW - MIN_S;
    if (m_empty)
    {
        // Such a source never counted as depleted, so it will not tell of its recharge.
        DoubleValue recharged(0);
        m_source->GetAttributeFailSafe("BasicEnergyHighBatteryThreshold", recharged);
        m_empty = leftS < RESTART_S || leftJ <= recharged.Get() * m_source->GetInitialEnergy();
    }
    else
    {
        m_empty = leftS < MIN_S;
    }
    m_phy->SetPowered(!m_empty && !m_depleted);
    m_watch.Cancel();
    if (m_state != UwbPhy::State::OFF)
    {
        m_watch =
            Simulator::Schedule(Seconds(std::min(leftS, MAX_S)), &UwbEnergyModel::Watch, this);
    }
}

void
UwbEnergyModel::HandleEnergyDepletion()
{
    NS_LOG_FUNCTION(this);
    // Some sources tell this, and their recharge, at every update.
    if (!std::exchange(m_depleted, true))
    {
        WatchSoon();
    }
}

void
UwbEnergyModel::HandleEnergyRecharged()
{
    if (std::exchange(m_depleted, false) || m_empty)
    {
        WatchSoon();
    }
}

void
UwbEnergyModel::HandleEnergyChanged()
{
    // Watch() looks early enough for this radio's own draw, and the source tells when others empty
    // it.
    if (m_empty)
    {
        WatchSoon();
    }
}

} // namespace ns3::uwb
