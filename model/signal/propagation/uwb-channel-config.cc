// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-channel-config.h"

#include "uwb-material.h"

#include <set>

namespace ns3::uwb
{

bool
ChannelConfig::IsStatisticalKey(const std::string& key)
{
    static const std::set<std::string> others{"channel.model",
                                              "channel.reflections",
                                              "channel.diffraction",
                                              "channel.diffuse",
                                              "channel.ceiling_m",
                                              "channel.floor_material",
                                              "channel.ceiling_material",
                                              "channel.paths",
                                              "channel.step_s",
                                              "channel.gain_db",
                                              "channel.unlisted"};
    return key.rfind("channel.", 0) == 0 && others.count(key) == 0;
}

void
ChannelConfig::CheckHeight(const std::string& key, double heightM) const
{
    if (model != ChannelModel::TRACED || ceilingM.value_or(0) == 0)
    {
        return;
    }
    if (heightM <= 0)
    {
        throw InputError(key, "a height of " + FormatNumber(heightM) + " m is not above the floor");
    }
    if (!(heightM < ceilingM))
    {
        throw InputError(key,
                         "a height of " + FormatNumber(heightM) +
                             " m is not below the ceiling; channel.ceiling_m is " +
                             FormatNumber(ceilingM.value_or(0)));
    }
}

const ParameterTable<ChannelConfig>&
ChannelConfig::GetParameters()
{
    using C = ChannelConfig;
    constexpr Condition WALLED{&Usage::walls, "there are no walls"};
    constexpr Condition TRACED{&Usage::traced, "only to a traced channel"};
    constexpr Condition STATISTICAL{&Usage::statistical, "only to the statistical channel"};
    const auto hasLevels = [](const C& c, const Usage&) { return c.ceilingM != 0.0; };
    const auto hasExponents = [](const C&, const Usage& u) { return !u.dualSlope; };
    static const auto table =
        ParameterTable<C>()
            .Choice("channel.model", &C::model, {"auto", "statistical", "traced", "imported"})
            .Help("Laws of path loss and multipath, the rays that the building makes, or those of "
                  "files. Auto imports if there are such, and else traces if every wall has a "
                  "material "
                  "and no key of the statistical model is set.")
            .Number("channel.reflections", &C::reflections, {0, 6})
            .Help("Traced: the most that a ray has, off walls, floor and ceiling together; auto is "
                  "2, but up to 8 among tall metal walls.")
            .When(TRACED)
            .Boolean("channel.diffraction", &C::diffraction)
            .Help("Traced: whether the ends and tops of walls diffract; if not, shadows are sharp.")
            .When(TRACED, USES_FLOOR, WALLED)
            .Boolean("channel.diffuse", &C::diffuse)
            .Help("Traced: whether rooms add their diffuse tail, which is the random part.")
            .When(TRACED)
            .Number("channel.ceiling_m", &C::ceilingM, {0, 1e6, "m"})
            .Help("Traced: the height of the ceiling; 0 is no floor and no ceiling. Auto is 3 m or "
                  "the tallest wall, or 0.5 m above a node that would not fit.")
            .When(TRACED)
            .Choice("channel.floor_material", &C::floorMaterial, GetMaterialNames())
            .Help("Traced: what the floor is made of.")
            .When(TRACED)
            .If(hasLevels, "there is no floor and no ceiling")
            .Choice("channel.ceiling_material", &C::ceilingMaterial, GetMaterialNames())
            .Help("Traced: what the ceiling is made of; none is the open sky.")
            .When(TRACED)
            .If(hasLevels, "there is no floor and no ceiling")
            .Choice("channel.los", &C::los, GetMultipathModelNames())
            .Help("The multipath model of a link that crosses no wall.")
            .When(STATISTICAL)
            .Number("channel.los_exponent", &C::losExponent, {0.5, 10})
            .Help("Its path loss exponent beyond 1 m; auto is 2, or that of a model of IEEE "
                  "802.15.4a.")
            .When(STATISTICAL)
            .If(hasExponents, "not to the dual slope")
            .Choice("channel.nlos", &C::nlos, GetMultipathModelNames())
            .Help("The multipath model of a link that crosses a wall.")
            .When(STATISTICAL)
            .When(USES_FLOOR, WALLED)
            .Number("channel.nlos_exponent", &C::nlosExponent, {0.5, 10})
            .Help("Its path loss exponent beyond 1 m, on top of the walls' losses; auto is "
                  "los_exponent, but at least 3.5 if a wall has neither a loss nor a material, and "
                  "then that of a model of IEEE 802.15.4a.")
            .When(STATISTICAL)
            .When(USES_FLOOR, WALLED)
            .If(hasExponents, "not to the dual slope")
            .Number("channel.shadowing_db", &C::shadowingDb, {0, 20, "dB"})
            .Help("The standard deviation of the shadowing; auto is 3 dB, or that of a model of "
                  "IEEE 802.15.4a.")
            .When(STATISTICAL)
            .Number("channel.shadowing_distance_m", &C::shadowingDistanceM, {0.01, 1000, "m"})
            .Help("The move after which the shadowing's correlation is 1/e.")
            .When(STATISTICAL)
            .When(USES_FLOOR)
            .If([](auto& c, auto&) { return c.shadowingDb != 0.0; }, "there is no shadowing")
            .Choice("channel.path_loss", &C::pathLoss, {"exponent", "dual-slope"})
            .Help(
                "Free space to 1 m and then the exponents above, or the dual slope on every link.")
            .When(STATISTICAL);
    return table;
}

} // namespace ns3::uwb
