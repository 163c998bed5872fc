// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-energy-model.h"

#include "uwb-attributes.h"

#include "ns3/simulator.h"

namespace ns3::uwb
{

NS_OBJECT_ENSURE_REGISTERED(UwbEnergyModel);

const ParameterTable<EnergyConfig>&
EnergyConfig::GetParameters()
{
    using C = EnergyConfig;
    static const auto table =
        ParameterTable<C>()
            .Number("radio.tx_draw_mw",
                    &C::txDrawMw,
                    {0, 1e6, "mW"},
                    "What the radio takes from its supply while it sends or forwards.")
            .Number("radio.rx_draw_mw",
                    &C::rxDrawMw,
                    {0, 1e6, "mW"},
                    "What it takes while it receives, also as a relay.")
            .Number("radio.listen_draw_mw",
                    &C::listenDrawMw,
                    {0, 1e6, "mW"},
                    "What it takes at all other times, when it listens for a preamble.");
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
    phy->TraceConnectWithoutContext(
        "State",
        MakeHook<UwbPhy::State, UwbPhy::State>(
            [this](UwbPhy::State, UwbPhy::State after) { ChangeState(static_cast<int>(after)); }));
}

void
UwbEnergyModel::DoDispose()
{
    m_watch.Cancel();
    m_source = nullptr;
    DeviceEnergyModel::DoDispose();
}

void
UwbEnergyModel::SetEnergySource(Ptr<EnergySource> source)
{
    NS_ABORT_MSG_IF(m_source, "a UWB radio takes one EnergySource");
    m_source = source;
    source->AppendDeviceEnergyModel(this);
    Simulator::ScheduleWithContext(m_phy->GetDevice()->GetNode()->GetId(),
                                   Time(),
                                   &UwbEnergyModel::Watch,
                                   this);
}

double
UwbEnergyModel::GetPowerW() const
{
    switch (m_state)
    {
    case UwbPhy::State::IDLE:
        return 1e-3 * m_config.listenDrawMw;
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
    return m_source ? GetPowerW() / m_source->GetSupplyVoltage() : 0;
}

double
UwbEnergyModel::GetTotalEnergyConsumption() const
{
    return (m_wattSteps + GetPowerW() * (Simulator::Now() - m_since).GetDouble()) /
           Seconds(1).GetDouble();
}

void
UwbEnergyModel::ChangeState(int newState)
{
    if (m_source)
    {
        m_source->UpdateEnergySource();
    }
    const Time now = Simulator::Now();
    m_wattSteps += GetPowerW() * static_cast<double>((now - m_since).GetTimeStep());
    m_since = now;
    m_state = static_cast<UwbPhy::State>(newState);
}

void
UwbEnergyModel::Watch()
{
    constexpr double LEAST_S = 1e-6;
    constexpr double MOST_S = 1e6;
    const double mostW =
        1e-3 * std::max({m_config.txDrawMw, m_config.rxDrawMw, m_config.listenDrawMw, 1e-9});
    const double leftS = m_source->GetRemainingEnergy() / mostW - LEAST_S;
    if (leftS < LEAST_S)
    {
        m_phy->SwitchOff();
    }
    else if (m_state != UwbPhy::State::OFF)
    {
        m_watch =
            Simulator::Schedule(Seconds(std::min(leftS, MOST_S)), &UwbEnergyModel::Watch, this);
    }
}

void
UwbEnergyModel::HandleEnergyDepletion()
{
    // Not at once, since the source tells this in the middle of the PHY's change of state.
    Simulator::ScheduleWithContext(m_phy->GetDevice()->GetNode()->GetId(),
                                   Time(),
                                   &UwbPhy::SwitchOff,
                                   m_phy);
}

void
UwbEnergyModel::HandleEnergyRecharged()
{
    Simulator::ScheduleWithContext(m_phy->GetDevice()->GetNode()->GetId(),
                                   Time(),
                                   &UwbEnergyModel::Revive,
                                   this);
}

void
UwbEnergyModel::Revive()
{
    m_phy->SwitchOn();
    m_watch.Cancel();
    Watch();
}

void
UwbEnergyModel::HandleEnergyChanged()
{
    // Watch() looks early enough for this radio's own draw, and the source tells when others empty
    // it.
}

} // namespace ns3::uwb
