// SPDX-License-Identifier: GPL-2.0-or-later

// A relay selection policy of your own: the relay whose weaker hop is strongest, if that beats the
// direct link. It also shows a battery and a pcap trace.
//
//     ./coop-uwb example uwb-own-policy --pcap

#include "ns3/applications-module.h"
#include "ns3/basic-energy-source-helper.h"
#include "ns3/core-module.h"
#include "ns3/internet-module.h"
#include "ns3/mobility-module.h"
#include "ns3/uwb-helper.h"

using namespace ns3;

class MaxMinPolicy : public uwb::RelayPolicy
{
  public:
    uwb::Relays Select(const uwb::RelayQuery& query) override
    {
        uwb::Relays best;
        double bestHz = query.directHz;
        for (const uwb::Candidate& candidate : query.candidates)
        {
            if (const double weakerHz = std::min(candidate.toRelayHz, candidate.fromRelayHz);
                weakerHz > bestHz)
            {
                best = {candidate.relay};
                bestHz = weakerHz;
            }
        }
        return best;
    }
}; // class MaxMinPolicy

static void
PrintRelays(uwb::ShortAddress /* destination */, const uwb::Relays& chosen)
{
    std::cout << Simulator::Now().GetSeconds()
              << " s: " << (chosen.empty() ? "direct" : "relay " + std::to_string(chosen[0]))
              << '\n';
}

int
main(int argc, char* argv[])
{
    bool pcap = false;
    CommandLine commandLine;
    commandLine.AddValue("pcap", "Write own-policy-*.pcap", pcap);
    commandLine.Parse(argc, argv);

    NodeContainer ends(2);
    NodeContainer relays(2);
    MobilityHelper().InstallAll();
    ends.Get(1)->GetObject<MobilityModel>()->SetPosition({7, 7, 0});
    relays.Get(0)->GetObject<MobilityModel>()->SetPosition({7, 0, 0});
    relays.Get(1)->GetObject<MobilityModel>()->SetPosition({13, -1, 0});

    uwb::UwbHelper uwb;
    uwb.Set("radio.scheme", "ipc");
    uwb.SetRelayPolicy([] { return std::make_shared<MaxMinPolicy>(); });
    uwb.GetChannel()->AddWall({-1, 1, 0}, {6, 1, 0}, 3);
    uwb.GetChannel()->AddWall({6, 1, 0}, {6, 8, 0}, 3);
    const NetDeviceContainer devices = uwb.Install(ends, relays);
    uwb.AssignStreams(devices, 0);
    if (pcap)
    {
        uwb.EnablePcapAll("own-policy");
    }

    // The relay at the corner runs out after some 2.5 s.
    BasicEnergySourceHelper battery;
    battery.Set("BasicEnergySourceInitialEnergyJ", DoubleValue(1));
    uwb::UwbHelper::GetPhy(devices.Get(2))
        ->GetObject<uwb::UwbEnergyModel>()
        ->SetEnergySource(battery.Install(relays.Get(0)).Get(0));
    Config::ConnectWithoutContext(
        "/NodeList/0/DeviceList/0/Phy/$ns3::uwb::UwbCooperation/RelaysChanged",
        MakeCallback(&PrintRelays));

    InternetStackHelper().InstallAll();
    const InetSocketAddress address(
        Ipv4AddressHelper("10.0.0.0", "255.255.255.0").Assign(devices).GetAddress(1),
        9);
    const auto sink = PacketSinkHelper("ns3::UdpSocketFactory", address).Install(ends.Get(1));
    OnOffHelper source("ns3::UdpSocketFactory", address);
    source.SetConstantRate(DataRate("80kb/s"), 100);
    source.Install(ends.Get(0));

    Simulator::Stop(Seconds(5));
    Simulator::Run();
    std::cout << "delivered " << DynamicCast<PacketSink>(sink.Get(0))->GetTotalRx() / 100
              << " of 499 packets\n";
    Simulator::Destroy();
}
