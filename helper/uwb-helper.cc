// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-helper.h"

#include "uwb-network-config.h"
#include "uwb-trace-file.h"
#include "uwb-tracing.h"

#include "ns3/boolean.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"
#include "ns3/uwb-aloha-adapter.h"
#include "ns3/uwb-lr-wpan.h"
#include "ns3/uwb-tdma-net-device.h"

#include <algorithm>

namespace ns3::uwb
{

namespace
{

constexpr int64_t STREAMS_PER_DEVICE = 8; //!< with some spare, so that a release can add one

bool
Has(const TypeId& type, const std::string& attribute)
{
    TypeId::AttributeInformation information;
    return type.LookupAttributeByName(attribute, &information);
}

/** \return the PHY under a device; null if it has none */
Ptr<UwbPhy>
FindPhy(const Ptr<NetDevice>& device)
{
    PointerValue pointer;
    return device->GetAttributeFailSafe("Phy", pointer) && pointer.GetObject()
               ? pointer.GetObject()->GetObject<UwbPhy>()
               : nullptr;
}

} // namespace

UwbHelper::UwbHelper()
    : m_channel(CreateObject<UwbChannel>()),
      m_mac(MacConfig().type)
{
    m_phy.SetTypeId(UwbPhy::GetTypeId());
    m_cooperation.SetTypeId(UwbCooperation::GetTypeId());
    m_tdma.SetTypeId(UwbTdmaMac::GetTypeId());
    m_energy.SetTypeId(UwbEnergyModel::GetTypeId());
}

void
UwbHelper::Set(const std::string& key, const std::string& value)
{
    static const std::vector<Parameter> parameters = [] {
        std::vector<Parameter> all;
        NetworkConfig::GetParameters().List(all);
        RoleConfig::GetParameters().List(all);
        return all;
    }();
    const auto parameter = std::find_if(parameters.begin(),
                                        parameters.end(),
                                        [&](const Parameter& p) { return p.key == key; });
    if (parameter == parameters.end())
    {
        throw InputError(DescribeUnknown("key", key, GetKeys(parameters)));
    }
    parameter->Check(value);

    const std::string attribute = parameter->GetAttribute();
    if (MacConfig mac; key == "mac.type" && MacConfig::GetParameters().Set(mac, key, value))
    {
        m_mac = mac.type;
    }
    else if (Has(UwbChannel::GetTypeId(), attribute))
    {
        m_channel->SetAttribute(attribute, StringValue(value));
    }
    for (ObjectFactory* factory : {&m_phy, &m_cooperation, &m_tdma, &m_energy})
    {
        if (Has(factory->GetTypeId(), attribute))
        {
            factory->Set(attribute, StringValue(value));
        }
    }
}

void
UwbHelper::Set(const std::string& key, double value)
{
    Set(key, FormatNumber(value));
}

void
UwbHelper::SetRelayPolicy(std::function<std::shared_ptr<RelayPolicy>()> make)
{
    m_makePolicy = std::move(make);
}

Ptr<UwbChannel>
UwbHelper::GetChannel() const
{
    return m_channel;
}

NetDeviceContainer
UwbHelper::Install(const NodeContainer& nodes, const NodeContainer& relays) const
{
    NetDeviceContainer devices;
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        // A node in both containers gets one device, as a relay.
        if (std::find(relays.Begin(), relays.End(), *node) == relays.End())
        {
            devices.Add(InstallOne(*node, false));
        }
    }
    for (auto node = relays.Begin(); node != relays.End(); ++node)
    {
        devices.Add(InstallOne(*node, true));
    }
    return devices;
}

Ptr<NetDevice>
UwbHelper::InstallOne(const Ptr<Node>& node, bool relay) const
{
    const auto phy = m_phy.Create<UwbPhy>();
    phy->GetRadio(); // an impossible combination fails here, not in the middle of a run
    if (relay)
    {
        phy->SetAttribute("Relay", BooleanValue(true));
    }
    const auto cooperation = m_cooperation.Create<UwbCooperation>();
    cooperation->Attach(phy);
    if (m_makePolicy)
    {
        cooperation->SetPolicy(m_makePolicy());
    }
    m_energy.Create<UwbEnergyModel>()->Attach(phy);
    Ptr<NetDevice> device = InstallMac(node, cooperation);
    Simulator::ScheduleWithContext(node->GetId(), Time(), &UwbPhy::Initialize, phy);
    return device;
}

