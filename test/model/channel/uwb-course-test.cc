// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/core-module.h"
#include "ns3/mobility-module.h"
#include "ns3/uwb-address-map.h"
#include "ns3/uwb-course.h"
#include "ns3/uwb-random.h"

#include <gtest/gtest.h>

namespace ns3::uwb
{

namespace
{

TEST(CourseTest, IsWhereItsModelIs)
{
    const auto places = CreateObject<RandomRectanglePositionAllocator>();
    const std::vector<Ptr<MobilityModel>> models{
        CreateObject<ConstantPositionMobilityModel>(),
        CreateObject<ConstantVelocityMobilityModel>(),
        CreateObject<ConstantAccelerationMobilityModel>(),
        CreateObjectWithAttributes<RandomWalk2dMobilityModel>("Bounds",
                                                              RectangleValue({0, 3, 0, 2})),
        CreateObjectWithAttributes<RandomDirection2dMobilityModel>("Bounds",
                                                                   RectangleValue({0, 3, 0, 2})),
        CreateObjectWithAttributes<RandomWaypointMobilityModel>("PositionAllocator",
                                                                PointerValue(places))};
    std::vector<Course> courses;
    for (const auto& model : models)
    {
        model->SetPosition({1, 1, 0});
        courses.emplace_back(model).GetPosition(Time());
        model->Initialize();
    }
    DynamicCast<ConstantAccelerationMobilityModel>(models[2])->SetVelocityAndAcceleration(
        {1, 0, 0},
        {0, 1, 0});
    for (int step = 1; step < 400; ++step)
    {
        Simulator::Stop(MilliSeconds(73));
        Simulator::Run();
        if (step % 50 == 0)
        {
            models[0]->SetPosition({1.0 * step, 0, 1});
            DynamicCast<ConstantVelocityMobilityModel>(models[1])->SetVelocity(
                {0, 0.01 * step, 0.1});
        }
        for (size_t i = 0; i < models.size(); ++i)
        {
            ASSERT_LT(CalculateDistance(courses[i].GetPosition(Simulator::Now()),
                                        models[i]->GetPosition()),
                      1e-7)
                << i << " at " << step;
        }
    }
    Simulator::Destroy();
}

TEST(AddressMapTest, HoldsWhatAMapWould)
{
    Rng rng(1);
    for (const int stride : {1, 3, 64, 4096})
    {
        AddressMap<int> map;
        std::map<ShortAddress, int> expected;
        for (int step = 0; step < 3000; ++step)
        {
            const auto address = static_cast<ShortAddress>(stride * rng.Below(700) - 1);
            const int* found = map.Find(address);
            ASSERT_EQ(found != nullptr ? *found : 0,
                      expected.count(address) > 0 ? expected[address] : 0);
            if (step % 2 == 0)
            {
                ASSERT_EQ(++map[address], ++expected[address]);
            }
        }
        EXPECT_TRUE(std::equal(
            expected.begin(),
            expected.end(),
            map.GetAddresses().begin(),
            map.GetAddresses().end(),
            [](const auto& entry, ShortAddress address) { return entry.first == address; }));
    }
}

} // namespace

} // namespace ns3::uwb
