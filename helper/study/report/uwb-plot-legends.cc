// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-plots.h"

#include "ns3/uwb-network-config.h"
#include "ns3/uwb-text.h"

#include <boost/algorithm/string.hpp>

namespace ns3::uwb
{

namespace
{

using Phrases = std::map<std::string, std::string>;

std::string
LookUpPhrase(const Phrases& phrases, const std::string& key, const std::string& otherwise)
{
    const auto found = phrases.find(key);
    return found == phrases.end() ? otherwise : found->second;
}

std::string
SpellScheme(const std::string& scheme)
{
    static const Phrases names{{"direct", "direct"},
                               {"isc", "ISC"},
                               {"balanced-isc", "balanced ISC"},
                               {"ipc", "IPC"},
                               {"orthogonal-af", "orthogonal AF"},
                               {"decode-forward", "decode-and-forward"},
                               {"antenna-permutation", "antenna permutation"},
                               {"antenna-modulation", "antenna modulation"},
                               {"spatial-multiplexing", "spatial multiplexing"},
                               {"unipolar-4x4", "unipolar 4\u00D74"},
                               {"stoppm", "STOPPM"},
                               {"ofdm-repetition", "repetition OFDM"},
                               {"ofdm-full-rate", "full-rate OFDM"},
                               {"hrp", "HRP"}};
    return LookUpPhrase(names, boost::to_lower_copy(scheme), scheme);
}

/** \return a point's scheme as its baseline left it, with what gets a direct one further, unless
 * the sweep names that */
std::string
SpellSystem(const Database& database,
            size_t point,
            const std::string& scheme,
            const std::string& baseline)
{
    static const Phrases additions{{"slow", " at a quarter of the rate"},
                                   {"rate-control", " with rate control"},
                                   {"fingers", " with more fingers"},
                                   {"aodv", " with AODV"},
                                   {"olsr", " with OLSR"}};
    const auto getFixed = [&](const char* key) {
        return database
            .Query(
                "SELECT (SELECT value FROM parameters WHERE point = ? AND key = ? AND NOT swept)",
                {point, key})
            .rows[0][0]
            .GetText();
    };
    const std::string study = database.GetMeta("study");
    const bool network = study != "range" && study != "mask" && study != "paths";
    if (network && scheme == "direct")
    {
        const auto isRouting = [](const std::string& name) {
            return name == "aodv" || name == "olsr";
        };
        if (isRouting(baseline))
        {
            return boost::to_upper_copy(baseline);
        }
        if (const std::string routing = getFixed("routing"); isRouting(routing))
        {
            return boost::to_upper_copy(routing) + LookUpPhrase(additions, baseline, "");
        }
        if (const std::string hops = getFixed("cooperation.max_hops"); ParseNumber(hops) > 1)
        {
            return "up to " + hops + " direct hops" + LookUpPhrase(additions, baseline, "");
        }
    }
    return SpellScheme(scheme) + (baseline == "direct" && scheme != "direct"
                                      ? " without relays"
                                      : LookUpPhrase(additions, baseline, ""));
}

/** \return a value with the words and the unit that its key's name is made of */
std::string
SpellByName(const std::string& name, const std::string& value)
{
    static const Phrases units{{"m", "m"},
                               {"s", "s"},
                               {"ms", "ms"},
                               {"us", "\u00B5s"},
                               {"ns", "ns"},
                               {"ps", "ps"},
                               {"db", "dB"},
                               {"mw", "mW"},
                               {"j", "J"},
                               {"ghz", "GHz"},
                               {"mps", "m/s"},
                               {"ppm", "ppm"},
                               {"kbps", "kb/s"},
                               {"deg", "degrees"},
                               {"bits", "bits"}};
    const std::string lower = boost::to_lower_copy(value);
    const size_t last = name.rfind('_');
    const std::string unit = last == std::string::npos || name == "nakagami_m"
                                 ? ""
                                 : LookUpPhrase(units, name.substr(last + 1), "");
    std::string words = name.substr(0, unit.empty() ? name.size() : last);
    std::replace(words.begin(), words.end(), '_', ' ');
    static const Phrases spellings{{"los exponent", "LOS exponent"},
                                   {"nlos exponent", "NLOS exponent"},
                                   {"nakagami m", "Nakagami m"},
                                   {"eirp dbm per mhz", "EIRP"},
                                   {"tx", "transmit antennas"},
                                   {"rx", "receive antennas"},
                                   {"tx power", "transmit power"},
                                   {"sfd", "SFD"},
                                   {"sts", "STS"}};
    words = LookUpPhrase(spellings, words, words);
    if (lower == "auto" || lower == "none")
    {
        return (lower == "auto" ? "automatic " : "no ") + words;
    }
    if (lower == "true" || lower == "false")
    {
        return words + (lower == "true" ? " on" : " off");
    }
    if (value.find_first_of("0123456789+-.[") == 0 || value.find('.') != std::string::npos)
    {
        return words + " " + value + (unit.empty() ? "" : " " + unit);
    }
    return value + " " + words;
}

/** \return a value in words, by the last part of its key */
std::string
SpellSweptValue(std::string name, const std::string& value)
{
    std::replace(name.begin(), name.end(), '-', '_');
    static const Phrases whole{{"routing=none", "no routing"},
                               {"routing=aodv", "AODV"},
                               {"routing=olsr", "OLSR"},
                               {"type=tdma", "TDMA"},
                               {"type=aloha", "Aloha"},
                               {"type=lr-wpan", "IEEE 802.15.4 MAC"},
                               {"protocol=udp", "UDP"},
                               {"protocol=tcp", "TCP"},
                               {"device=dw1000", "DW1000"},
                               {"device=qm33120", "QM33120"},
                               {"fec=none", "uncoded"},
                               {"fec=convolutional", "convolutional code"},
                               {"detector=ml", "ML detector"},
                               {"estimation=pilots", "estimation from pilots"},
                               {"interference=pulses", "interference as pulses"},
                               {"interference=gaussian", "Gaussian interference"},
                               {"pulse=gaussian", "Gaussian pulse"},
                               {"arrivals=poisson", "Poisson arrivals"},
                               {"mapping=bpsk", "BPSK"},
                               {"mapping=qpsk", "QPSK"},
                               {"relay=true", "a relay"},
                               {"relay=false", "no relay"},
                               {"mobility=none", "standing still"},
                               {"mobility=follow", "following a flow"}};
    // A # is the value, and a ~ the s of a plural.
    static const Phrases forms{{"relays", "# relay~"},
                               {"tx", "# transmit antenna~"},
                               {"rx", "# receive antenna~"},
                               {"pulses", "# pulse~ per symbol"},
                               {"control_pulses", "# pulse~ per control symbol"},
                               {"fingers", "# finger~"},
                               {"chips", "# chip~"},
                               {"positions", "# position~"},
                               {"amplitudes", "# amplitude~"},
                               {"symbols", "# symbol~"},
                               {"blocks", "# block~"},
                               {"bands", "# band~"},
                               {"hops", "# hop~"},
                               {"max_hops", "up to # hop~"},
                               {"retries", "retry limit #"},
                               {"pilot_symbols", "# pilot symbol~"},
                               {"preamble_symbols", "# preamble symbol~"},
                               {"queue_packets", "queue of # packet~"},
                               {"packet_bytes", "#-byte packets"},
                               {"frame_bits", "#-bit frames"},
                               {"count", "# node~"},
                               {"rate_kbps", "# kb/s offered"},
                               {"data_rate", "# Mb/s"},
                               {"tx_power_mw", "transmit power # mW"},
                               {"eirp_dbm_per_mhz", "EIRP # dBm/MHz"},
                               {"hrp_channel", "channel #"},
                               {"position", "at # m"},
                               {"los", "# in line of sight"},
                               {"nlos", "# out of sight"},
                               {"channel", "#"},
                               {"material", "#"},
                               {"method", "#"},
                               {"model", "# channel"},
                               {"rake", "# Rake"},
                               {"from", "from #"},
                               {"to", "to #"}};
    const std::string lower = boost::to_lower_copy(value);
    if (const auto found = whole.find(name + "=" + lower); found != whole.end())
    {
        return found->second;
    }
    const bool special = lower == "auto" || lower == "none";
    if (const auto found = forms.find(name); found != forms.end() && !special)
    {
        return boost::replace_first_copy(
            boost::replace_first_copy(found->second, "~", value == "1" ? "" : "s"),
            "#",
            value);
    }
    return SpellByName(name, value);
}

/** \return likewise, after the name of the node, flow or wall that the key is of */
std::string
SpellSweptSetting(const std::string& key, const std::string& value)
{
    const size_t first = key.find('.');
    const size_t last = key.rfind('.');
    std::string words = SpellSweptValue(key.substr(last + 1), value);
    if (first == last)
    {
        return words;
    }
    const std::string kind = key.substr(0, first);
    const std::string owner = key.substr(first + 1, last - first - 1);
    if (owner == "*")
    {
        return kind == "wall" ? "walls: " + words : words;
    }
    if (key.substr(last + 1) == "count")
    {
        return value + " \u00D7 " + owner;
    }
    return (ParseNumber(owner) ? kind + " " : "") + owner + ": " + words;
}

/** \return a point's swept keys and values, in the order of its label, which lacks most keys */
KeyValues
ReadSweptSettings(const Database& database, size_t point, const std::string& label)
{
    if (label.empty())
    {
        return {};
    }
    // A pattern or a group stands for all the keys that it set.
    std::vector<std::vector<Cell>> swept =
        database
            .Query("SELECT key, value FROM parameters WHERE point = ? AND swept ORDER BY key NOT "
                   "GLOB '*[*?]*', length(key), key",
                   {point})
            .rows;
    KeyValues settings;
    for (const std::string& part : SplitList(label))
    {
        const auto found = std::find_if(swept.begin(), swept.end(), [&](const auto& row) {
            const std::string key = row[0].GetText();
            return boost::starts_with(part, key.substr(key.find('.') + 1) + " = ") ||
                   boost::iequals(part, row[1].GetText());
        });
        if (found == swept.end())
        {
            settings.emplace_back("", part);
            continue;
        }
        const std::string key = (*found)[0].GetText();
        const std::string named = key.substr(key.find('.') + 1) + " = ";
        settings.emplace_back(key, part.substr(boost::starts_with(part, named) ? named.size() : 0));
        swept.erase(found);
    }
    return settings;
}

std::string
NamePoint(const Database& database, size_t point, const std::string& label)
{
    const std::string scheme = database.GetParameter(point, "radio.scheme");
    const std::string baseline = database.GetParameter(point, "baseline");
    const std::string system = SpellSystem(database, point, scheme, baseline);
    const bool replaced = !baseline.empty() && baseline != "none";
    std::vector<std::string> parts;
    std::string stated; // the scheme that a baseline stands in for
    // A point's scheme is stored as its baseline left it, and so may not be the one in its label.
    for (const auto& [key, value] : ReadSweptSettings(database, point, label))
    {
        const bool isScheme =
            key == "radio.scheme" || key == "scheme" ||
            (key.empty() && replaced && (SpellScheme(value) != value || value == "direct"));
        stated =
            isScheme && replaced && !boost::iequals(value, scheme) ? SpellScheme(value) : stated;
        const std::string part = isScheme || key == "baseline" ? system
                                 : key.empty()                 ? value
                                                               : SpellSweptSetting(key, value);
        if (part != system || std::count(parts.begin(), parts.end(), part) == 0)
        {
            parts.push_back(part);
        }
    }
    if (!stated.empty())
    {
        std::replace(parts.begin(), parts.end(), system, system + " in place of " + stated);
    }
    return parts.empty() ? system : Join(parts, ", ");
}

/** \return the point's network, as far as its keys are still known and valid */
NetworkConfig
ReadStoredNetwork(const Database& database, size_t point)
{
    NetworkConfig network;
    for (const Field& field : NetworkConfig::GetParameters().GetFields())
    {
        const std::string value = database.GetParameter(point, field.key);
        if (!value.empty() && field.Accepts(value))
        {
            field.Write(&network, value);
        }
    }
    return network;
}

/** \return a point's bit rate, or the span of its flows'; empty if it has none */
std::string
SpellBitRate(const Database& database, size_t point)
{
    std::vector<double> mbps = database.GetNumbers(
        "SELECT min(r), max(r) FROM (SELECT bit_rate_mbps AS r FROM summary WHERE point = ?1 UNION "
        "ALL SELECT bit_rate_mbps FROM error_rates WHERE point = ?1 UNION ALL SELECT bit_rate_mbps "
        "FROM ranges WHERE point = ?1)",
        {point})[0];
    try
    {
        if (std::isnan(mbps[0]))
        {
            const NetworkConfig network = ReadStoredNetwork(database, point);
            mbps.assign(2,
                        network.GetRadio(network.scheme)->GetScheme(Rate::DATA).facts.bitRateBps /
                            1e6);
        }
    }
    catch (const InputError&)
    {
        return ""; // a radio of another release
    }
    const std::string low = FormatSignificant(mbps[0], mbps[0] < 999 ? 3 : 5);
    const std::string high = FormatSignificant(mbps[1], mbps[1] < 999 ? 3 : 5);
    return low + (high == low ? "" : " to " + high) + " Mb/s";
}

} // namespace

std::vector<std::string>
GetLegends(const Database& database)
{
    std::vector<std::string> legends;
    for (const auto& row : database.Query("SELECT label FROM points ORDER BY point").rows)
    {
        legends.push_back(NamePoint(database, legends.size(), row[0].GetText()));
    }
    // Points that are the same by these names differ in their baseline, or only in spelling.
    for (const bool numbered : {false, true})
    {
        std::map<std::string, std::vector<size_t>> alike;
        for (size_t point = 0; point < legends.size(); ++point)
        {
            alike[legends[point]].push_back(point);
        }
        for (const auto& [name, points] : alike)
        {
            for (const size_t point : points.size() > 1 ? points : std::vector<size_t>())
            {
                const std::string baseline = database.GetParameter(point, "baseline");
                legends[point] += numbered ? " (point " + std::to_string(point) + ")"
                                  : baseline.empty() || baseline == "none" ? ""
                                                                           : " (baseline)";
            }
        }
    }
    return legends;
}

std::vector<std::string>
GetPlotLegends(const Database& database, bool withRates)
{
    std::vector<std::string> legends = GetLegends(database);
    std::vector<std::string> rates;
    for (size_t point = 0; withRates && legends.size() > 1 && point < legends.size(); ++point)
    {
        rates.push_back(SpellBitRate(database, point));
    }
    std::set<std::string> distinct(rates.begin(), rates.end());
    distinct.erase("");
    const std::string study = database.GetMeta("study");
    for (size_t point = 0; point < legends.size(); ++point)
    {
        if (distinct.size() > 1 && !rates[point].empty() &&
            legends[point].find(rates[point]) == std::string::npos)
        {
            legends[point] += ", " + rates[point];
        }
        const bool bound =
            study == "run"
                ? !database.Lacks("SELECT 1 FROM summary WHERE point = ? AND genie_bound", {point})
                : study != "link" && study != "mask" && study != "paths" &&
                      ReadStoredNetwork(database, point).IsGenieBound();
        legends[point] += bound ? " (bound)" : "";
    }
    return legends;
}

} // namespace ns3::uwb
