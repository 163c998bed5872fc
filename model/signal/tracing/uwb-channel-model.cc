// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-channel-model.h"

#include <algorithm>

namespace ns3::uwb
{

namespace
{

constexpr double USUAL_CEILING_M = 3;
constexpr double HEADROOM_M = 0.5;

bool
StatesStatistics(const ChannelConfig& config)
{
    const auto& fields = ChannelConfig::GetParameters().GetFields();
    return std::any_of(fields.begin(), fields.end(), [&](const Field& field) {
        return ChannelConfig::IsStatisticalKey(field.key) && field.Read(&config) != field.initial;
    });
}

} // namespace

bool
HaveMaterials(const std::vector<Wall>& walls)
{
    return !walls.empty() && std::none_of(walls.begin(), walls.end(), [](const Wall& wall) {
        return wall.material.empty();
    });
}

ChannelConfig
SettleChannel(ChannelConfig config, const std::vector<Wall>& walls, double highestM)
{
    if (config.model == ChannelModel::AUTO)
    {
        config.model = HaveMaterials(walls) && !StatesStatistics(config)
                           ? ChannelModel::TRACED
                           : ChannelModel::STATISTICAL;
    }
    if (config.model != ChannelModel::TRACED)
    {
        return config;
    }
    double tallestM = 0;
    for (size_t i = 0; i < walls.size(); ++i)
    {
        if (walls[i].material.empty() && !walls[i].lossDb)
        {
            throw InputError(
                "channel.model",
                "a traced channel needs a material or a loss_db for every wall, and wall " +
                    std::to_string(i + 1) + " has neither");
        }
        tallestM = std::max(tallestM, walls[i].heightM.value_or(0));
        if (config.ceilingM > 0.0 && tallestM > config.ceilingM)
        {
            throw InputError("channel.ceiling_m",
                             "wall " + std::to_string(i + 1) + " has a height_m of " +
                                 FormatNumber(tallestM) + ", and so would go through it");
        }
    }
    // It rests on the tallest walls, so that it opens no room unless a node is above those.
    const double restingM = std::max(USUAL_CEILING_M, tallestM);
    config.ceilingM =
        config.ceilingM.value_or(highestM < restingM ? restingM : highestM + HEADROOM_M);
    return config;
}

std::shared_ptr<const RaySource>
MakeRaySource(const ChannelConfig& config,
              const DualSlope& slope,
              std::vector<Wall> walls,
              const Band& band,
              uint64_t seed)
{
    const ChannelConfig settled = SettleChannel(config, walls);
    if (settled.model == ChannelModel::IMPORTED)
    {
        throw InputError("channel.model",
                         "an imported channel knows only the pairs of nodes in a scenario's "
                         "channel.paths, and no other places");
    }
    return settled.model == ChannelModel::TRACED
               ? MakeTracedSource(settled, walls, band, seed)
               : MakeStatisticalSource(settled, slope, std::move(walls), band, seed);
}

} // namespace ns3::uwb
