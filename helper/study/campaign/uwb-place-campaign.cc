// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-campaigns.h"
#include "uwb-study-session.h"

#include "ns3/uwb-number-list.h"

namespace ns3::uwb
{

namespace
{

std::string
SpellCandidate(const std::vector<Point>& points)
{
    if (points.size() > MAX_RELAYS)
    {
        throw InputError("--candidate: a placement has at most " + std::to_string(MAX_RELAYS) +
                         " relays");
    }
    std::vector<std::string> items;
    items.reserve(points.size());
    for (const auto& [x, y, z] : points)
    {
        items.push_back("[" + FormatNumber(x) + "," + FormatNumber(y) +
                        (std::isnan(z) ? "" : "," + FormatNumber(z)) + "]");
    }
    return Join(items, ",");
}

/** \return the scenario's file with the result's nodes */
std::string
WritePlaced(ScenarioDocument document, const PlacementResult& result, bool measures)
{
    const auto& nodes = result.scenario.nodes;
    const auto firstRelay = nodes.end() - static_cast<ptrdiff_t>(result.relays.size());
    std::vector<Entity> entities;
    for (Entity& entity : document.entities)
    {
        if (entity.kind == "node" && FindSetting(entity.settings, "node.relay") != nullptr)
        {
            entity.settings.push_back({"node.relay", "false", ""});
        }
        if (entity.kind != "node" ||
            std::any_of(nodes.begin(), firstRelay, [&](const Scenario::Node& node) {
                return node.config.name == entity.name;
            }))
        {
            entities.push_back(entity);
        }
    }
    for (auto node = firstRelay; node != nodes.end(); ++node)
    {
        const Point& position = node->track[0].position;
        entities.push_back({"node",
                            "",
                            node->config.name,
                            {{"node.position",
                              Join({FormatNumber(position[0]),
                                    FormatNumber(position[1]),
                                    FormatNumber(position[2])},
                                   ", "),
                              ""},
                             {"node.relay", "true", ""},
                             {"node.piconet", std::to_string(node->role.piconet), ""}}});
    }
    document.entities = entities;
    const Area& area = result.scenario.area;
    document.globals.push_back({"area",
                                Join({FormatNumber(area.minX),
                                      FormatNumber(area.minY),
                                      FormatNumber(area.maxX),
                                      FormatNumber(area.maxY)},
                                     ", "),
                                ""});
    if (const ChannelConfig& channel = result.scenario.network.channel;
        channel.model == ChannelModel::TRACED)
    {
        // Auto would go by the nodes that are left.
        document.globals.push_back(
            {"channel.ceiling_m", FormatNumber(channel.ceilingM.value_or(0)), ""});
    }
    if (measures)
    {
        document.globals.push_back({"cooperation.selection", "measured", ""});
    }
    return "# The relays were placed by coop-uwb place.\n" + document.Write();
}

void
StorePlace(StudySession::Point& point, const PlacementResult& result)
{
    for (size_t k = 0; k < result.relays.size(); ++k)
    {
        point.tables["placements"].Add({{"relay", k + 1},
                                        {"x", result.relays[k][0]},
                                        {"y", result.relays[k][1]},
                                        {"z", result.relays[k][2]},
                                        {"score", result.score},
                                        {"score_without", result.comparisons[0].score.value}});
    }
    for (const auto& comparison : result.comparisons)
    {
        point.tables["comparisons"].Add({{"placement", comparison.name},
                                         {"score", comparison.score},
                                         {"lead", comparison.lead}});
    }
    for (const auto& site : result.sites)
    {
        point.tables["site_scores"].Add({{"relay", site.relay + 1},
                                         {"x", std::round(1e6 * site.position[0]) / 1e6},
                                         {"y", std::round(1e6 * site.position[1]) / 1e6},
                                         {"score", site.score}});
    }
    if (!result.converged)
    {
        point.notes.insert("the draws ran out before --precision");
    }
}

} // namespace

void
Run(const PlaceCampaign& campaign, Front& front)
{
    Call call("place", campaign, front);
    StudySession session(call, campaign);
    FloorOptions floor = campaign.floor;
    const PlacementOptions& options = campaign.placement;
    Usage usage;
    usage.places = true;
    usage.scoresFlows = options.objective == Objective::FLOWS;
    session.UseFloor(campaign.floor, usage);
    session.Describe(options);
    std::vector<std::string> candidates;
    for (const std::vector<Point>& points : options.candidates)
    {
        candidates.push_back(SpellCandidate(points));
        call.flags.push_back({"candidate " + std::to_string(candidates.size()),
                              candidates.back(),
                              "--candidate=" + candidates.back()});
    }
    session.Describe("candidates", Join(candidates, "; "));

    const StudyOptions& study = campaign.study;
    const std::string frames = std::to_string(study.frameBits) + "-bit frames";
    session.Run(
        (options.relays == 1 ? "Where does one relay "
                             : "Where do " + std::to_string(options.relays) + " relays ") +
            (options.objective == Objective::FLOWS
                 ? "give the flows the best mean delivery of " + frames + "?"
                 : "cover most of the area with " + FormatSignificant(100 * study.delivery, 6) +
                       "% of " + frames + "?"),
        floor.precision,
        [&](StudySession::Point& point) {
            floor.precision = point.precision;
            const PlacementResult result =
                PlaceRelays(point.scenario, point.options, floor, options);
            StorePlace(point, result);
            point.AddPlaces(result.scenario, result.positions, floor.at);
            const bool measures = point.scenario.network.cooperation.selection == Selection::FIXED;
            if (measures)
            {
                point.notes.insert("the placed relays are chosen by measured selection, not fixed");
            }
            point.tables["placed_scenarios"].Add(
                {{"content",
                  WritePlaced(
                      session.GetLoader().Resolve(
                          Override(call.sweep.GetSettings(point.index), point.scenario.bySweep)),
                      result,
                      measures)}});
            return [floor, objective = options.objective, result](const StudyOptions& later,
                                                                  size_t runs) {
                return Confirm(later, floor, objective, result, runs);
            };
        },
        {{"placements", ""},
         {"comparisons", "Other placements, and the best one's lead on the same fresh draws"}});
}

std::vector<Point>
ReadCandidate(const std::string& text)
{
    // One point may go without brackets, and several without the outer ones.
    const bool nested = text.compare(0, 2, "[[") == 0;
    std::vector<std::string> items = nested ? ReadItems(text) : SplitList(text);
    if (text.find('[') == std::string::npos)
    {
        items = {text};
    }
    std::vector<Point> points;
    for (const std::string& item : items)
    {
        const auto numbers = ReadNumbers("--candidate", item, 2, true, "[x, y], [x, y], ...");
        points.push_back({numbers[0], numbers[1], numbers[2]});
    }
    return points;
}

} // namespace ns3::uwb
