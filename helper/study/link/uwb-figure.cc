// SPDX-License-Identifier: GPL-2.0-or-later
#include "uwb-figure.h"

#include "ns3/uwb-text.h"
#include "ns3/uwb-toml.h"

#include <algorithm>
#include <cmath>

namespace ns3::uwb
{

namespace
{

// How far a measurement may be from what a paper gives as "about".
constexpr double RATE_FACTOR = 2;
constexpr double MIN_SLACK_DB = 0.5;
constexpr double SLACK = 0.2; //!< of decibels, a distance or a bit rate

/** The keys of one table. A key that nobody takes is an error. */
class Keys
{
  public:
    Keys(const InputFile& file, const toml::node& node)
        : m_origin(file.Locate(node.source().begin.line))
    {
        if (!node.is_table())
        {
            throw InputError(m_origin + ": expected a table of keys");
        }
        for (const auto& [name, value] : *node.as_table())
        {
            rest.push_back(ReadSetting(file, std::string(name.str()), value));
        }
    }

    std::string Take(const std::string& key, const std::optional<std::string>& absent = {})
    {
        m_known.push_back(key);
        const auto found = std::find_if(rest.begin(), rest.end(), [&](const Setting& setting) {
            return setting.key == key;
        });
        if (found == rest.end() && !absent)
        {
            throw Blame("this needs '" + key + "'");
        }
        std::string value = found == rest.end() ? *absent : found->value;
        rest.erase(found, found == rest.end() ? found : found + 1);
        return value;
    }

    double ToNumber(const std::string& key, const std::string& text) const
    {
        if (!ParseNumber(text))
        {
            throw Blame(key + ": " + Quote(text) + " is not a number");
        }
        return *ParseNumber(text);
    }

    std::optional<double> TakeNumber(const std::string& key)
    {
        const std::string text = Take(key, "");
        return text.empty() ? std::nullopt : std::optional(ToNumber(key, text));
    }

    size_t TakeChoice(const std::string& key, const std::vector<std::string>& choices)
    {
        const std::string text = Take(key, choices[0]);
        try
        {
            Parameter parameter;
            parameter.key = key;
            parameter.choices = choices;
            return parameter.ReadChoice(text);
        }
        catch (const InputError& error)
        {
            throw Blame(error.what());
        }
    }

    void RefuseRest() const
    {
        if (!rest.empty())
        {
            throw InputError(rest[0].origin + ": " + DescribeUnknown("key", rest[0].key, m_known));
        }
    }

    InputError Blame(const std::string& problem) const
    {
        return InputError(m_origin + ": " + problem);
    }

    Settings rest;

