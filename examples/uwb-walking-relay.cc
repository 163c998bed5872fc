// SPDX-License-Identifier: GPL-2.0-or-later

// UDP round the corner of a corridor, past a relay that walks there.
//
//     ./coop-uwb example uwb-walking-relay --scheme=direct --mac=aloha --RngRun=2

#include "ns3/applications-module.h"
#include "ns3/core-module.h"
#include "ns3/flow-monitor-module.h"
#include "ns3/internet-module.h"
#include "ns3/mobility-module.h"
#include "ns3/uwb-helper.h"

using namespace ns3;

int
main(int argc, char* argv[])
{
    std::string scheme = "ipc";
    std::string mac = "tdma";
    CommandLine commandLine;
    commandLine.AddValue("scheme", "direct, isc, balanced-isc or ipc", scheme);
    commandLine.AddValue("mac", "tdma or aloha", mac);
    commandLine.Parse(argc, argv);

    NodeContainer ends(2);
    NodeContainer walker(1);
    MobilityHelper().Install(ends);
    ends.Get(1)->GetObject<MobilityModel>()->SetPosition({7, 7, 0});
    const auto path = CreateObject<WaypointMobilityModel>();
    path->AddWaypoint({Seconds(0), {1, 0, 0}});
    path->AddWaypoint({Seconds(4), {7, 0, 0}});
    walker.Get(0)->AggregateObject(path);

    uwb::UwbHelper uwb;
    uwb.Set("radio.scheme", scheme);
    uwb.Set("mac.type", mac);
    uwb.GetChannel()->AddSolidWall({-1, 1, 0}, {6, 1, 0}, "concrete");
    uwb.GetChannel()->AddSolidWall({6, 1, 0}, {6, 8, 0}, "concrete");
    uwb.GetChannel()->AddSolidWall({-1, -1, 0}, {8, -1, 0}, "brick");
    uwb.GetChannel()->AddSolidWall({8, -1, 0}, {8, 8, 0}, "brick");
    const NetDeviceContainer devices = uwb.Install(ends, walker);
    uwb.AssignStreams(devices, 0);

    // No answer comes until the walker nears the corner, and ARP would give up after four requests.
    Config::SetDefault("ns3::ArpCache::MaxRetries", UintegerValue(10));
    InternetStackHelper().InstallAll();
    const auto interfaces = Ipv4AddressHelper("10.0.0.0", "255.255.255.0").Assign(devices);
    const InetSocketAddress sink(interfaces.GetAddress(1), 9);
    PacketSinkHelper("ns3::UdpSocketFactory", sink).Install(ends.Get(1));
    OnOffHelper source("ns3::UdpSocketFactory", sink);
    source.SetConstantRate(DataRate("200kb/s"), 80);
    source.Install(ends.Get(0)).Stop(Seconds(8));

    FlowMonitorHelper monitor;
    monitor.InstallAll();
    Simulator::Stop(Seconds(9));
    Simulator::Run();
    for (const auto& [id, flow] : monitor.GetMonitor()->GetFlowStats())
    {
        std::cout << scheme << " delivered " << flow.rxPackets << " of " << flow.txPackets
                  << " packets\n";
    }
    Simulator::Destroy();
}
