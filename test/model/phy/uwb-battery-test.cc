// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-network-fixture.h"

#include "ns3/basic-energy-harvester.h"
#include "ns3/basic-energy-source.h"
#include "ns3/double.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/uwb-energy-model.h"

#include <gtest/gtest.h>

namespace ns3::uwb
{

namespace
{

constexpr double LISTEN_W = 0.35;

/** Says at every update that it is charged, as GenericBatteryModel does while it is full. */
class FullBattery : public BasicEnergySource
{
  public:
    void UpdateEnergySource() override
    {
        BasicEnergySource::UpdateEnergySource();
        if (++updates < 1000)
        {
            NotifyEnergyRecharged();
        }
    }

    int updates = 0;
};

/** One radio that only listens. */
class BatteryTest : public testing::Test
{
  protected:
    void Connect(double joules, double lowShare = 0)
    {
        battery->SetInitialEnergy(joules);
        battery->SetAttribute("BasicEnergyLowBatteryThreshold", DoubleValue(lowShare));
        battery->SetNode(network.nodes.Get(0));
        model->SetEnergySource(battery);
    }

    void Harvest(double watts)
    {
        const auto harvester = CreateObjectWithAttributes<BasicEnergyHarvester>(
            "HarvestablePower",
            StringValue("ns3::ConstantRandomVariable[Constant=" + std::to_string(watts) + "]"));
        harvester->SetNode(network.nodes.Get(0));
        harvester->SetEnergySource(battery);
        battery->ConnectEnergyHarvester(harvester);
        harvester->Initialize();
    }

    bool IsOff() const
    {
        return phy->GetState() == UwbPhy::State::OFF;
    }

    TestNetwork network{"type=aloha", {{0, 0, 0}}};
    Ptr<UwbPhy> phy = network.GetPhy(0);
    Ptr<UwbEnergyModel> model = phy->GetObject<UwbEnergyModel>();
    Ptr<BasicEnergySource> battery = CreateObject<BasicEnergySource>();
};

TEST_F(BatteryTest, IsDrainedOnceWhenTheCallerAddsTheModelToo)
{
    Connect(10);
    battery->AppendDeviceEnergyModel(model);
    TestNetwork::Run(2);
    EXPECT_NEAR(battery->GetRemainingEnergy(), 10 - 2 * LISTEN_W, 1e-6);
}

TEST_F(BatteryTest, IsNotChargedForTheTimeBeforeItCame)
{
    TestNetwork::Run(5);
    Connect(10);
    TestNetwork::Run(2);
    EXPECT_NEAR(battery->GetRemainingEnergy(), 10 - 2 * LISTEN_W, 1e-6);
}

TEST_F(BatteryTest, MaySayAtEveryUpdateThatItIsCharged)
{
    const auto full = CreateObject<FullBattery>();
    battery = full;
    Connect(10);
    TestNetwork::Run(2);
    EXPECT_LT(full->updates, 20);
    EXPECT_FALSE(IsOff());
}

TEST_F(BatteryTest, BringsTheRadioBackWhenAHarvesterHasRefilledIt)
{
    Connect(1);
    Harvest(0.05);
    TestNetwork::Run(4); // empty at 3.3 s
    EXPECT_TRUE(IsOff());
    TestNetwork::Run(2);
    EXPECT_TRUE(IsOff()) << "below the source's high threshold of 15%";
    TestNetwork::Run(1.2);
    EXPECT_FALSE(IsOff());
    TestNetwork::Run(20);
    EXPECT_NEAR(model->GetTotalEnergyConsumption() + battery->GetRemainingEnergy(),
                1 + 0.05 * 27.2,
                1e-3);
}

TEST_F(BatteryTest, IsWatchedAgainAfterATimeInWhichTheRadioWasOff)
{
    Connect(LISTEN_W * 1.5);
    TestNetwork::Run(0.2);
    phy->SwitchOff();
    TestNetwork::Run(5);
    phy->SwitchOn();
    TestNetwork::Run(1.29);
    EXPECT_FALSE(IsOff());
    TestNetwork::Run(0.02);
    EXPECT_TRUE(IsOff());
    phy->SwitchOn();
    EXPECT_TRUE(IsOff()) << "a switch gives no energy";
}

TEST_F(BatteryTest, DoesNotSwitchOnWhatItsUserSwitchedOff)
{
    Connect(1, 0.1);
    Harvest(0.05);
    TestNetwork::Run(3.5);
    ASSERT_TRUE(IsOff());
    phy->SwitchOff();
    TestNetwork::Run(10);
    EXPECT_TRUE(IsOff());
    phy->SwitchOn();
    EXPECT_FALSE(IsOff());
}

} // namespace

} // namespace ns3::uwb
