// SPDX-License-Identifier: GPL-2.0-or-later
#include "uwb-bench.h"

#include "ns3/uwb-linear-scheme.h"
#include "ns3/uwb-link-drawer.h"
#include "ns3/uwb-scheme-registry.h"
#include "ns3/uwb-units.h"

namespace ns3::uwb
{

namespace
{

constexpr int DRAWS = 100;
constexpr int SLOT_CODEWORDS = 200; //!< for each draw

/** Times the 4x4 code's fast decoder and the sphere search on the same codewords, as its paper
 * does. */
Timing
CompareDetectors(double ebn0Db)
{
    RadioConfig config = RadioConfig::AsInThePapers();
    config.scheme = "unipolar-4x4";
    config.relays = 0;
    config.positions = 8;
    config.positionShiftNs = 125; // beyond every ray
    config.frameNs = 1000;
    const auto sphere = MakeScheme(config);
    config.detector = "fast";
    const auto fast = MakeScheme(config);

    const LinkConfig link;
    LinkDrawer drawer(config, link, *fast, MakeTapChannel(config, link, *fast), 1);
    Timing timing{0, 0, "us per codeword, with its noise"};
    for (uint64_t draw = 0; draw < DRAWS; ++draw)
    {
        const Realisation rays = drawer.Draw().first;
        const auto count = [&](const Scheme& scheme, double& cost) {
            const auto receiver = scheme.Tune(rays);
            const Budget budget{scheme.facts.bitRateBps * FromDb(ebn0Db)};
            Rng rng(draw);
            double errors = 0;
            cost += 1e6 / (DRAWS * SLOT_CODEWORDS) * TimeProcessor([&] {
                        errors =
                            receiver->CountErrors({budget}, 12UL * SLOT_CODEWORDS, rng).bitErrors;
                    });
            return errors;
        };
        if (count(*fast, timing.ours) != count(*sphere, timing.theirs))
        {
            throw std::runtime_error("the fast decoder decided a codeword otherwise");
        }
    }
    return timing;
}

} // namespace

std::vector<BenchCase>
ListFastDecoderCases()
{
    return {{"fast-decoder-5db", "sphere search", NAN, [] { return CompareDetectors(5); }},
            {"fast-decoder-10db", "sphere search", NAN, [] { return CompareDetectors(10); }}};
}

} // namespace ns3::uwb
