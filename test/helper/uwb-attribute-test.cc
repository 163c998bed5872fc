// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-network-fixture.h"

#include "ns3/config.h"
#include "ns3/double.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"
#include "ns3/uwb-network-config.h"

#include <gtest/gtest.h>

namespace ns3::uwb
{

namespace
{

TEST(AttributeTest, EveryKeyIsTheAttributeOfOneClass)
{
    for (const Parameter& parameter : NetworkConfig::GetParameters().GetFields())
    {
        int owners = 0;
        for (const std::string name :
             {"UwbPhy", "UwbChannel", "UwbCooperation", "UwbTdmaMac", "UwbEnergyModel"})
        {
            TypeId::AttributeInformation information;
            owners += TypeId::LookupByName("ns3::uwb::" + name)
                              .LookupAttributeByName(parameter.GetAttribute(), &information)
                          ? 1
                          : 0;
        }
        EXPECT_EQ(owners, parameter.key == "mac.type" ? 0 : 1) << parameter.key;
    }
}

TEST(AttributeTest, DefaultsAndPathsReachBothMacs)
{
    Config::SetDefault("ns3::uwb::UwbPhy::FrameNs", DoubleValue(62.5));
    Config::SetDefault("ns3::uwb::UwbPhy::Pulses", UintegerValue(4));
    for (const std::string mac : {"tdma", "aloha"})
    {
        const TestNetwork network("type=" + mac, {{0, 0, 0}});
        EXPECT_DOUBLE_EQ(network.GetPhy(0)->GetRadio()->GetScheme(Rate::DATA).facts.bitRateBps,
                         4e6);
        Config::Set("/NodeList/0/DeviceList/0/Phy/Pulses", StringValue("8"));
        EXPECT_DOUBLE_EQ(network.GetPhy(0)->GetRadio()->GetScheme(Rate::DATA).facts.bitRateBps,
                         2e6);
        DoubleValue frameNs;
        network.GetPhy(0)->GetAttribute("FrameNs", frameNs);
        EXPECT_EQ(frameNs.Get(), 62.5);
        EXPECT_EQ(
            Config::LookupMatches("/NodeList/0/DeviceList/0/Phy/$ns3::uwb::UwbCooperation").GetN(),
            1);
    }
    Config::Reset();
}

TEST(AttributeTest, OneChannelHasOneBand)
{
    TestNetwork network("pulse=band-limited band_ghz=[6,8.5]", {{0, 0, 0}});
    EXPECT_EQ(network.GetPhy(0)->GetRadio()->GetBand(), (Band{6e9, 8.5e9}));
    StringValue band;
    network.GetPhy(0)->GetAttribute("BandGhz", band);
    EXPECT_EQ(band.Get(), "[6, 8.5]");
    EXPECT_FALSE(network.GetPhy(0)->SetAttributeFailSafe("BandGhz", StringValue("[8.5,6]")));
    EXPECT_THROW(network.helper.Set("radio.band_ghz", 6), InputError);
    network.helper.Set("radio.band_ghz", "6.0, 8.50");
    network.Add({1, 0, 0});
    network.helper.Set("radio.band_ghz", "[6, 9]");
    try
    {
        network.Add({2, 0, 0});
        ADD_FAILURE() << "two bands share a channel";
    }
    catch (const InputError& error)
    {
        EXPECT_NE(std::string(error.what()).find("radio.band_ghz = [6, 9]"), std::string::npos);
    }
}

TEST(AttributeTest, RefusesBadValues)
{
    EXPECT_FALSE(Config::SetDefaultFailSafe("ns3::uwb::UwbPhy::Fingers", UintegerValue(0)));
    EXPECT_FALSE(Config::SetDefaultFailSafe("ns3::uwb::UwbPhy::Fingers", DoubleValue(2.5)));
    EXPECT_FALSE(Config::SetDefaultFailSafe("ns3::uwb::UwbPhy::Scheme", StringValue("ipcc")));
    TestNetwork network("scheme=ipc relays=2 pulses=2", {});
    EXPECT_THROW(network.helper.Set("radio.fingerz", 3), InputError);
    EXPECT_THROW(network.helper.Set("radio.frame_ns", NAN), InputError);
    EXPECT_THROW(network.Add({0, 0, 0}), InputError);
}

} // namespace

} // namespace ns3::uwb
