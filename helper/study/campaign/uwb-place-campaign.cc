// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-campaigns.h"
#include "uwb-study-session.h"

#include "ns3/uwb-number-list.h"
#include "ns3/uwb-site-file.h"

namespace ns3::uwb
{

namespace
{

std::string
SpellPoints(const std::vector<Point>& points)
{
    std::vector<std::string> items;
    items.reserve(points.size());
    for (const auto& [x, y, z] : points)
    {
        items.push_back("[" + FormatNumber(x) + "," + FormatNumber(y) +
                        (std::isnan(z) ? "" : "," + FormatNumber(z)) + "]");
    }
    return Join(items, ",");
}

/** \return the points in a flag's text, such as "[x,y],[x,y,z]" \throw InputError */
std::vector<Point>
ReadPoints(const std::string& flag, const std::string& text)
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
        const auto numbers = ReadNumbers(flag, item, 2, true, "[x, y], [x, y], ...");
        points.push_back({numbers[0], numbers[1], numbers[2]});
    }
    return points;
}

/** \param session gains a file of sites, and the notes those on it \return the campaign's question,
 * with what its texts say */
PlacementOptions
ReadQuestion(const PlaceCampaign& campaign,
             const Call& call,
             StudySession& session,
             std::set<std::string>& notes)
{
    PlacementOptions options = campaign.placement;
    if (call.Has("share") && !call.Has("relays"))
    {
        options.relays.reset();
    }
    if (campaign.sites.compare(0, 1, "[") == 0)
    {
        options.sites = ReadPoints("--sites", campaign.sites);
    }
    else if (!campaign.sites.empty())
    {
        constexpr size_t MAX_MEGABYTES = 16;
        const InputFile file(campaign.sites, MAX_MEGABYTES);
        options.sites = ReadSiteFile(file, notes);
        session.AddInput(file);
    }
    const std::string& heights = campaign.heights;
    for (const std::string& item : heights.empty()     ? std::vector<std::string>()
                                   : heights[0] == '[' ? ReadItems(heights)
                                                       : SplitList(heights))
    {
        const auto heightM = ParseNumber(item);
        if (!heightM || std::abs(*heightM) > FARTHEST_M)
        {
            throw InputError("--heights: " + Quote(item) + " is no height in m");
        }
        options.heightsM.push_back(*heightM);
    }
    return options;
}

std::string
Percent(double share)
{
    return FormatSignificant(100 * share, 4) + "%";
}

std::string
Ask(const PlacementOptions& options, const StudyOptions& study)
{
    const bool flows = options.objective == Objective::FLOWS;
    const std::string frames = flows && !study.frameBits
                                   ? "packets"
                                   : std::to_string(study.GetFrameBits()) + "-bit frames";
    const std::string wanted = FormatSignificant(100 * study.delivery, 6) + "% of ";
    const std::string end = options.survive > 0 ? ", whichever one fails?" : "?";
    if (!options.relays)
    {
        return "How many relays give " + Percent(options.share) +
               (flows ? " of the flows " + wanted + "their " : " of the area " + wanted) + frames +
               end;
    }
    return (options.relays == 1 ? "Where does one relay "
                                : "Where do " + std::to_string(*options.relays) + " relays ") +
           (flows ? "give the flows the best mean delivery of "
                  : "cover most of the area with " + wanted) +
           frames + end;
}

/** \return what else may bring links within reach */
std::string
Advise(const Scenario& scenario, const PlacementOptions& options)
{
    const bool confined =
        options.mount != Mount::ANYWHERE || !options.sites.empty() || !scenario.forbidden.empty();
    return std::string("Try ") +
           (scenario.network.cooperation.maxHops < 15 ? "a higher cooperation.max_hops, " : "") +
           (confined ? "more places for relays, " : "") +
           "a larger area, other heights, a slower radio, or a lower --share or --delivery";
}

/** \return how near the relays that the search tried came, if they did anything */
std::string
DescribeNearest(const PlacementOptions& options, const PlacementResult& result)
{
    const auto& counts = result.counts;
    const auto spell = [](size_t relays) {
        return std::to_string(relays) + (relays == 1 ? " relay" : " relays");
    };
    const auto enough = std::find_if(counts.begin(), counts.end(), [&](const auto& count) {
        return count.served.value >= options.share;
    });
    if (options.survive > 0 && enough != counts.end())
    {
        return ". With " + spell(enough->relays) + " it is met only while none fails";
    }
    const auto best = std::max_element(counts.begin(), counts.end(), [](auto& a, auto& b) {
        return a.score.value < b.score.value;
    });
    return options.objective == Objective::FLOWS && best != counts.end() &&
                   best->score.value > result.score.value + 0.01
               ? ". At best, with " + spell(best->relays) + ", the mean delivery is " +
                     FormatFixed(100 * best->score.value, 1) + "%"
               : "";
}

