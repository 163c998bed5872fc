// SPDX-License-Identifier: GPL-2.0-or-later

// A link's quality while one end moves.

#include "uwb-network-fixture.h"

#include "ns3/rng-seed-manager.h"
#include "ns3/uwb-matrix.h"
#include "ns3/uwb-units.h"

#include <gtest/gtest.h>
#include <unsupported/Eigen/FFT>

namespace ns3::uwb
{

namespace
{

/** \return the C/N0 that device 1 captures from device 0 at a place */
double
GetCaughtDb(const TestNetwork& network, const Vector& place)
{
    network.GetPhy(1)->GetMobility()->SetPosition(place);
    const Route route = network.helper.GetChannel()->GetRoute({0, 1});
    const Radio& radio = *network.GetPhy(0)->GetRadio();
    const Scheme& scheme = radio.GetScheme(Rate::DATA);
    return ToDb(
        route.direct.cn0Hz *
        scheme.Tune(route.GetRealisation(scheme.facts.antennas))->GetCapturedEnergy().energy);
}

class MotionTest : public testing::TestWithParam<const char*>
{
};

TEST_P(MotionTest, HasNoPeriod)
{
    // Anything that came with a period would stand out of the spectrum's mean over runs, as a line.
    constexpr int RUNS = 60;
    constexpr int STEPS = 1024;
    for (const double stepM : {0.004, 0.06})
    {
        Column power = Column::Zero(STEPS);
        for (int run = 1; run <= RUNS; ++run)
        {
            RngSeedManager::SetRun(run);
            const TestNetwork network(GetParam(), {{0, -300, 0}, {}});
            const Column levelsDb = Column::NullaryExpr(STEPS + 1, [&](Index i) {
                return GetCaughtDb(network, {stepM * static_cast<double>(i), 0, 0});
            });
            const Column changesDb = levelsDb.tail(STEPS) - levelsDb.head(STEPS);
            power += Eigen::VectorXcd(Eigen::FFT<double>().fwd(changesDb)).cwiseAbs2();
        }
        for (Index bin = 6; bin < STEPS / 2; ++bin)
        {
            const double around = (power.segment(bin - 5, 11).sum() - power(bin)) / 10;
            ASSERT_LT(power(bin), 2.2 * around)
                << "at a period of " << stepM * STEPS / static_cast<double>(bin) << " m";
        }
    }
}

TEST_P(MotionTest, AMillimetreChangesLittle)
{
    const TestNetwork network(GetParam(), {{}, {}});
    Rng rng(39);
    double squares = 0;
    for (int trial = 0; trial < 1000; ++trial)
    {
        const Vector place(2 + 20 * rng.Uniform(), 20 * rng.Uniform(), 0);
        squares += std::pow(GetCaughtDb(network, place) -
                                GetCaughtDb(network, place + Vector(0.0006, 0.0008, 0)),
                            2) /
                   1000;
    }
    std::cout << GetParam() << ": " << std::sqrt(squares) << " dB\n";
    EXPECT_LT(std::sqrt(squares), 0.5);
}

INSTANTIATE_TEST_SUITE_P(Rakes,
                         MotionTest,
                         testing::Values("los=CM1 rake=selective pulse=band-limited",
                                         "los=CM2 rake=partial fingers=20"));

} // namespace

} // namespace ns3::uwb
