// SPDX-License-Identifier: GPL-2.0-or-later

// What ns-3's test.py runs, on every release.

#include "ns3/config.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/on-off-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/packet-sink.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/test.h"
#include "ns3/uwb-helper.h"

#ifdef COOP_UWB_CONFIG_STORE
#include "ns3/config-store.h"
#endif

namespace ns3::uwb
{

namespace
{

/** \return a source, a sink round the corner of a corridor, and a relay at that corner */
NetDeviceContainer
InstallCorridor(UwbHelper& helper)
{
    NodeContainer nodes;
    nodes.Create(3);
    uint32_t i = 0;
    for (const Vector& position : {Vector(0, 0, 0), Vector(7, 7, 0), Vector(7, 0, 0)})
    {
        const auto place = CreateObject<ConstantPositionMobilityModel>();
        place->SetPosition(position);
        nodes.Get(i++)->AggregateObject(place);
    }
    helper.GetChannel()->AddWall({-1, 1, 0}, {6, 1, 0});
    helper.GetChannel()->AddWall({6, 1, 0}, {6, 8, 0});
    NetDeviceContainer devices = helper.Install(nodes, nodes.Get(2));
    helper.AssignStreams(devices, 0);
    return devices;
}

/** \return the share of some datagrams that come through, over the first runs */
double
Deliver(const KeyValues& settings, int runs)
{
    constexpr int PACKETS = 20;
    constexpr int BYTES = 50;
    double bytes = 0;
    for (int run = 1; run <= runs; ++run)
    {
        RngSeedManager::SetRun(run);
        UwbHelper helper;
        for (const auto& [key, value] : settings)
        {
            helper.Set(key, value);
        }
        const NetDeviceContainer devices = InstallCorridor(helper);
        InternetStackHelper().InstallAll();
        const InetSocketAddress address(
            Ipv4AddressHelper("10.0.0.0", "255.255.255.0").Assign(devices).GetAddress(1),
            9);
        const auto sink =
            PacketSinkHelper("ns3::UdpSocketFactory", address).Install(devices.Get(1)->GetNode());
        OnOffHelper source("ns3::UdpSocketFactory", address);
        source.SetConstantRate(DataRate("8kb/s"), BYTES);
        source.SetAttribute("MaxBytes", StringValue(std::to_string(PACKETS * BYTES)));
        source.Install(devices.Get(0)->GetNode()).Start(Seconds(0.5));
        Simulator::Stop(Seconds(2));
        Simulator::Run();
        bytes += static_cast<double>(DynamicCast<PacketSink>(sink.Get(0))->GetTotalRx());
        Simulator::Destroy();
    }
    return bytes / (runs * PACKETS * BYTES);
}

class RelayCase : public TestCase
{
  public:
    explicit RelayCase(const std::string& mac)
        : TestCase("A relay carries UDP round a corner on " + mac),
          m_mac(mac)
    {
    }

  private:
    void DoRun() override
    {
        const auto deliver = [this](const char* scheme) {
            return Deliver(
                {{"mac.type", m_mac}, {"radio.rake", "selective"}, {"radio.scheme", scheme}},
                12);
        };
        NS_TEST_EXPECT_MSG_LT(deliver("direct"), 0.5, "the direct link is too good");
        NS_TEST_EXPECT_MSG_GT(deliver("ipc"), 0.75, "the relay does not help");
    }

    std::string m_mac;
};

class LrWpanCase : public TestCase
{
  public:
    LrWpanCase()
        : TestCase("Frames cross the bridge to lr-wpan, or its lack is told")
    {
    }

  private:
    bool Receive(Ptr<NetDevice>, Ptr<const Packet>, uint16_t, const Address&)
    {
        ++m_received;
        return true;
    }

