// SPDX-License-Identifier: GPL-2.0-or-later

// A TCP download over IPv6 through a wall, helped by up to two of a wandering crowd. It sets
// parameters through attributes, and prints each change of relays.
//
//     ./coop-uwb example uwb-crowd --people=12 --ns3::uwb::UwbPhy::Fingers=10

#include "ns3/applications-module.h"
#include "ns3/core-module.h"
#include "ns3/internet-module.h"
#include "ns3/mobility-module.h"
#include "ns3/uwb-helper.h"

using namespace ns3;

namespace
{
void
PrintRelays(uwb::ShortAddress /* destination */, const uwb::Relays& relays)
{
    std::cout << Simulator::Now().As(Time::S) << " relays:";
    for (const uwb::ShortAddress relay : relays)
    {
        std::cout << ' ' << relay;
    }
    std::cout << (relays.empty() ? " none\n" : "\n");
}
} // namespace

int
main(int argc, char* argv[])
{
    Config::SetDefault("ns3::uwb::UwbPhy::Scheme", StringValue("ipc"));
    Config::SetDefault("ns3::uwb::UwbPhy::Relays", UintegerValue(2));
    Config::SetDefault("ns3::uwb::UwbPhy::Rake", StringValue("selective"));
    uint32_t people = 8;
    CommandLine commandLine;
    commandLine.AddValue("people", "The size of the crowd", people);
    commandLine.Parse(argc, argv);

    NodeContainer ends(2);
    NodeContainer crowd(people);
    MobilityHelper mobility;
    mobility.Install(ends);
    ends.Get(1)->GetObject<MobilityModel>()->SetPosition({9, 0, 0});
    mobility.SetPositionAllocator("ns3::UniformDiscPositionAllocator",
                                  "X",
                                  DoubleValue(4.5),
                                  "rho",
                                  DoubleValue(3));
    mobility.SetMobilityModel("ns3::RandomDirection2dMobilityModel",
                              "Bounds",
                              RectangleValue({0, 9, -3, 3}));
    mobility.Install(crowd);

    uwb::UwbHelper uwb;
    uwb.GetChannel()->AddWall({4.5, -1, 0}, {4.5, 1, 0}, 6);
    const NetDeviceContainer devices = uwb.Install(ends, crowd);
    uwb.AssignStreams(devices, 0);
    Config::ConnectWithoutContext(
        "/NodeList/0/DeviceList/0/Phy/$ns3::uwb::UwbCooperation/RelaysChanged",
        MakeCallback(&PrintRelays));

    InternetStackHelper().Install(ends);
    const auto interfaces = Ipv6AddressHelper().Assign({devices.Get(0), devices.Get(1)});
    const Inet6SocketAddress address(interfaces.GetAddress(1, 1), 80);
    const auto sink = PacketSinkHelper("ns3::TcpSocketFactory", address).Install(ends.Get(1));
    BulkSendHelper("ns3::TcpSocketFactory", address).Install(ends.Get(0)).Start(Seconds(2));

    Simulator::Stop(Seconds(7));
    Simulator::Run();
    std::cout << "downloaded " << DynamicCast<PacketSink>(sink.Get(0))->GetTotalRx() << " bytes\n";
    Simulator::Destroy();
}
