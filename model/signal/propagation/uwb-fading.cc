// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-fading.h"

namespace ns3::uwb
{

const ParameterTable<FadingConfig>&
FadingConfig::GetParameters()
{
    using C = FadingConfig;
    constexpr const char* UNFADED = "only to link, and to STOPPM's ml and lncosh";
    const auto fades = [](const C&, const Usage& u) { return !u.network || u.assumesFading; };
    static const auto table =
        ParameterTable<C>()
            .Number("radio.paths", &C::paths, {1, 256})
            .Help("The paths that a STOPPM receiver combines, and that link's exponential profile "
                  "has.")
            .When(RECEIVES)
            .If([](auto&, auto& u) { return !u.coherent || u.decays; },
                "only to STOPPM, and to link's exponential profile")
            .Choice("radio.fading", &C::fading, {"auto", "gaussian", "nakagami", "lognormal"})
            .Help("The law that a STOPPM receiver assumes, and by which link draws each path; auto "
                  "leaves a channel model's rays their own and assumes log-normal, or is gaussian "
                  "on the exponential profile.")
            .When(RECEIVES)
            .If(fades, UNFADED)
            .Number("radio.nakagami_m", &C::nakagamiM, {0.5, 100})
            .Help("The m of Nakagami fading.")
            .When(RECEIVES)
            .If(fades, UNFADED)
            .If([](auto& c, auto&) { return c.fading == FadingLaw::NAKAGAMI; },
                "only to nakagami fading")
            .Number("radio.lognormal_db", &C::lognormalDb, {0.5, 12, "dB"})
            .Help("The standard deviation of log-normal fading.")
            .When(RECEIVES)
            .If(fades, UNFADED)
            .If(
                [](auto& c, auto& u) {
                    return c.fading == FadingLaw::LOGNORMAL ||
                           (c.fading == FadingLaw::AUTO && !u.exponential &&
                            (!u.coherent || u.correlated));
                },
                "only to log-normal fading");
    return table;
}

} // namespace ns3::uwb
