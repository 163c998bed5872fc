// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-column-labels.h"

#include <boost/algorithm/string/predicate.hpp>
#include <boost/algorithm/string/replace.hpp>

namespace ns3::uwb
{

namespace
{

/** What a column's numbers are. */
enum class Reading
{
    PLAIN,
    SHARE, //!< from 0 to 1
    FLAG
};

/** How a column is headed. */
struct ColumnLabel
{
    std::string words;
    std::string unit{};
    Reading reading = Reading::PLAIN;
};

ColumnLabel
LabelShare(const char* words)
{
    return {words, "%", Reading::SHARE};
}

ColumnLabel
LabelFlag(const char* words)
{
    return {words, "", Reading::FLAG};
}

/** \return the labels of those columns whose names do not say enough */
const std::map<std::string, ColumnLabel>&
GetColumnLabels()
{
    static const std::map<std::string, ColumnLabel> labels{
        {"agrees", LabelFlag("They agree")},
        {"all_senders_db", {"All senders together, over one's mask", "dB"}},
        {"asymptote", {"Asymptote of the bound"}},
        {"available", LabelShare("Airtime available")},
        {"ber", {"Bit error rate"}},
        {"ber_stderr", {"Its standard error"}},
        {"bound", {"Union bound"}},
        {"chosen", LabelFlag("Chosen")},
        {"collisions", LabelShare("Collisions, at most")},
        {"completed", LabelShare("Completed")},
        {"complies", LabelFlag("Complies")},
        {"converged", LabelFlag("Reached the precision")},
        {"cooperative", LabelShare("One hop with relays")},
        {"covered", LabelShare("Covered both ways")},
        {"covered_direct", LabelShare("Covered without relays")},
        {"covered_from", LabelShare("Covered from the node")},
        {"covered_to", LabelShare("Covered towards the node")},
        {"delay_ms", {"Mean delay", "ms"}},
        {"delay_p50_ms", {"Median delay", "ms"}},
        {"delay_p95_ms", {"95th percentile", "ms"}},
        {"delay_p99_ms", {"99th percentile", "ms"}},
        {"delivery", LabelShare("Delivery")},
        {"deviation_m", {"Standard deviation", "m"}},
        {"direct", LabelShare("One hop without relays")},
        {"draws", {"Channel draws"}},
        {"ebn0_db", {"Eb/N0", "dB"}},
        {"error_p95_m", {"95th percentile of the error", "m"}},
        {"fast", LabelShare("Delivery in the study")},
        {"frame_kbps", {"Goodput of frames back to back", "kb/s"}},
        {"gain", {"Delivery gained by relays", "percentage points", Reading::SHARE}},
        {"gain_db", {"Path gain", "dB"}},
        {"goodput_p5_kbps", {"Goodput, 5th percentile", "kb/s"}},
        {"hops", {"Mean hops"}},
        {"in_band", LabelShare("Power within the band")},
        {"is_served", LabelFlag("Served")},
        {"joules_per_bit", {"Energy per bit", "J"}},
        {"lead", {"The best one's lead", "percentage points", Reading::SHARE}},
        {"margin_db", {"Margin under the mask", "dB"}},
        {"multihop", LabelShare("Several hops")},
        {"network", LabelShare("Delivery in the network")},
        {"offered", LabelShare("Airtime needed")},
        {"on_wall", LabelFlag("An end is on a wall")},
        {"outage", LabelShare("Time in outage")},
        {"outage_longest_s", {"Longest outage", "s"}},
        {"pairwise", {"Pairwise error rate"}},
        {"paper", {"In the paper"}},
        {"peak_dbm", {"Peak power in 50 MHz", "dBm"}},
        {"peak_margin_db", {"Margin under the peak limit", "dB"}},
        {"relay_switches", {"Changes of relays per run"}},
        {"relayed", LabelShare("Frames with relays")},
        {"rms_delay_ns", {"RMS delay spread", "ns"}},
        {"rms_delay_spread_ns", {"RMS delay spread", "ns"}},
        {"score", LabelShare("Score")},
        {"score_given", LabelShare("On the given paths")},
        {"score_parked", LabelShare("Parked at the best places")},
        {"score_without", LabelShare("Score without them")},
        {"ser", {"Symbol error rate"}},
        {"ser_stderr", {"Its standard error"}},
        {"served", LabelShare("Served")},
        {"shortest_days", {"Shortest life", "days"}},
        {"survives", LabelShare("Served if one relay fails")},
        {"tx_power_dbm", {"Transmit power", "dBm"}},
        {"wall_delay_ns", {"Delay within walls", "ns"}},
        {"weighted", LabelFlag("Importance sampling")},
        {"what", {"What was tried"}},
        {"worst_delivery", LabelShare("The worst flow's delivery")},
        {"worst_ghz", {"Least margin at", "GHz"}}};
    return labels;
}

/** \return a label from a name's own words, the last of which may be its unit */
ColumnLabel
SpellColumn(std::string name)
{
    static const std::map<std::string, std::string> units{{"m", "m"},
                                                          {"s", "s"},
                                                          {"ms", "ms"},
                                                          {"ns", "ns"},
                                                          {"db", "dB"},
                                                          {"j", "J"},
                                                          {"kbps", "kb/s"},
                                                          {"mbps", "Mb/s"},
                                                          {"days", "days"}};
    const size_t last = name.rfind('_') + 1; // 0 if it is one word
    const std::string ending = name.substr(last);
    ColumnLabel label;
    if (const auto unit = units.find(ending); unit != units.end())
    {
        label.unit = unit->second;
        name.erase(last - 1);
    }
    else if (ending == "x" || ending == "y" || ending == "z")
    {
        label.unit = "m";
    }
    else if (boost::starts_with(ending, "finger"))
    {
        label = LabelShare("");
        boost::replace_first(name, "captured", "partial Rake,");
        boost::replace_first(name, "selective", "selective Rake,");
    }
    label.words = boost::replace_all_copy(name, "_", " ");
    label.words[0] = name.size() > 1 ? static_cast<char>(std::toupper(name[0])) : name[0];
    return label;
}

ColumnLabel
FindColumnLabel(std::string name)
{
    const auto strip = [&name](const std::string& ending) {
        const bool has = boost::ends_with(name, ending);
        name.erase(name.size() - (has ? ending.size() : 0));
        return has;
    };
    strip("_low");
    strip("_high");
    const bool difference = strip("_diff");
    const auto found = GetColumnLabels().find(name);
    ColumnLabel label = found != GetColumnLabels().end() ? found->second : SpellColumn(name);
    label.unit = difference && label.reading == Reading::SHARE ? "percentage points" : label.unit;
    return label;
}

} // namespace

Table
LabelColumns(Table table)
{
    for (size_t i = 0; i < table.columns.size(); ++i)
    {
        const Reading reading = FindColumnLabel(table.columns[i]).reading;
        for (auto& row : table.rows)
        {
            if (const double value = row[i].GetNumber();
                reading != Reading::PLAIN && !std::isnan(value))
            {
                row[i] =
                    reading == Reading::SHARE ? Cell(100 * value) : Cell(value != 0 ? "yes" : "no");
            }
        }
    }
    table = table.WithIntervals();
    for (std::string& column : table.columns)
    {
        const ColumnLabel label = FindColumnLabel(column);
        column = label.words + (label.unit.empty() ? "" : " (" + label.unit + ")");
    }
    return table;
}

} // namespace ns3::uwb
