// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-network-fixture.h"

#include "ns3/uwb-input-error.h"

#include <gtest/gtest.h>

namespace ns3::uwb
{

namespace
{

constexpr const char* ROBOT_RADIO =
    "radio.scheme=decode-forward radio.rake=selective mac.type=aloha";

Point
LocateNode(const TestNetwork& network, size_t node)
{
    const Vector here = network.nodes.Get(node)->GetObject<MobilityModel>()->GetPosition();
    return {here.x, here.y, here.z};
}

/** Has device 2 follow the flow from 0 to 1. */
void
StartFollowing(const TestNetwork& network, const FollowOptions& options)
{
    network.helper.Follow(network.devices.Get(2),
                          network.devices.Get(0),
                          network.devices.Get(1),
                          options);
}

class DriveTo : public MotionController
{
  public:
    explicit DriveTo(const std::optional<Point>& goal)
        : m_goal(goal)
    {
    }

    std::optional<Point> Steer(const MotionQuery& query) override
    {
        ranges.insert(ranges.end(), query.ranges.begin(), query.ranges.end());
        return m_goal;
    }

    std::vector<RangeMeasurement> ranges;

  private:
    std::optional<Point> m_goal;
};

FollowOptions
SteerBy(const std::shared_ptr<DriveTo>& controller)
{
    FollowOptions options;
    options.makeController = [controller] { return controller; };
    return options;
}

} // namespace

TEST(Robot, TakesTheShortestWayAtItsSpeedAfterItsWait)
{
    TestNetwork network(ROBOT_RADIO, {{0, 1, 0}, {9, 1, 0}}, {{0, 0, 0.5}});
    network.helper.GetChannel()->AddWall({4.2, -20, 0}, {4.2, 2.8, 0});
    FollowOptions options = SteerBy(std::make_shared<DriveTo>(Point{8.4, 0, 7}));
    options.speedMps = 2;
    options.wait = Seconds(1);
    StartFollowing(network, options);
    TestNetwork::Run(1);
    EXPECT_EQ(LocateNode(network, 2), (Point{0, 0, 0.5}));
    TestNetwork::Run(2.5);
    EXPECT_LT(GetSquareM(LocateNode(network, 2), {4, 3, 0.5}), 1e-6);
    TestNetwork::Run(2.71);
    EXPECT_EQ(LocateNode(network, 2), (Point{8.4, 0, 0.5}));
}

TEST(Robot, StopsShortOfAGoalThatItMustNotReach)
{
    TestNetwork network(ROBOT_RADIO, {{0, 1, 0}, {9, 1, 0}}, {{0, 0, 0}});
    FollowOptions options = SteerBy(std::make_shared<DriveTo>(Point{4, 0, 0}));
    options.forbidden = {{3, -1, 5, 1}};
    StartFollowing(network, options);
    TestNetwork::Run(6);
    EXPECT_LT(LocateNode(network, 2)[0], 3);
    EXPECT_GT(LocateNode(network, 2)[0], 2.99);
}

TEST(Robot, RangesOnlyWhatItHearsAndWithTheRadiosError)
{
    TestNetwork network(std::string(ROBOT_RADIO) + " cooperation.ranging_error_m=0.3",
                        {{0, 0, 0}, {5000, 0, 0}},
                        {{2, -8, 0}});
    const auto controller = std::make_shared<DriveTo>(Point{2, 12, 0});
    StartFollowing(network, SteerBy(controller));
    TestNetwork::Run(20);
    ASSERT_GT(controller->ranges.size(), 60);
    double squares = 0;
    for (const RangeMeasurement& range : controller->ranges)
    {
        ASSERT_EQ(range.neighbour, 0);
        squares += std::pow(range.rangeM - GetFloorDistanceM(range.position, {}), 2);
    }
    EXPECT_NEAR(std::sqrt(squares / static_cast<double>(controller->ranges.size())), 0.3, 0.12);
}

TEST(Robot, PaysForItsRangesWithHellos)
{
    const auto countHellos = [](bool follows) {
        TestNetwork network(ROBOT_RADIO, {{0, 0, 0}, {6, 0, 0}}, {{3, 0, 0}});
        if (follows)
        {
            StartFollowing(network, SteerBy(std::make_shared<DriveTo>(std::nullopt)));
        }
        TestNetwork::Run(30);
        return network.counts[0].frames[FrameUse::HELLO];
    };
    EXPECT_GT(countHellos(true), 3 * countHellos(false));
}

TEST(Robot, FindsTheMiddleOfEndsThatStandAndRestsThere)
{
    Rng rng(1);
    for (int trial = 0; trial < 4; ++trial)
    {
        const auto draw = [&] { return 16 * rng.Uniform() - 8; };
        const Vector end(draw(), 6, trial % 2 == 0 ? 0 : 3);
        TestNetwork network(std::string(ROBOT_RADIO) + " channel.shadowing_db=0",
                            {end, {-end.x, -end.y, 0}},
                            {{draw(), draw(), 0}});
        StartFollowing(network, {});
        TestNetwork::Run(25);
        double drivenM = 0;
        for (int step = 0; step < 50; ++step)
        {
            const Point before = LocateNode(network, 2);
            TestNetwork::Run(0.2);
            drivenM += GetFloorDistanceM(before, LocateNode(network, 2));
        }
        EXPECT_LT(GetFloorDistanceM(LocateNode(network, 2), {}), 1.5) << trial;
        EXPECT_LT(drivenM, 4) << trial;
    }
}

TEST(Robot, RefusesWhatCannotFollow)
{
    TestNetwork network(ROBOT_RADIO, {{0, 0, 0}, {6, 0, 0}, {1, 1, 0}}, {{3, 0, 0}});
    const NetDeviceContainer& devices = network.devices;
    const auto follow = [&](size_t relay, size_t source, const FollowOptions& options) {
        network.helper.Follow(devices.Get(relay), devices.Get(source), devices.Get(1), options);
    };
    EXPECT_THROW(follow(2, 0, {}), InputError);
    EXPECT_THROW(follow(3, 3, {}), InputError);
    EXPECT_THROW(follow(3, 0, {0}), InputError);
    EXPECT_THROW(follow(3, 0, {1, {0, 0, 2, 2}}), InputError);
    follow(3, 0, SteerBy(std::make_shared<DriveTo>(Point{NAN, 0, 0})));
    EXPECT_THROW(follow(3, 0, {}), InputError);
    EXPECT_THROW(TestNetwork::Run(1), InputError);
}

} // namespace ns3::uwb
