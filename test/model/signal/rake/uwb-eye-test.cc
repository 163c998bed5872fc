// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-signal-fixture.h"

#include "ns3/uwb-scheme-registry.h"
#include "ns3/uwb-units.h"

#include <gtest/gtest.h>

namespace ns3::uwb
{

namespace
{

TEST(EyeTest, ABlockThatIsSaidToBeFreeOfErrorsDecodesWithoutOne)
{
    constexpr size_t BITS = 4000;
    const std::string common = "pulse=band-limited rake=selective ";
    Rng rng(5);
    int spoiledBelow = 0;
    int measured = 0;
    for (int trial = 0; trial < 120; ++trial)
    {
        const int rx = 1 + trial % 2;
        const auto own =
            MakeScheme(MakeConfig(common + (trial % 3 == 0 ? "pulses=8" : "pulses=2")));
        const auto other = MakeScheme(MakeConfig(common + std::array{"pulses=2",
                                                                     "pulses=32",
                                                                     "amplitudes=4",
                                                                     "positions=2 amplitudes=1",
                                                                     "chips=4"}
                                                              .at(trial % 5)));
        const auto receiver =
            own->Tune(DrawRealisation(*own, trial % 4 == 0 ? "CM4" : "CM1", rng, rx));
        const double blockNs = own->Plan(BITS, 0).durationNs;

        Conditions conditions;
        double strongestHz = 0;
        for (int left = trial % 7; left > 0; --left)
        {
            const double startNs = blockNs * (rng.Uniform() - 0.3);
            Interferer& interferer = conditions.interferers.emplace_back(
                Interferer{0,
                           startNs,
                           startNs + blockNs / 2,
                           own->facts.bitRateBps * FromDb(30 + 20 * rng.Uniform())});
            interferer.pulses = other->GetPulses(other->Plan(8, 1).emissions[0], 1);
            interferer.lateNs = 100 * rng.Uniform();
            interferer.rays = DrawRealisation(*own, "CM2", rng, rx).direct;
            interferer.data = rng.Bits();
            strongestHz = std::max(strongestHz, interferer.cn0Hz);
        }
        const auto setLevel = [&](double ebn0Db) {
            conditions.budget = {own->facts.bitRateBps * FromDb(ebn0Db)};
            conditions.pilots = {8 * own->facts.symbolNs, conditions.budget};
            conditions.seed = rng.Bits();
        };

        double ebn0Db = 0;
        for (setLevel(ebn0Db); !receiver->IsErrorFree(conditions) && ebn0Db < 90; setLevel(ebn0Db))
        {
            ebn0Db += 0.5;
        }
        ASSERT_LT(ebn0Db, 90) << trial;
        EXPECT_EQ(receiver->CountErrors(conditions, BITS, rng).bitErrors, 0) << trial;
        measured += conditions.budget.directHz < strongestHz ? 1 : 0;
        setLevel(ebn0Db - 9);
        spoiledBelow += receiver->CountErrors(conditions, BITS, rng).bitErrors > 0 ? 1 : 0;
    }
    EXPECT_GT(spoiledBelow, 30) << "the bound is close";
    EXPECT_GT(measured, 30) << "and lets a stronger interferer pass whose pulses miss";
}

} // namespace

} // namespace ns3::uwb