/** Says what a plan leaves out. \param alone whether it is the only point \throw InputError if it
 * is, and no relay brings its goal nearer */
void
NoteShortfall(StudySession::Point& point,
              const PlacementOptions& options,
              const PlacementResult& result,
              bool alone)
{
    const std::string what =
        options.objective == Objective::FLOWS ? " of the flows" : " of the area";
    const std::string unreachable = result.unreachable.empty()
                                        ? ""
                                        : NameFlows(result.scenario, result.unreachable) +
                                              (result.unreachable.size() == 1 ? " is" : " are") +
                                              " out of reach, wherever relays stand";
    if (result.met)
    {
        if (!unreachable.empty())
        {
            point.notes.insert(point.GetPrefix() + unreachable);
        }
        return;
    }
    const Interval& reached = options.survive > 0 ? result.survives : result.served;
    const std::string text =
        "the goal of " + Percent(options.share) + what +
        (result.reachable < options.share
             ? " cannot be met: at most " + Percent(result.reachable) + " can be served"
         : result.relays.empty()
             ? " cannot be met: no relays that the search tried serve more than the " +
                   Percent(reached.value) + " that need none"
             : " is not met: " + std::to_string(result.relays.size()) +
                   (result.relays.size() == 1 ? " relay serves " : " relays serve ") +
                   Percent(reached.value) +
                   (result.relays.size() == MAX_PLACED ? ", and that is the limit"
                                                       : ", and more served no more")) +
        DescribeNearest(options, result) + (unreachable.empty() ? "" : ". " + unreachable) + ". " +
        Advise(result.scenario, options);
    if (alone && result.relays.empty())
    {
        throw InputError("share", text);
    }
    point.notes.insert(point.GetPrefix() + text);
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
        if (const Setting* mobility = FindSetting(entity.settings, "node.mobility");
            mobility != nullptr && mobility->value == "follow")
        {
            entity.settings.push_back({"node.mobility", "none", ""}); // which only a relay can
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
    document.PinFloor(result.scenario);
    if (measures)
    {
        document.globals.push_back({"cooperation.selection", "measured", ""});
    }
    return "# The relays were placed by coop-uwb place.\n" + document.Write();
}

void
StorePlace(StudySession::Point& point, const PlacementResult& result)
{
    const size_t first = result.scenario.nodes.size() - result.relays.size();
    for (size_t k = 0; k < result.relays.size(); ++k)
    {
        point.tables["placements"].Add(
            {{"relay", k + 1},
             {"x", result.relays[k][0]},
             {"y", result.relays[k][1]},
             {"z", result.relays[k][2]},
             {"score", result.score},
             {"score_without", result.comparisons[0].score.value},
             {"served", result.served},
             {"survives", result.survives},
             {"piconet", result.scenario.nodes[first + k].role.piconet}});
    }
    for (const auto& count : result.counts)
    {
        point.tables["relay_counts"].Add({{"relays", count.relays},
                                          {"served", count.served},
                                          {"survives", count.survives},
                                          {"score", count.score},
                                          {"chosen", count.relays == result.relays.size()}});
    }
    point.AddFlows(result.scenario, result.flows);
    point.AddLoads(result.loads);
    point.notes.insert(result.notes.begin(), result.notes.end());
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
    std::set<std::string> notes;
    const PlacementOptions options = ReadQuestion(campaign, call, session, notes);
    Usage usage;
    usage.places = true;
    usage.counts = !options.relays;
    session.UseFloor(campaign.floor, usage);
    session.Describe(options);
    std::vector<std::string> candidates;
    for (const std::vector<Point>& points : options.candidates)
    {
        if (points.size() > MAX_PLACED)
        {
            throw InputError("--candidate: a placement has at most " + std::to_string(MAX_PLACED) +
                             " relays");
        }
        candidates.push_back(SpellPoints(points));
        call.flags.push_back({"candidate " + std::to_string(candidates.size()),
                              candidates.back(),
                              "--candidate=" + candidates.back()});
    }
    session.Describe("candidates", Join(candidates, "; "));

    session.Describe("sites", campaign.sites);
    session.Describe("heights", campaign.heights);
    session.Run(
        Ask(options, campaign.study),
        floor.precision,
        [&](StudySession::Point& point) {
            floor.precision = point.precision;
            const PlacementResult result =
                PlaceRelays(point.scenario, point.options, floor, options);
            NoteShortfall(point, options, result, call.sweep.GetSize() == 1);
            point.notes.insert(notes.begin(), notes.end());
            StorePlace(point, result);
            point.AddPlaces(result.scenario, floor.at);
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
         {"relay_counts", "The share that is served, by the number of relays"},
         {"planned_flows", "Each flow, at the first attempt"},
         {"comparisons", "Other placements, and the best one's lead on the same fresh draws"}});
}

std::vector<Point>
ReadCandidate(const std::string& text)
{
    return ReadPoints("--candidate", text);
}

} // namespace ns3::uwb
