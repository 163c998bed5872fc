// SPDX-License-Identifier: GPL-2.0-or-later

// Goodput against distance for 1x1, 2x2 and 4x4 antennas, all at the same bit rate and power.
//
//     ./coop-uwb example uwb-mimo-range --runs=50

#include "ns3/core-module.h"
#include "ns3/mobility-module.h"
#include "ns3/network-module.h"
#include "ns3/uwb-helper.h"

#include <iomanip>

using namespace ns3;

namespace
{
constexpr uint32_t PACKET_BYTES = 500;
constexpr double DURATION_S = 0.1;

bool
Count(uint64_t* bytes, Ptr<NetDevice>, Ptr<const Packet> packet, uint16_t, const Address&)
{
    *bytes += packet->GetSize();
    return true;
}

double
MeasureMbps(int antennas, double distanceM)
{
    NodeContainer nodes(2);
    MobilityHelper().Install(nodes);
    nodes.Get(1)->GetObject<MobilityModel>()->SetPosition({distanceM, 0, 0});

    uwb::UwbHelper uwb;
    uwb.Set("radio.scheme", "antenna-permutation"); // with one antenna, plain PPM
    uwb.Set("radio.positions", 5);                  // a prime, for the full diversity
    uwb.Set("radio.tx", antennas);
    uwb.Set("radio.rx", antennas);
    uwb.Set("channel.los", "CM2");
    uwb.Set("mac.type", "aloha");
    uwb.Set("mac.queue_packets", 1000);
    const NetDeviceContainer devices = uwb.Install(nodes);
    uwb.AssignStreams(devices, 0);

    uint64_t bytes = 0;
    devices.Get(1)->SetReceiveCallback(MakeBoundCallback(&Count, &bytes));
    for (int i = 0; i < 1000; ++i)
    {
        devices.Get(0)->Send(Create<Packet>(PACKET_BYTES), devices.Get(1)->GetAddress(), 0);
    }
    Simulator::Stop(Seconds(DURATION_S));
    Simulator::Run();
    Simulator::Destroy();
    return 8e-6 * static_cast<double>(bytes) / DURATION_S;
}
} // namespace

int
main(int argc, char* argv[])
{
    int runs = 40;
    CommandLine commandLine;
    commandLine.AddValue("runs", "The channel draws behind each mean", runs);
    commandLine.Parse(argc, argv);

    std::cout << "distance_m  1x1_mbps  2x2_mbps  4x4_mbps\n" << std::fixed << std::setprecision(2);
    for (const double distanceM : {2, 5, 10, 15, 20, 30, 40})
    {
        std::cout << std::setw(10) << distanceM;
        for (const int antennas : {1, 2, 4})
        {
            double sum = 0;
            for (int run = 1; run <= runs; ++run)
            {
                RngSeedManager::SetRun(run);
                sum += MeasureMbps(antennas, distanceM);
            }
            std::cout << std::setw(10) << sum / runs;
        }
        std::cout << std::endl;
    }
}