Ptr<NetDevice>
UwbHelper::InstallMac(const Ptr<Node>& node, const Ptr<UwbCooperation>& cooperation) const
{
    UwbPhy& phy = cooperation->GetPhy();
    const auto mac = m_tdma.Create<UwbTdmaMac>();
    const auto get = [&](const char* attribute) {
        UintegerValue value;
        mac->GetAttribute(attribute, value);
        return value.Get();
    };
    Ptr<NetDevice> device;
    if (m_mac == "lr-wpan")
    {
        const auto radio = phy.GetRadio();
        phy.SetAttribute(
            "ControlPulses",
            UintegerValue(FitLrWpanControlPulses(radio->GetConfig(), radio->GetFraming())));
        return InstallLrWpan(node, cooperation, m_channel, get("QueuePackets"), get("Retries"));
    }
    if (m_mac == "tdma")
    {
        const auto tdma = CreateObject<UwbTdmaNetDevice>();
        phy.Attach(tdma, m_channel);
        tdma->Attach(mac, cooperation);
        device = tdma;
    }
    else
    {
        const auto aloha = CreateObject<AlohaNoackNetDevice>();
        phy.Attach(aloha, m_channel);
        CreateObject<UwbAlohaAdapter>()->Attach(aloha, cooperation, get("QueuePackets"));
        device = aloha;
    }
    device->SetAddress(Mac48Address::Allocate());
    node->AddDevice(device);
    return device;
}

int64_t
UwbHelper::AssignStreams(const NetDeviceContainer& devices, int64_t stream) const
{
    int64_t next = stream + m_channel->AssignStreams(stream);
    for (auto device = devices.Begin(); device != devices.End(); ++device)
    {
        next += AssignStreams(*device, next);
    }
    return next - stream;
}

int64_t
UwbHelper::AssignStreams(const Ptr<NetDevice>& device, int64_t stream)
{
    const Ptr<UwbPhy> phy = GetPhy(device);
    stream += phy->AssignStreams(stream);
    stream += phy->GetObject<UwbCooperation>()->AssignStreams(stream);
    if (const auto tdma = DynamicCast<UwbTdmaNetDevice>(device))
    {
        tdma->GetMac()->AssignStreams(stream);
    }
    else if (const auto aloha = phy->GetObject<UwbAlohaAdapter>())
    {
        aloha->AssignStreams(stream);
    }
    else
    {
        AssignLrWpanStreams(*phy, stream);
    }
    return STREAMS_PER_DEVICE;
}

Ptr<UwbPhy>
UwbHelper::GetPhy(const Ptr<NetDevice>& device)
{
    const Ptr<UwbPhy> phy = FindPhy(device);
    NS_ABORT_MSG_IF(!phy, "the device was not installed by a UwbHelper");
    return phy;
}

void
UwbHelper::EnablePcapInternal(std::string prefix,
                              Ptr<NetDevice> device,
                              bool /* promiscuous */,
                              bool explicitFilename)
{
    if (const Ptr<UwbPhy> phy = FindPhy(device))
    {
        TracePcap(phy,
                  explicitFilename ? prefix : PcapHelper().GetFilenameFromDevice(prefix, device));
    }
}

void
UwbHelper::EnableAsciiInternal(Ptr<OutputStreamWrapper> stream,
                               std::string prefix,
                               Ptr<NetDevice> device,
                               bool explicitFilename)
{
    const Ptr<UwbPhy> phy = FindPhy(device);
    if (phy && stream)
    {
        TraceAscii(phy, [stream](const std::string& line) { *stream->GetStream() << line; });
    }
    else if (phy)
    {
        const Ptr<TraceFile> file = TraceFile::Open(
            explicitFilename ? prefix : AsciiTraceHelper().GetFilenameFromDevice(prefix, device));
        TraceAscii(phy, [file](const std::string& line) { file->Write(line); });
    }
}

} // namespace ns3::uwb
