// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-network-fixture.h"

#include "ns3/uwb-link-study.h"
#include "ns3/uwb-ofdm-response.h"
#include "ns3/uwb-ofdm-scheme.h"
#include "ns3/uwb-scheme-registry.h"
#include "ns3/uwb-units.h"

#include <gtest/gtest.h>

namespace ns3::uwb
{

namespace
{

TEST(OfdmTest, RatesAreThePapers)
{
    for (const auto& [settings, mbps] :
         std::map<std::string, double>{{"ofdm-repetition mapping=qpsk", 409.6},
                                       {"ofdm-repetition mapping=qpsk tx=2", 409.6},
                                       {"ofdm-full-rate", 409.6},
                                       {"ofdm-full-rate tx=2 blocks=2", 409.6},
                                       {"ofdm-repetition tx=2", 204.8},
                                       {"ofdm-repetition mapping=qpsk blocks=2", 204.8},
                                       {"ofdm-full-rate spread=3", 403.2}})
    {
        EXPECT_NEAR(MakeScheme(MakeConfig("scheme=" + settings))->facts.bitRateBps, mbps * 1e6, 1)
            << settings;
    }
}

TEST(OfdmTest, EveryUsedSubcarrierHasUnitPower)
{
    for (const char* settings : {"scheme=ofdm-repetition tx=2 blocks=3 mapping=qpsk",
                                 "scheme=ofdm-full-rate tx=3 blocks=2 spread=3",
                                 "scheme=ofdm-full-rate spread=8 mapping=qpsk"})
    {
        const auto scheme = MakeScheme(MakeConfig(settings));
        const OfdmCode& code = dynamic_cast<const OfdmScheme&>(*scheme).GetCode();
        Column powers = Column::Zero(code.maps[0].rows());
        for (const auto& map : code.maps)
        {
            powers += map.cwiseAbs2().rowwise().sum();
        }
        EXPECT_TRUE(powers.isOnes(1e-12)) << settings;
    }
}

TEST(OfdmTest, RepetitionInRayleighFadingHasItsClosedForm)
{
    // Two equal paths fade apart on subcarriers half a band apart, so there are 2 K branches.
    for (const int blocks : {1, 2})
    {
        LinkConfig link;
        link.channel = "exponential";
        link.pathDecay = 0;
        link.ebn0Db = "8";
        link.precision = 0.015;
        const LinkStudy study(
            MakeConfig("scheme=ofdm-repetition paths=2 blocks=" + std::to_string(blocks)),
            link,
            true);
        const auto rates = study.Run(study.Start(), 1, 1)[0];
        const int branches = 2 * blocks;
        const double mu = std::sqrt(1 / (1 + branches / FromDb(8)));
        double expected = 0;
        for (int k = 0; k < branches; ++k)
        {
            expected += std::pow((1 - mu) / 2, branches) * std::tgamma(branches + k) /
                        (std::tgamma(k + 1) * std::tgamma(branches)) * std::pow((1 + mu) / 2, k);
        }
        EXPECT_NEAR(rates.ber.GetMean(), expected, 4 * rates.ber.GetStandardError());
        EXPECT_NEAR(rates.bounds.at("pairwise") / expected, 1, 1e-6);
        EXPECT_NEAR(rates.bounds.at("asymptote"), std::pow(FromDb(8) / branches, -branches), 1e-9);
    }
}

TEST(OfdmTest, DiversityGrowsWithBlocksOnlyIfTheyHop)
{
    LinkConfig link;
    link.channel = "exponential";
    const auto describe = [&](const std::string& settings) {
        return LinkStudy(MakeConfig("scheme=ofdm-full-rate " + settings), link).Describe();
    };
    EXPECT_EQ(describe("tx=2 rx=2").diversity, 8);
    EXPECT_EQ(describe("tx=2 blocks=2").diversity, 8);
    EXPECT_EQ(describe("tx=2 blocks=2 hopping=slow").diversity, 4);
    EXPECT_EQ(describe("spread=4 paths=3").diversity, 3);
    EXPECT_GT(describe("").more.at("coding_gain_db"),
              describe("permutation=none").more.at("coding_gain_db") + 3);
}

TEST(OfdmTest, RaysGiveTheirFourierTransform)
{
    // Two equal rays cancel on subcarrier 0 of the first band alone, which carries the first bit.
    const double delayNs = 0.5e9 / OFDM_FIRST_HZ;
    const Realisation rays{Single(Multipath({{0, 1}, {delayNs, 1}}))};
    const auto scheme = MakeScheme(MakeConfig("scheme=ofdm-repetition spread=1 bands=1"));
    double errors = 0;
    for (int n = 0; n < SUBCARRIERS; ++n)
    {
        errors += GaussianTail(std::sqrt(
            2 * 30 *
            (1 + std::cos(2 * M_PI * (OFDM_FIRST_HZ * 1e-9 + n / OFDM_FFT_NS) * delayNs))));
    }
    EXPECT_NEAR(scheme->Tune(rays)->Predict({30 * scheme->facts.bitRateBps}, SUBCARRIERS).errors /
                    errors,
                1,
                1e-3);
}

TEST(OfdmTest, TheFastTransformEqualsTheSumOverRays)
{
    const auto scheme = MakeScheme(MakeConfig("scheme=ofdm-repetition bands=14"));
    const auto& ofdm = dynamic_cast<const OfdmScheme&>(*scheme);
    Rng rng(8);
    std::vector<Ray> rays(300);
    for (Ray& ray : rays)
    {
        ray = {350 * rng.Uniform() - 5, 1 + rng.Uniform()};
    }
    const LinkRays link = Single(Multipath(rays));
    const OfdmResponse response = GetOfdmResponse(ofdm, link);
    for (int band = 0; band < ofdm.GetBands(); ++band)
    {
        for (int n = 0; n < SUBCARRIERS; ++n)
        {
            const double ghz = 1e-9 * ofdm.GetSubband(band).lowHz + n / OFDM_FFT_NS;
            std::complex<double> sum;
            for (const Ray& ray : link[0]->GetRays())
            {
                sum += ray.gain * ofdm.SplitEcho(ray.delayNs).first *
                       std::polar(1.0, -2 * M_PI * ghz * ray.delayNs);
            }
            ASSERT_LT(std::abs(response[band](n, 0) - sum), 2e-4) << band << ", " << n;
        }
    }
}

TEST(OfdmTest, AnEchoBeyondThePrefixLeavesAFloor)
{
    const auto scheme = MakeScheme(MakeConfig("scheme=ofdm-repetition spread=1"));
    const auto getErrors = [&](double delayNs) {
        const Realisation rays{Single(Multipath({{0, 1}, {delayNs, 0.7}}))};
        return scheme->Tune(rays)->Predict({1e6 * scheme->facts.bitRateBps}, 1000).errors;
    };
    EXPECT_EQ(getErrors(60), 0);
    EXPECT_GT(getErrors(150), 0.1);
}

TEST(OfdmNetworkTest, LinksInterfereOnlyWhileTheyShareABand)
{
    const auto scheme = MakeScheme(MakeConfig("scheme=ofdm-repetition"));
    const auto getBand = [&](ShortAddress source, size_t symbol) {
        return dynamic_cast<const OfdmScheme&>(*scheme).GetBandIndex(
            symbol,
            FrameHeader{source, static_cast<ShortAddress>(source + 1)}.GetHopping());
    };
    std::set<int> cases;
    for (ShortAddress other = 2; other < 40; other += 2)
    {
        int shared = 0;
        for (size_t symbol = 0; symbol < 3; ++symbol)
        {
            shared += getBand(other, symbol) == getBand(0, symbol) ? 1 : 0;
        }
        TestNetwork network("scheme=ofdm-repetition type=aloha shadowing_db=0 rx=2",
                            {{0, 0, 0}, {1, 0, 0}});
        for (int i = 2; i < other + 2; ++i)
        {
            network.Add({1, i % 2 == 0 ? 0.3 : 2, 0});
        }
        network.Send(0, 1, 100, 500, Seconds(0), MilliSeconds(1));
        network.Send(other, other + 1, 100, 500, Seconds(0), MilliSeconds(1));
        TestNetwork::Run(1);
        EXPECT_EQ(network.counts[1].received, shared == 0 ? 100 : 0);
        EXPECT_EQ(network.counts[1].lost[LossReason::INTERFERENCE], shared == 0 ? 0 : 100);
        cases.insert(shared);
    }
    EXPECT_EQ(cases, (std::set{0, 1, 3}));
}

TEST(OfdmNetworkTest, CannotShareAChannelWithImpulseRadios)
{
    TestNetwork network("scheme=ofdm-full-rate", {{0, 0, 0}});
    network.helper.Set("node.piconet", 1);
    network.helper.Set("radio.scheme", "stoppm");
    try
    {
        network.Add({1, 0, 0});
        ADD_FAILURE() << "it was accepted";
    }
    catch (const InputError& error)
    {
        EXPECT_NE(std::string(error.what()).find("cannot mix multiband OFDM and impulse radio"),
                  std::string::npos);
    }
}

} // namespace

} // namespace ns3::uwb
