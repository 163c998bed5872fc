// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-bench.h"

#include "ns3/uwb-campaigns.h"
#include "ns3/uwb-link-pool.h"
#include "ns3/uwb-link-study.h"
#include "ns3/uwb-scheme-registry.h"
#include "ns3/uwb-text.h"
#include "ns3/uwb-units.h"

#include <chrono>

namespace ns3::uwb
{

namespace
{

constexpr double PRECISION =
    0.1 / 1.96; //!< the standard error that gives 10% either way, 19 times in 20

/** \return the second moment of a plain draw's bit error rate, which weighted draws can measure
 * however rare errors are */
double
MeasureSquare(const RadioConfig& config, const LinkConfig& link, double ebn0Db)
{
    constexpr int POOLS = 300;
    const auto scheme = MakeScheme(config);
    RadioConfig alone = config;
    alone.relays = 0;
    const auto direct = MakeScheme(alone);
    Rng rng(1);
    Sample squares;
    for (int i = 0; i < POOLS; ++i)
    {
        LinkPool pool(config,
                      link,
                      *scheme,
                      *direct,
                      MakeTapChannel(config, link, *scheme),
                      rng.Bits());
        pool.Tilt(FromDb(ebn0Db));
        for (size_t j = 0; j < ErrorRates::WEIGHTED_DRAWS; ++j)
        {
            const auto [realisation, budget, weight] = pool.Draw(rng);
            const ErrorCount count =
                scheme->Tune(realisation)
                    ->CountErrors({budget.Scaled(scheme->facts.bitRateBps * FromDb(ebn0Db))},
                                  LinkStudy::BITS_PER_DRAW,
                                  rng);
            squares.Add(weight * std::pow(count.bitErrors / count.bits, 2));
        }
    }
    return squares.GetMean();
}

/** Plain Monte Carlo's time for a draw is multiplied by the draws that its variance calls for. */
Timing
CompareRareErrors()
{
    constexpr int PLAIN_DRAWS = 20000;
    RadioConfig scheme = RadioConfig::AsInThePapers();
    scheme.scheme = "ipc";
    scheme.relays = 2;
    LinkConfig link;
    link.ebn0Db = "36.3";
    link.precision = PRECISION;
    const LinkStudy ours(scheme, link);
    link.estimator = Estimator::PLAIN;
    link.maxDraws = PLAIN_DRAWS;
    const LinkStudy plain(scheme, link);

    ErrorRates rates;
    const double seconds = TimeProcessor([&] { rates = ours.Run(ours.Start(), 1, 1)[0]; });
    const double drawS = TimeProcessor([&] { plain.Run(plain.Start(), 1, 1); }) / PLAIN_DRAWS;
    const double draws =
        MeasureSquare(scheme, link, rates.ebn0Db) / std::pow(PRECISION * rates.ber.GetMean(), 2);
    return {seconds, draws * drawS, "s for a rate of " + FormatSignificant(rates.ber.GetMean(), 2)};
}

Timing
CompareCores()
{
    Timing timing{0, 0, "s on the clock"};
    for (int round = 0; round < 3; ++round)
    {
        for (const auto& [jobs, seconds] : {std::pair{1, &timing.theirs}, {2, &timing.ours}})
        {
            RunCampaign options;
            options.inputs = {std::string(COOP_UWB_EXAMPLES) + "/corridor.toml"};
            options.sweep = Sweep({}, {{"radio.scheme", {"direct", "ipc", "balanced-isc"}}});
            options.runs = 16;
            options.jobs = jobs;
            Front front;
            const auto start = std::chrono::steady_clock::now();
            Run(options, front);
            *seconds +=
                std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
        }
    }
    return timing;
}

} // namespace

std::vector<BenchCase>
ListStudyCases()
{
    return {{"rare-errors", "plain Monte Carlo", 100, CompareRareErrors},
            {"campaign-two-cores", "one core", 1.8, CompareCores}};
}

} // namespace ns3::uwb
