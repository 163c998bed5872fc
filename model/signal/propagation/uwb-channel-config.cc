// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-channel-config.h"

namespace ns3::uwb
{

const ParameterTable<ChannelConfig>&
ChannelConfig::GetParameters()
{
    using C = ChannelConfig;
    constexpr Condition WALLED{&Usage::walls, "there are no walls"};
    const auto hasExponents = [](const C&, const Usage& u) { return !u.dualSlope; };
    static const auto table =
        ParameterTable<C>()
            .Choice("channel.los", &C::los, GetMultipathModelNames())
            .Help("The multipath model of a link that crosses no wall.")
            .Number("channel.los_exponent", &C::losExponent, {0.5, 10})
            .Help("Its path loss exponent beyond 1 m.")
            .If(hasExponents, "not to the dual slope")
            .Choice("channel.nlos", &C::nlos, GetMultipathModelNames())
            .Help("The multipath model of a link that crosses a wall.")
            .When(USES_FLOOR, WALLED)
            .Number("channel.nlos_exponent", &C::nlosExponent, {0.5, 10})
            .Help("Its path loss exponent beyond 1 m, on top of the walls' losses; auto is "
                  "los_exponent, but at least 3.5 if a wall has neither a loss nor a material.")
            .When(USES_FLOOR, WALLED)
            .If(hasExponents, "not to the dual slope")
            .Number("channel.shadowing_db", &C::shadowingDb, {0, 20, "dB"})
            .Help("The standard deviation of the shadowing.")
            .Number("channel.shadowing_distance_m", &C::shadowingDistanceM, {0.01, 1000, "m"})
            .Help("The move after which the shadowing's correlation is 1/e.")
            .When(USES_FLOOR)
            .If([](auto& c, auto&) { return c.shadowingDb > 0; }, "there is no shadowing")
            .Choice("channel.path_loss", &C::pathLoss, {"exponent", "dual-slope"})
            .Help(
                "Free space to 1 m and then the exponents above, or the dual slope on every link.");
    return table;
}

} // namespace ns3::uwb