  private:
    std::string m_origin;
    std::vector<std::string> m_known;
};

/** \return the tables under a key of the root, which loses that key */
std::vector<Keys>
TakeTables(const InputFile& file, toml::table& root, const std::string& key)
{
    std::vector<Keys> tables;
    if (const toml::array* items = root[key].as_array())
    {
        for (const toml::node& item : *items)
        {
            tables.emplace_back(file, item);
        }
    }
    else if (root.contains(key))
    {
        tables.emplace_back(file, *root.get(key));
    }
    root.erase(key);
    return tables;
}

Figure::Curve
ReadCurve(Keys keys, const Settings& shared, Figure::Kind kind)
{
    const bool varies = kind == Figure::Kind::VARIED || kind == Figure::Kind::RANGE;
    Figure::Curve curve{keys.Take("label")};
    const double scale = kind == Figure::Kind::VARIED ? keys.TakeNumber("scale").value_or(1) : 1;
    for (const Setting& setting : shared)
    {
        if (FindSetting(keys.rest, setting.key) == nullptr)
        {
            keys.rest.push_back(setting);
        }
    }
    Settings settings;
    Settings varied;
    for (Setting setting : keys.rest)
    {
        const bool isList = setting.value.size() > 1 && setting.value.front() == '[';
        setting.value = isList ? setting.value.substr(1, setting.value.size() - 2) : setting.value;
        const bool takesList = setting.key == "ebn0_db" || setting.key == "path_powers_db" ||
                               setting.key == "band_ghz";
        (isList && !takesList ? varied : settings).push_back(setting);
    }
    if (varied.size() != (varies ? 1 : 0))
    {
        throw keys.Blame(varies ? "the curve needs one key with a list of values to vary"
                                : "this kind of figure varies only ebn0_db");
    }
    const Setting* ebn0Db = FindSetting(settings, "ebn0_db");
    if (kind == Figure::Kind::VARIED && (ebn0Db == nullptr || !ParseNumber(ebn0Db->value)))
    {
        throw keys.Blame("a varied curve needs one value of ebn0_db");
    }
    if (!varies)
    {
        return {curve.label, {settings}};
    }
    for (const std::string& value : SplitList(varied[0].value))
    {
        curve.links.emplace_back(settings).push_back({varied[0].key, value, varied[0].origin});
        curve.values.push_back(scale * keys.ToNumber(varied[0].key, value));
    }
    return curve;
}

Figure::Claim
ReadClaim(Keys keys, const Figure& figure)
{
    Figure::Claim claim{keys.Take("text"),
                        keys.Take("curve"),
                        keys.Take("versus", ""),
                        keys.TakeNumber("x"),
                        keys.TakeNumber("y"),
                        "",
                        0,
                        0};
    const auto about = keys.TakeNumber("about");
    const auto above = keys.TakeNumber("above");
    const auto below = keys.TakeNumber("below");
    keys.RefuseRest();
    if (claim.x.has_value() == claim.y.has_value() || about.has_value() == (above || below))
    {
        throw keys.Blame("a claim needs x or y, and either about, or above or below");
    }
    std::vector<std::string> labels;
    for (const Figure::Curve& curve : figure.curves)
    {
        labels.push_back(curve.label);
    }
    for (const std::string& label :
         {claim.curve, claim.versus.empty() ? claim.curve : claim.versus})
    {
        if (std::count(labels.begin(), labels.end(), label) != 1)
        {
            throw keys.Blame(DescribeUnknown("curve", label, labels));
        }
    }

    claim.minimum = above.value_or(-HUGE_VAL);
    claim.maximum = below.value_or(HUGE_VAL);
    claim.paper = (above ? "above " + FormatSignificant(*above, 4) + (below ? ", " : "") : "") +
                  (below ? "below " + FormatSignificant(*below, 4) : "");
    if (about)
    {
        const bool isRate = claim.x && figure.kind != Figure::Kind::RANGE;
        const bool isDb = claim.y && figure.kind == Figure::Kind::EBN0;
        const double slack = std::max(SLACK * std::abs(*about), isDb ? MIN_SLACK_DB : 0);
        claim.minimum = isRate ? *about / RATE_FACTOR : *about - slack;
        claim.maximum = isRate ? *about * RATE_FACTOR : *about + slack;
        claim.paper = FormatSignificant(*about, 4);
    }
    return claim;
}

void
SetBudget(const Setting& setting, NetworkConfig& budget)
{
    const std::vector<std::string> keys{"radio.eirp_dbm_per_mhz",
                                        "radio.tx_power_mw",
                                        "radio.noise_figure_db",
                                        "radio.implementation_loss_db",
                                        "channel.los_exponent",
                                        "channel.path_loss",
                                        "channel.breakpoint_m",
                                        "channel.far_exponent"};
    const std::string key = Nearest(setting.key, keys);
    try
    {
        if (key.empty() || key.substr(key.find('.') + 1) != setting.key)
        {
            throw InputError(DescribeUnknown("key", setting.key, keys));
        }
        NetworkConfig::GetParameters().Set(budget, key, setting.value);
    }
    catch (const InputError& error)
    {
        throw Locate(error, {}, setting.origin);
    }
}

} // namespace

Figure::Figure(const InputFile& file)
    : name(file.path.stem())
{
    toml::table root = ParseToml(file);
    Settings shared;
    for (const Keys& table : TakeTables(file, root, "link"))
    {
        shared.insert(shared.end(), table.rest.begin(), table.rest.end());
    }
    const std::vector<Keys> budgets = TakeTables(file, root, "budget");
    for (const Keys& table : budgets)
    {
        for (const Setting& setting : table.rest)
        {
            SetBudget(setting, budget);
        }
    }
    const std::vector<Keys> curveTables = TakeTables(file, root, "curve");
    const std::vector<Keys> claimTables = TakeTables(file, root, "claim");

    Keys keys(file, root);
    title = keys.Take("title");
    choices = keys.Take("choices", "");
    rate = keys.TakeChoice("rate", {"ber", "ser"}) == 0 ? "ber" : "ser";
    kind = static_cast<Kind>(keys.TakeChoice("kind", {"ebn0", "distance", "varied", "range"}));
    axis = kind == Kind::VARIED ? keys.Take("axis") : "";
    target = kind == Kind::RANGE ? keys.ToNumber("target", keys.Take("target")) : 0;
    keys.RefuseRest();
    if (!budgets.empty() && kind != Kind::DISTANCE && kind != Kind::RANGE)
    {
        throw budgets[0].Blame("a budget is only for the kinds distance and range");
    }
    if (curveTables.empty())
    {
        throw keys.Blame("the figure has no curve");
    }
    std::set<std::string> labels;
    for (const Keys& table : curveTables)
    {
        curves.push_back(ReadCurve(table, shared, kind));
        if (!labels.insert(curves.back().label).second)
        {
            throw table.Blame("there are two curves " + Quote(curves.back().label));
        }
    }
    for (const Keys& table : claimTables)
    {
        claims.push_back(ReadClaim(table, *this));
    }
}

std::vector<InputFile>
GetPaperFiles()
{
    return {
#include "uwb-papers.inc"
    };
}

} // namespace ns3::uwb
