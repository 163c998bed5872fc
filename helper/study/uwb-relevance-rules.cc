// SPDX-License-Identifier: GPL-2.0-or-later
#include "uwb-relevance-rules.h"

#include "uwb-coverage.h"
#include "uwb-heights.h"
#include "uwb-scenario.h"

#include <algorithm>

namespace ns3::uwb
{

namespace
{

using C = const Circumstances&;
using Rules = std::vector<RelevanceRule>;

constexpr const char* UNREAD = "not to this command";
constexpr const char* IDLE =
    "coverage takes one node and the relays, and place replaces the relays";

bool
IsLinear(C c)
{
    return c.traits.family == SchemeFamily::LINEAR;
}

bool
IsOfdm(C c)
{
    return c.traits.family == SchemeFamily::OFDM;
}

bool
IsStoppm(C c)
{
    return c.traits.family == SchemeFamily::STOPPM;
}

bool
IsExponential(C c)
{
    return c.Get("link.channel") == "exponential";
}

/** \return whether a law of fading is drawn from or assumed */
bool
Fades(C c)
{
    return c.link || (IsStoppm(c) && c.scheme.detector != "energy");
}

bool
SendsHellos(C c)
{
    return c.Get("radio.rate_control") == "true" ||
           (c.relays && c.Get("cooperation.selection") == "measured") ||
           (c.amplifies && c.scheme.alignment == Alignment::MEASURED);
}

/** \return whether any TDMA piconet has its open slots that way */
bool
HasOpenSlots(C c, const std::string& way)
{
    return std::any_of(c.piconets.begin(), c.piconets.end(), [&](size_t members) {
        const char* usual = ContendsByDefault(members, SendsHellos(c)) ? "contended" : "polled";
        return way == (c.Get("mac.open_slots") == "auto" ? usual : c.Get("mac.open_slots"));
    });
}

std::set<std::string>
FindIdle(C c, const Scenario& scenario)
{
    std::set<std::string> idle;
    std::set<std::string> ends{c.Get("from")};
    for (const Scenario::Flow& flow : scenario.flows)
    {
        if (c.command != "coverage")
        {
            ends.insert({flow.config.from, flow.config.to});
        }
        else if (&flow == scenario.flows.data() && c.Get("from").empty())
        {
            ends.insert(flow.config.from);
        }
        else
        {
            idle.insert("flow." + flow.config.name + ".");
        }
    }
    // Without an area, every node has a part in the box that stands for it.
    for (const Scenario::Node& node : scenario.nodes)
    {
        if (!c.packets && !c.Get("area").empty() && ends.count(node.config.name) == 0 &&
            node.role.relay == (c.command == "place"))
        {
            idle.insert("node." + node.config.name + ".");
        }
    }
    return idle;
}

/** \return whether all nodes are at one height all the time */
bool
IsLevel(const Scenario& scenario)
{
    std::set<double> heightsM;
    for (const Scenario::Node& node : scenario.nodes)
    {
        if (node.track.empty())
        {
            heightsM.insert(0);
        }
        for (const TrackPoint& point : node.track)
        {
            heightsM.insert(point.position[2]);
        }
    }
    return heightsM.size() <= 1;
}

std::set<std::string>
FindLevelling(C c, const Scenario& scenario)
{
    std::set<std::string> levelling;
    if (c.command != "coverage" || c.Get("height") != "auto")
    {
        return levelling;
    }
    const size_t centre = FloorOptions{c.Get("from"), {}}.FindCentre(scenario);
    for (const size_t node : ListFarEnds(scenario, centre))
    {
        levelling.insert("node." + scenario.nodes[node].config.name + ".");
    }
    if (!IsLevel(scenario))
    {
        for (const Scenario::Flow& flow : scenario.flows)
        {
            levelling.insert("flow." + flow.config.name + ".");
        }
    }
    return levelling;
}

Rules
ListForCommands()
{
    return {
        {"duration_s, warmup_s, flow.protocol, flow.rate_kbps, flow.arrivals, flow.packet_bytes, "
         "flow.start_s, flow.stop_s, flow.outage_s, node.battery_j, radio.tx_draw_mw, "
         "radio.rx_draw_mw, radio.listen_draw_mw, mac.retries",
         UNREAD,
         [](C c) { return c.command == "run"; }},
        {"radio.interference, radio.capture_db, mac.queue_packets, mac.superframe_ms, "
         "mac.max_lost_beacons, mac.tracking_s, mac.open_slots, cooperation.hello_interval_s, "
         "cooperation.broadcast_rate, node.coordinator",
         UNREAD,
         [](C c) { return c.packets; }},
        {"area, walls, wall.*, flow.*, channel.nlos, channel.nlos_exponent, "
         "channel.shadowing_distance_m, cooperation.selection, node.position, node.waypoints, "
         "node.mobility, node.speed_mps, node.pause_s, node.trace, node.trace_node, "
         "node.trace_start_s, node.rx, node.relay, node.piconet",
         UNREAD,
         [](C c) { return c.floor; }},
        {"node.tx", UNREAD, [](C c) { return c.floor || c.command == "mask"; }},
        {"flow.to",
         UNREAD,
         [](C c) { return c.command != "coverage" || c.levelling.count(c.entity) > 0; }},
        {"mac.type",
         "a study knows only the limits of lr-wpan",
         [](C c) { return c.packets || c.Get("mac.type") == "lr-wpan"; }},
        {"radio.turnaround_us",
         "a study's direct frame has none",
         [](C c) { return c.packets || c.relays; }},
        {"node.position, node.waypoints, node.mobility, node.trace, node.trace_node, "
         "node.trace_start_s, flow.from",
         IDLE,
         [](C c) { return c.idle.count(c.entity) == 0 || c.levelling.count(c.entity) > 0; }},
        {"node.speed_mps, node.pause_s, node.tx, node.rx",
         IDLE,
         [](C c) { return c.idle.count(c.entity) == 0; }},
        {"at", "no node moves", [](C c) { return c.moves; }},
        {"delivery",
         "the score of flows is their mean delivery",
         [](C c) { return c.Get("objective") != "flows"; }},
        {"forbidden.*", UNREAD, [](C c) { return c.command == "place"; }},
        {"routing, channel.*, mac.*, radio.rx, radio.antenna_spacing_m, "
         "radio.rake, radio.fingers, radio.finger_spacing_ns, radio.detector, "
         "radio.kept_positions, radio.estimation, radio.pilot_symbols, radio.fec, "
         "radio.paths, radio.fading, radio.nakagami_m, radio.lognormal_db, "
         "radio.mapping, radio.hopping, radio.permutation, "
         "radio.preamble_symbols, radio.turnaround_us, radio.rate_control, radio.noise_figure_db, "
         "radio.implementation_loss_db, radio.fidelity, cooperation.relaying, "
         "cooperation.alignment, cooperation.ranging_error_m",
         UNREAD,
         [](C c) { return c.command != "mask"; }},
        {"cooperation.power", "Eb counts what all nodes send", [](C c) { return !c.link; }},
    };
}

Rules
ListForSchemes()
{
    return {
        {"radio.scheme",
         "the baseline sets it",
         [](C c) { return c.link || c.Get("baseline") == "none"; }},
        {"radio.positions, radio.amplitudes, radio.position_shift_ns, radio.chips, radio.chip_ns, "
         "radio.rake, radio.fingers, radio.finger_spacing_ns",
         "not to STOPPM or OFDM",
         IsLinear},
        {"radio.pulse, radio.frame_ns, radio.interference",
         "OFDM has no pulses",
         [](C c) { return !IsOfdm(c); }},
        {"radio.pulses",
         "OFDM has no pulses",
         [](C c) { return !IsOfdm(c) || (!c.link && c.Get("radio.control_pulses") == "auto"); }},
        {"radio.blocks, radio.spread, radio.mapping, radio.hopping, radio.bands, radio.permutation",
         "only to OFDM",
         IsOfdm},
        {"radio.symbols", "only to STOPPM", IsStoppm},
        {"radio.tx, node.tx",
         "the scheme sends from one antenna",
         [](C c) { return c.traits.antennas.has_value(); }},
        {"radio.antenna_spacing_m",
         "no device uses several antennas",
         [](C c) { return c.arrays || c.link; }},
        {"radio.position_shift_ns",
         "there is one position",
         [](C c) { return c.scheme.GetPositions() > 1; }},
        {"radio.chips, radio.chip_ns",
         "a lone link with one pulse per symbol has nothing to hop",
         [](C c) { return !c.link || c.scheme.GetPulses() > 1; }},
        {"radio.pulse",
         "the profile's paths are apart for any pulse",
         [](C c) { return !(IsStoppm(c) && IsExponential(c)); }},
        {"radio.chip_ns", "only with several chips", [](C c) { return c.scheme.chips > 1; }},
        {"radio.finger_spacing_ns",
         "only to a partial Rake with several fingers",
         [](C c) { return c.scheme.rake == RakeKind::PARTIAL && c.scheme.fingers > 1; }},
        {"radio.kept_positions",
         "only to the reduced detector",
         [](C c) { return c.scheme.detector == "reduced"; }},
        {"radio.pilot_symbols",
         "only to a receiver that estimates from pilots",
         [](C c) { return c.scheme.estimation == Estimation::PILOTS && !IsStoppm(c); }},
        {"radio.estimation",
         "STOPPM estimates no channel",
         [](C c) { return !c.link || !IsStoppm(c); }},
        {"radio.paths",
         "only to STOPPM, and to link's exponential profile",
         [](C c) {
             return IsStoppm(c) || (IsExponential(c) && c.Get("link.path_powers_db").empty());
         }},
        {"radio.fading, radio.nakagami_m, radio.lognormal_db",
         "only to link, and to STOPPM's ml and lncosh",
         Fades},
        {"radio.nakagami_m",
         "only to nakagami fading",
         [](C c) { return c.scheme.fading == FadingLaw::NAKAGAMI; }},
        {"radio.lognormal_db",
         "only to log-normal fading",
         [](C c) {
             return c.scheme.fading == FadingLaw::LOGNORMAL ||
                    (c.scheme.fading == FadingLaw::AUTO && !IsExponential(c) &&
                     (IsStoppm(c) || (c.link && c.Get("link.correlation") != "0")));
         }},
    };
}

Rules
ListForRelays()
{
    constexpr const char* NO_RELAYS = "no frame has relays";
    return {
        {"cooperation.relays",
         "the scheme has no relays",
         [](C c) {
             return c.traits.cooperative ||
                    (c.link && !c.scheme.pulses && !IsOfdm(c) && c.command != "mask") ||
                    (!c.link && c.Get("baseline") != "none");
         }},
        {"cooperation.relays",
         "a frame has one relay that decodes, at most",
         [](C c) {
             return !c.traits.decodes || c.scheme.relays <= 1 || c.link ||
                    c.Get("baseline") != "none";
         }},
        {"cooperation.relaying, cooperation.beta1, cooperation.power, cooperation.alignment, "
         "cooperation.ranging_error_m, cooperation.selection, node.relay, link.geometry, "
         "link.relay_at, relay_at, policy",
         NO_RELAYS,
         [](C c) { return c.relays; }},
        {"cooperation.relaying, cooperation.beta1, cooperation.power, cooperation.alignment, "
         "cooperation.ranging_error_m",
         "only to relays that amplify",
         [](C c) { return c.amplifies; }},
        {"cooperation.relaying, cooperation.beta1, cooperation.power",
         "no node is a relay",
         [](C c) { return c.staffed; }},
        {"cooperation.relaying", "only to ipc", [](C c) { return c.scheme.scheme == "ipc"; }},
        {"cooperation.ranging_error_m",
         "only to measured alignment",
         [](C c) { return c.scheme.alignment == Alignment::MEASURED; }},
        {"cooperation.hello_interval_s", "nothing needs hellos", SendsHellos},
        {"link.relay_at",
         "only to the line geometry",
         [](C c) { return c.Get("link.geometry") == "line"; }},
    };
}

Rules
ListForChannels()
{
    return {
        {"link.path_decay",
         "only to the exponential profile",
         [](C c) { return IsExponential(c) && c.Get("link.path_powers_db").empty(); }},
        {"link.correlation",
         "no device uses several antennas",
         [](C c) { return c.arrays || !(IsExponential(c) || c.scheme.fading != FadingLaw::AUTO); }},
        {"link.shadowing_db",
         "the exponential profile has no shadowing",
         [](C c) { return !IsExponential(c); }},
        {"radio.eirp_dbm_per_mhz",
         "tx_power_mw sets the power",
         [](C c) { return c.Get("radio.tx_power_mw") == "auto"; }},
        {"channel.nlos, channel.nlos_exponent", "there are no walls", [](C c) { return c.walls; }},
        {"channel.los_exponent, channel.nlos_exponent",
         "not to the dual slope",
         [](C c) { return c.Get("channel.path_loss") != "dual-slope"; }},
        {"channel.breakpoint_m, channel.far_exponent",
         "only to the dual slope",
         [](C c) { return c.Get("channel.path_loss") == "dual-slope"; }},
        {"channel.shadowing_distance_m",
         "there is no shadowing",
         [](C c) { return c.Get("channel.shadowing_db") != "0"; }},
    };
}

Rules
ListForNetworks()
{
    return {
        {"mac.superframe_ms, mac.max_lost_beacons, mac.tracking_s, mac.open_slots, "
         "node.coordinator",
         "only to TDMA",
         [](C c) { return c.Get("mac.type") == "tdma"; }},
        {"radio.capture_db",
         "under polled TDMA no two frames are for one receiver at once",
         [](C c) { return c.Get("mac.type") != "tdma" || HasOpenSlots(c, "contended"); }},
        {"mac.tracking_s", "only to polled TDMA", [](C c) { return HasOpenSlots(c, "polled"); }},
        {"mac.retries", "Aloha has no ACKs", [](C c) { return c.Get("mac.type") != "aloha"; }},
        {"cooperation.broadcast_rate",
         "only routing, and IPv6 from a cold start, broadcast",
         [](C c) {
             return c.Get("routing") != "none" || c.Get("baseline") == "aodv" ||
                    c.Get("baseline") == "olsr" ||
                    (c.Get("mac.type") == "lr-wpan" && c.Get("warmup_s") == "0");
         }},
        {"area",
         "no node walks at random, and no floor is drawn",
         [](C c) { return c.wanders || c.draws || c.command != "run"; }},
        {"node.speed_mps",
         "only to a node that walks at random",
         [](C c) { return c.GetOwn("mobility") != "none"; }},
        {"node.pause_s",
         "only to random waypoints",
         [](C c) { return c.GetOwn("mobility") == "random-waypoint"; }},
        {"flow.arrivals",
         "only to a flow with a rate",
         [](C c) { return c.GetOwn("rate_kbps") != "auto"; }},
    };
}

} // namespace

Circumstances::Circumstances(std::string name, bool confirms, const Inquiry::Point& point)
    : command(std::move(name)),
      link(command == "link"),
      packets(command == "run" || confirms),
      floor(command == "run" || command == "coverage" || command == "place"),
      values(point.parameters.begin(), point.parameters.end())
{
    if (link)
    {
        scheme = SchemeConfig::AsInThePapers();
    }
    for (const auto& [key, value] : point.parameters)
    {
        SchemeConfig::GetParameters().Set(scheme, key, value);
    }
    traits = GetSchemeTraits(scheme.scheme);
    relays = traits.cooperative && scheme.relays > 0;
    amplifies = relays && !traits.decodes;
    arrays = scheme.GetTx() > 1 || scheme.rx > 1;
    for (size_t node = 0; point.scenario != nullptr && node < point.scenario->nodes.size(); ++node)
    {
        const SchemeConfig own = point.scenario->GetScheme(node);
        arrays = arrays || own.GetTx() > 1 || own.rx > 1;
        wanders = wanders || point.scenario->nodes[node].track.empty();
        moves = moves || point.scenario->nodes[node].track.size() != 1;
    }
    walls = point.scenario != nullptr && !point.scenario->walls.empty();
    if (point.scenario != nullptr && floor)
    {
        const auto& nodes = point.scenario->nodes;
        staffed = command == "place" ||
                  std::any_of(nodes.begin(), nodes.end(), [](const Scenario::Node& node) {
                      return node.role.relay;
                  });
        std::map<int, size_t> members;
        for (const Scenario::Node& node : nodes)
        {
            ++members[node.role.piconet];
        }
        for (const auto& [piconet, size] : members)
        {
            piconets.insert(size);
        }
        idle = FindIdle(*this, *point.scenario);
        levelling = FindLevelling(*this, *point.scenario);
    }
}

std::string
Circumstances::Get(const std::string& key) const
{
    const auto found = values.find(key);
    return found == values.end() ? "" : found->second;
}

std::vector<RelevanceRule>
ListRelevanceRules()
{
    Rules all;
    for (const Rules& rules : {ListForCommands(),
                               ListForSchemes(),
                               ListForRelays(),
                               ListForChannels(),
                               ListForNetworks()})
    {
        all.insert(all.end(), rules.begin(), rules.end());
    }
    return all;
}

} // namespace ns3::uwb