    void DoRun() override
    {
        try
        {
            UwbHelper helper;
            helper.Set("mac.type", "lr-wpan");
            helper.Set("radio.rake", "selective");
            const NetDeviceContainer devices = InstallCorridor(helper);
            devices.Get(2)->SetReceiveCallback(MakeCallback(&LrWpanCase::Receive, this));
            for (int i = 0; i < 10; ++i)
            {
                Simulator::Schedule(MilliSeconds(50 + 50 * i),
                                    &NetDevice::Send,
                                    devices.Get(0),
                                    Create<Packet>(50),
                                    devices.Get(2)->GetAddress(),
                                    0);
            }
            Simulator::Stop(Seconds(1));
            Simulator::Run();
            NS_TEST_EXPECT_MSG_EQ(m_received, 10, "frames were lost in line of sight");
        }
        catch (const InputError& error)
        {
            NS_TEST_EXPECT_MSG_EQ(error.GetKey(), "mac.type", error.what());
            TypeId adapter;
            NS_TEST_EXPECT_MSG_EQ(
                TypeId::LookupByNameFailSafe("ns3::uwb::UwbLrWpanAdapter", &adapter),
                false,
                "the bridge is built");
        }
        Simulator::Destroy();
    }

    int m_received = 0;
};

class RunCase : public TestCase
{
  public:
    RunCase()
        : TestCase("RngRun picks the channel, which is the same on every release")
    {
    }

  private:
    static double GetLevelDb(uint64_t run)
    {
        RngSeedManager::SetSeed(1);
        RngSeedManager::SetRun(run);
        UwbHelper helper;
        InstallCorridor(helper);
        const Hop hop = helper.GetChannel()->GetHop(0, 2);
        const double level = hop.cn0Hz * std::pow(hop.GetRays()[0]->GetResponse(0), 2);
        Simulator::Destroy();
        return ToDb(level);
    }

    void DoRun() override
    {
        NS_TEST_EXPECT_MSG_EQ_TOL(GetLevelDb(1),
                                  67.1772,
                                  1e-3,
                                  "the first run's channel has changed");
        NS_TEST_EXPECT_MSG_GT(std::abs(GetLevelDb(2) - GetLevelDb(1)),
                              0.1,
                              "another run has the same channel");
    }
};

class AttributeCase : public TestCase
{
  public:
    AttributeCase()
        : TestCase("Defaults reach the devices")
    {
    }

  private:
    static double GetRateBps()
    {
        UwbHelper helper;
        const double rateBps = UwbHelper::GetPhy(InstallCorridor(helper).Get(0))
                                   ->GetRadio()
                                   ->GetScheme(Rate::DATA)
                                   .facts.bitRateBps;
        Simulator::Destroy();
        return rateBps;
    }

    void DoRun() override
    {
        Config::SetDefault("ns3::uwb::UwbPhy::Pulses", StringValue("4"));
        NS_TEST_EXPECT_MSG_EQ(GetRateBps(), 2.5e6, "Config::SetDefault had no effect");
#ifdef COOP_UWB_CONFIG_STORE
        const auto useStore = [file = CreateTempDirFilename("attributes.txt")](const char* mode) {
            Config::SetDefault("ns3::ConfigStore::Filename", StringValue(file));
            Config::SetDefault("ns3::ConfigStore::Mode", StringValue(mode));
            ConfigStore store;
            store.ConfigureDefaults();
            UwbHelper helper;
            InstallCorridor(helper);
            store.ConfigureAttributes();
            Simulator::Destroy();
        };
        useStore("Save");
        Config::SetDefault("ns3::uwb::UwbPhy::Pulses", StringValue("8"));
        useStore("Load");
        NS_TEST_EXPECT_MSG_EQ(GetRateBps(), 2.5e6, "ConfigStore did not bring the default back");
#endif
        Config::Reset();
    }
};

class UwbTestSuite : public TestSuite
{
  public:
    UwbTestSuite()
        : TestSuite("uwb")
    {
        AddTestCase(new RunCase);
        AddTestCase(new RelayCase("tdma"));
        AddTestCase(new RelayCase("aloha"));
        AddTestCase(new LrWpanCase);
        AddTestCase(new AttributeCase);
    }
};

const UwbTestSuite SUITE;

} // namespace

} // namespace ns3::uwb
