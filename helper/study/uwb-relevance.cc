// SPDX-License-Identifier: GPL-2.0-or-later
#include "uwb-relevance.h"

#include "uwb-link-config.h"
#include "uwb-relevance-rules.h"
#include "uwb-scenario.h"

#include "ns3/uwb-text.h"

#include <algorithm>
#include <iterator>

namespace ns3::uwb
{

namespace
{

constexpr size_t MOST_NAMED = 20; //!< of single nodes' and flows' keys in a note

/** \return a key without the name of its node, flow, wall or zone */
std::string
Generalise(const std::string& key)
{
    const size_t first = key.find('.');
    return first == std::string::npos ? key : key.substr(0, first) + key.substr(key.rfind('.'));
}

/** \return why a key has no effect; null if it has one */
const char*
FindReason(Circumstances& circumstances, const std::string& key)
{
    static const auto rules = [] {
        std::multimap<std::string, RelevanceRule> byKey;
        for (const RelevanceRule& rule : ListRelevanceRules())
        {
            for (const std::string& covered : SplitList(rule.keys))
            {
                byKey.emplace(covered, rule);
            }
        }
        return byKey;
    }();
    const std::string general = Generalise(key);
    circumstances.entity = key.substr(0, key.rfind('.') + 1);
    for (const std::string& name : {general.substr(0, general.find('.')) + ".*", general})
    {
        for (auto [rule, end] = rules.equal_range(name); rule != end; ++rule)
        {
            if (!rule->second.applies(circumstances))
            {
                return rule->second.reason;
            }
        }
    }
    return nullptr;
}

std::map<std::string, std::string>
ListDefaults(bool link)
{
    std::vector<Parameter> parameters = Scenario::List();
    LinkConfig::GetParameters().List(parameters);
    KeyValues papers{{"cooperation.relays", "0"}};
    SchemeConfig::GetParameters().Describe(SchemeConfig::AsInThePapers(), papers);
    std::map<std::string, std::string> defaults(papers.begin(),
                                                link ? papers.end() : papers.begin());
    for (const Parameter& parameter : parameters)
    {
        defaults.emplace(parameter.key, parameter.initial);
    }
    defaults["policy"] = "";
    return defaults;
}

} // namespace

std::set<std::string>
NoteUnusedSettings(const Inquiry& inquiry, const Settings& flags, bool confirms, bool draws)
{
    const bool link = inquiry.study == "link" || inquiry.study == "reproduce";
    const std::map<std::string, std::string> defaults = ListDefaults(link);
    std::set<std::string> typed;
    for (const Settings& settings : {flags, inquiry.sweep.GetSettings(0)})
    {
        for (const Setting& setting : settings)
        {
            typed.insert(setting.key);
        }
    }

    std::map<std::string, const char*> unused;
    std::set<std::string> used;
    for (const Inquiry::Point& point : inquiry.points)
    {
        Circumstances circumstances(link ? "link" : inquiry.study, confirms, point);
        circumstances.draws = draws;
        for (const auto& [key, value] : point.parameters)
        {
            const auto initial = defaults.find(Generalise(key));
            const bool wasTyped = link ? std::any_of(typed.begin(),
                                                     typed.end(),
                                                     [&, &own = key](const std::string& word) {
                                                         return IsCalled(own, word);
                                                     })
                                       : typed.count(key) > 0;
            const char* reason = FindReason(circumstances, key);
            if (reason == nullptr)
            {
                used.insert(key);
            }
            else if (wasTyped || (initial != defaults.end() && value != initial->second))
            {
                unused.emplace(key, reason);
            }
        }
    }

    // A key is named without its node or flow, unless it was typed so or applies to another.
    std::set<std::string> usedSomewhere;
    std::transform(used.begin(),
                   used.end(),
                   std::inserter(usedSomewhere, usedSomewhere.end()),
                   Generalise);
    std::map<std::string, std::set<std::string>> byReason;
    for (const auto& [key, reason] : unused)
    {
        const std::string general = Generalise(key);
        const bool inFull = typed.count(key) > 0 || usedSomewhere.count(general) > 0;
        if (used.count(key) == 0)
        {
            std::set<std::string>& keys = byReason[reason];
            keys.insert(link      ? key.substr(key.find('.') + 1)
                        : !inFull ? general
                        : typed.count(key) > 0 || keys.size() < MOST_NAMED ? key
                                                                           : "others");
        }
    }
    std::set<std::string> notes;
    for (const auto& [reason, keys] : byReason)
    {
        notes.insert(Join({keys.begin(), keys.end()}, ", ") + (keys.size() == 1 ? " does" : " do") +
                     " not apply (" + reason + ")");
    }
    return notes;
}

} // namespace ns3::uwb
