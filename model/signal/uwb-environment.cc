// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-environment.h"

#include "uwb-units.h"

namespace ns3::uwb
{

namespace
{

constexpr double RANGE_ERROR_DISTANCE_M = 0.05;
constexpr double UNSTATED_WALL_EXPONENT = 3.5; //!< stands in for a loss that is not known

} // namespace

const ParameterTable<ChannelConfig>&
ChannelConfig::GetParameters()
{
    using C = ChannelConfig;
    constexpr Condition WALLED{&Usage::walls, "there are no walls"};
    const auto hasExponents = [](const C&, const Usage& u) { return !u.dualSlope; };
    static const auto table =
        ParameterTable<C>()
            .Choice("channel.los",
                    &C::los,
                    GetMultipathModelNames(),
                    "The multipath model of a link that crosses no wall.")
            .Number("channel.los_exponent",
                    &C::losExponent,
                    {0.5, 10},
                    "Its path loss exponent beyond 1 m.")
            .OnlyIf(hasExponents, "not to the dual slope")
            .Choice("channel.nlos",
                    &C::nlos,
                    GetMultipathModelNames(),
                    "The multipath model of a link that crosses a wall.")
            .When(USES_FLOOR, WALLED)
            .Number("channel.nlos_exponent",
                    &C::nlosExponent,
                    {0.5, 10},
                    "Its path loss exponent beyond 1 m, on top of the walls' losses; auto is "
                    "los_exponent, but at least 3.5 if a wall has neither a loss nor a material.")
            .When(USES_FLOOR, WALLED)
            .OnlyIf(hasExponents, "not to the dual slope")
            .Number("channel.shadowing_db",
                    &C::shadowingDb,
                    {0, 20, "dB"},
                    "The standard deviation of the shadowing.")
            .Number("channel.shadowing_distance_m",
                    &C::shadowingDistanceM,
                    {0.01, 1000, "m"},
                    "The move after which the shadowing's correlation is 1/e.")
            .When(USES_FLOOR)
            .OnlyIf([](const C& c, const Usage&) { return c.shadowingDb > 0; },
                    "there is no shadowing")
            .Choice(
                "channel.path_loss",
                &C::pathLoss,
                {"exponent", "dual-slope"},
                "Free space to 1 m and then the exponents above, or the dual slope on every link.");
    return table;
}

Environment::Environment(const ChannelConfig& config,
                         std::vector<Wall> walls,
                         uint64_t seed,
                         const DualSlope& slope)
    : m_config(config),
      m_slope(slope),
      m_walls(std::move(walls)),
      m_seed(seed),
      m_rng(seed),
      m_shadowing(config.shadowingDistanceM, m_rng),
      m_rangeErrors(RANGE_ERROR_DISTANCE_M, m_rng)
{
}

Path
Environment::GetBarePath(const Point& a, const Point& b) const
{
    const auto getSquare = [&](size_t axis) { return (a[axis] - b[axis]) * (a[axis] - b[axis]); };
    return {std::sqrt(getSquare(0) + getSquare(1) + getSquare(2)),
            FindObstruction(m_walls, a, b),
            0};
}

Path
Environment::GetPath(const Point& a, const Point& b) const
{
    Path path = GetBarePath(a, b);
    path.shadowingDb = m_config.shadowingDb * m_shadowing.At({a, b});
    return path;
}

double
Environment::GetDistanceLossDb(const Path& path, const Band& band) const
{
    if (m_config.pathLoss == "dual-slope")
    {
        return GetFreeSpaceLossDb(path.distanceM, band.GetCentreHz()) +
               m_slope.GetExcessDb(path.distanceM);
    }
    const double nearDb = GetFreeSpaceLossDb(std::min(path.distanceM, 1.0), band.GetCentreHz());
    const double usual = path.obstruction.unstatedLoss
                             ? std::max(UNSTATED_WALL_EXPONENT, m_config.losExponent)
                             : m_config.losExponent;
    const double exponent =
        path.obstruction.walls > 0 ? m_config.nlosExponent.value_or(usual) : m_config.losExponent;
    return nearDb + exponent * ToDb(std::max(path.distanceM, 1.0));
}

Multipath
Environment::GetRays(const Path& path, const Point& a, const Point& b)
{
    const bool clear = path.obstruction.walls == 0;
    const MultipathModel& model = GetMultipathModel(clear ? m_config.los : m_config.nlos);
    return m_fields.try_emplace(clear, model, MakeSeed({m_seed, clear ? 1U : 2U}))
        .first->second.At(a, b);
}

} // namespace ns3::uwb
