// SPDX-License-Identifier: GPL-2.0-or-later

// A relay on a rail between a camera and a receiver that moves away, steered by a controller of
// your own.
//
//     ./coop-uwb example uwb-own-controller --steering=parked

#include "ns3/applications-module.h"
#include "ns3/core-module.h"
#include "ns3/internet-module.h"
#include "ns3/mobility-module.h"
#include "ns3/uwb-helper.h"

using namespace ns3;

/** Moves along the x axis until its two ranges are equal. */
class RailController : public uwb::MotionController
{
  public:
    std::optional<uwb::Point> Steer(const uwb::MotionQuery& query) override
    {
        for (const uwb::RangeMeasurement& range : query.ranges)
        {
            m_rangesM[range.neighbour] = range.rangeM;
        }
        const double aheadM = m_rangesM[query.mission.destination];
        const double behindM = m_rangesM[query.mission.source];
        return uwb::Point{query.position[0] + (aheadM - behindM) / 4, 0, 0};
    }

  private:
    std::map<uwb::ShortAddress, double> m_rangesM;
}; // class RailController

int
main(int argc, char* argv[])
{
    std::string steering = "rail";
    CommandLine commandLine;
    commandLine.AddValue("steering", "rail, built-in or parked", steering);
    commandLine.Parse(argc, argv);

    NodeContainer ends(2);
    NodeContainer robot(1);
    MobilityHelper mobility;
    mobility.SetMobilityModel("ns3::ConstantVelocityMobilityModel");
    mobility.InstallAll();
    robot.Get(0)->GetObject<MobilityModel>()->SetPosition({1, 0, 0});
    const auto receiver = ends.Get(1)->GetObject<ConstantVelocityMobilityModel>();
    receiver->SetPosition({6, 0, 0});
    receiver->SetVelocity({0.5, 0, 0});

    uwb::UwbHelper uwb;
    uwb.Set("radio.scheme", "decode-forward");
    uwb.Set("channel.los_exponent", 3);
    const NetDeviceContainer devices = uwb.Install(ends, robot);
    uwb.AssignStreams(devices, 0);

    uwb::FollowOptions options;
    options.speedMps = 1.5;
    if (steering == "rail")
    {
        options.makeController = [] { return std::make_shared<RailController>(); };
    }
    if (steering != "parked")
    {
        uwb.Follow(devices.Get(2), devices.Get(0), devices.Get(1), options);
    }

    InternetStackHelper().InstallAll();
    const auto interfaces = Ipv4AddressHelper("10.0.0.0", "255.255.255.0").Assign(devices);
    const InetSocketAddress address(interfaces.GetAddress(1), 9);
    const auto sink = PacketSinkHelper("ns3::UdpSocketFactory", address).Install(ends.Get(1));
    OnOffHelper source("ns3::UdpSocketFactory", address);
    source.SetConstantRate(DataRate("16kb/s"), 100);
    source.Install(ends.Get(0));

    Simulator::Stop(Seconds(30));
    Simulator::Run();
    std::cout << "delivered " << DynamicCast<PacketSink>(sink.Get(0))->GetTotalRx() / 100
              << " of 600 packets; the robot ends at x = "
              << robot.Get(0)->GetObject<MobilityModel>()->GetPosition().x << " m\n";
    Simulator::Destroy();
}
