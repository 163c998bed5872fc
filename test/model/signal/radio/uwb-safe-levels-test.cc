// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-signal-fixture.h"

#include "ns3/uwb-frame-judge.h"
#include "ns3/uwb-safe-levels.h"
#include "ns3/uwb-units.h"

#include <gtest/gtest.h>

namespace ns3::uwb
{

namespace
{

std::shared_ptr<const Radio>
MakeBuildableRadio(const std::string& settings)
{
    return Radio::Share(
        MakeConfig("pulse=band-limited estimation=pilots rake=selective " + settings),
        {});
}

/** \return the least C/N0 at which the levels promise a whole frame, to 0.1 dB; infinity if none */
double
FindPromisedHz(const Radio& radio, const MultipathModel& model, const Mode& mode)
{
    SafeLevels& levels = SafeLevels::Of(radio, model);
    for (int tenths = 500; tenths < 1300; ++tenths)
    {
        const double cn0Hz = FromDb(tenths / 10.0);
        if (cn0Hz >= levels.GetControlHz(radio, mode.speedup) && levels.Carries(radio, mode, cn0Hz))
        {
            return cn0Hz;
        }
    }
    return HUGE_VAL;
}

/** \return the mean loss of the longest frames, each on rays of its own, with relays anywhere
 * within the bounds */
double
MeasureLoneLoss(const std::shared_ptr<const Radio>& radio,
                const MultipathModel& model,
                const Mode& mode,
                double cn0Hz,
                int frames)
{
    Rng rng(77);
    const auto draw = [&](double ownHz) {
        return Hop{std::make_shared<Link>(Single(model.Draw(rng)), 1), true, 1, ownHz};
    };
    const double leastHz = SafeLevels::Of(*radio, model).GetControlHz(*radio, 1);
    const auto drawLevel = [&] {
        return std::max(leastHz, cn0Hz * std::pow(SafeLevels::RELAY_EXCESS, 2 * rng.Uniform() - 1));
    };
    double loss = 0;
    for (int frame = 0; frame < frames; ++frame)
    {
        Route route{rng.Bits(), draw(cn0Hz)};
        while (route.relays.size() < mode.relays)
        {
            route.relays.push_back(
                {draw(drawLevel()),
                 draw(drawLevel()),
                 SafeLevels::RELAY_OFFSET_NS * std::pow(2 * rng.Uniform() - 1, 5)});
        }
        FrameJudge judge(radio, MAX_FRAME_BYTES, mode, route.hopping, Fidelity::PREDICTED, rng);
        std::vector<Interferer> none;
        loss += judge.JudgeStart(route.direct).loss + judge
                                                          .JudgePayload(
                                                              route,
                                                              [](size_t) { return true; },
                                                              none)
                                                          .loss;
    }
    return loss / frames;
}

TEST(SafeLevelsTest, FramesComeThroughThereOnRaysThatWereNotTried)
{
    struct Case
    {
        const char* settings;
        const char* model;
        Mode mode;
    };

    const Mode fastest{Rate::CONTROL, 0, 1, 16};
    for (const auto& [settings, name, mode] :
         std::vector<Case>{{"", "CM1", fastest},
                           {"", "CM1", {Rate::CONTROL}},
                           {"", "CM4", fastest},
                           {"", "4a-CM3", fastest},
                           {"", "4a-CM7", {Rate::DATA}},
                           {"fingers=1", "CM2", {Rate::DATA}},
                           {"frame_ns=400", "4a-CM5", {Rate::DATA}},
                           {"fec=convolutional", "CM1", {Rate::DATA}},
                           {"positions=4 amplitudes=1", "CM1", {Rate::DATA}},
                           {"scheme=ipc relays=2", "CM1", {Rate::DATA, 2}},
                           {"scheme=balanced-isc relays=1", "CM2", {Rate::DATA, 1}}})
    {
        SCOPED_TRACE(std::string(settings) + " on " + name);
        const auto radio = MakeBuildableRadio(settings);
        const MultipathModel& model = GetMultipathModel(name);
        const double cn0Hz = FindPromisedHz(*radio, model, mode);
        ASSERT_TRUE(std::isfinite(cn0Hz));
        EXPECT_LT(MeasureLoneLoss(radio, model, mode, cn0Hz, 2000), 1e-6);
        EXPECT_GT(MeasureLoneLoss(radio, model, mode, cn0Hz * FromDb(-20), 40), 0.01)
            << "so the level is no needless one";
    }
}

TEST(SafeLevelsTest, ThereAreNoneWhereEchoesOrTwoRaysCouldSpoilAnyLevel)
{
    for (const auto& [settings, name] :
         std::vector<std::pair<std::string, std::string>>{{"", "4a-CM5"},
                                                          {"", "4a-CM6"},
                                                          {"", "4a-CM8"},
                                                          {"frame_ns=400", "4a-CM9"},
                                                          {"frame_ns=20", "CM1"},
                                                          {"chips=8", "CM1"},
                                                          {"rake=partial", "CM2"}})
    {
        EXPECT_EQ(
            FindPromisedHz(*MakeBuildableRadio(settings), GetMultipathModel(name), {Rate::DATA}),
            HUGE_VAL)
            << settings << " on " << name;
    }
}

} // namespace

} // namespace ns3::uwb
