// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-call.h"

#include "ns3/uwb-entity-index.h"
#include "ns3/uwb-inquiry.h"

#include <boost/algorithm/string/replace.hpp>
#include <sched.h>

namespace ns3::uwb
{

namespace
{

/** \return the parameters that were stated or differ from their defaults */
Settings
ListGiven(const Fields& fields, const void* values, const std::set<std::string>& stated)
{
    Settings given;
    for (const Field& field : fields.GetFields())
    {
        const std::string value = field.Read(values);
        BlameFlags({}, [&] { field.Check(value); });
        if (value != field.initial ||
            (stated.count(field.key) > 0 && field.kind != Parameter::Kind::BOOLEAN))
        {
            given.push_back({field.key,
                             value,
                             "--" + field.GetFlag() +
                                 (field.kind == Parameter::Kind::BOOLEAN ? "" : "=" + value)});
        }
    }
    return given;
}

void
AddWords(const Settings& flags, std::vector<std::string>& words)
{
    for (const Setting& flag : flags)
    {
        words.push_back(flag.origin);
    }
}

} // namespace

std::string
QuoteForShell(const std::vector<std::string>& words)
{
    constexpr const char* PLAIN =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,/:";
    std::vector<std::string> quoted = words;
    for (std::string& word : quoted)
    {
        if (word.empty() || word.find_first_not_of(PLAIN) != std::string::npos)
        {
            word = "'" + boost::replace_all_copy(word, "'", "'\\''") + "'";
        }
    }
    return Join(quoted, " ");
}

Settings
FindKeys(Settings settings, const Fields& parameters)
{
    for (Setting& setting : settings)
    {
        std::vector<std::string> keys;
        for (const Field& field : parameters.GetFields())
        {
            if (field.kind != Parameter::Kind::BOOLEAN)
            {
                keys.push_back(field.key);
            }
        }
        const auto found = std::find_if(keys.begin(), keys.end(), [&](const std::string& key) {
            return IsCalled(key, setting.key);
        });
        if (found == keys.end())
        {
            throw InputError(setting.origin + ": " + DescribeUnknown("key", setting.key, keys));
        }
        setting.key = *found;
    }
    return settings;
}

InputError
BlameFlag(const InputError& error, const Settings& settings)
{
    if (error.GetKey().empty())
    {
        return error;
    }
    const Parameter parameter{error.GetKey(), ""};
    const Setting* setting = FindSetting(settings, parameter.key);
    const bool asKey =
        setting != nullptr && (setting->origin == "--set" || setting->origin == "--sweep");
    return InputError(
        (asKey ? setting->origin + " " + parameter.GetName() : "--" + parameter.GetFlag()) + ": " +
        error.GetProblem());
}

void
BlameFlags(const Settings& settings, const std::function<void()>& call)
{
    try
    {
        call();
    }
    catch (const InputError& error)
    {
        throw BlameFlag(error, settings);
    }
}

Call::Call(std::string command,
           const CampaignOptions& shared,
           Front& caller,
           const Fields& fields,
           const void* own)
    : name(std::move(command)),
      options(shared),
      front(caller),
      sweep(shared.sweep),
      flags(&fields == &CampaignOptions::GetParameters() ? Settings()
                                                         : ListGiven(fields, own, shared.stated))
{
    if (options.stated.count("out") > 0 && options.out.empty())
    {
        throw InputError("--out needs the name of a folder");
    }
    if (options.pdf && options.out.empty())
    {
        throw InputError("--pdf needs --out, the folder to write to");
    }
}

size_t
Call::GetJobs() const
{
    cpu_set_t cores;
    return options.jobs.value_or(front.cluster == nullptr &&
                                         sched_getaffinity(0, sizeof(cores), &cores) == 0
                                     ? CPU_COUNT(&cores)
                                     : 1);
}

std::string
Call::GetCommand() const
{
    std::vector<std::string> words = options.sweep.Spell();
    words.insert(words.begin(), options.inputs.begin(), options.inputs.end());
    AddWords(flags, words);
    AddWords(ListGiven(CampaignOptions::GetParameters(), &options, options.stated), words);
    return options.command.empty() ? "coop-uwb " + name + " " + QuoteForShell(words)
                                   : options.command;
}

std::string
Call::DescribeFixed() const
{
    std::set<std::string> parts{front.policyName};
    if (front.makeController)
    {
        parts.insert("controller=" + front.controllerName);
    }
    Settings settings = flags;
    const Settings all = sweep.GetSettings(0);
    settings.insert(settings.end(), all.begin(), all.end());
    std::vector<std::string> ordered; // keys that may replace each other
    for (const Setting& setting : settings)
    {
        if (HasWildcard(setting.key) || setting.key.rfind("wall.", 0) == 0)
        {
            ordered.push_back(setting.key);
        }
        const bool sumsUp = name == "run" && setting.key == "delivery";
        if (setting.origin != "--sweep" && !setting.origin.empty() && !sumsUp &&
            !Inquiry::IsEffort(setting.key) && FindSetting(settings, setting.key) == &setting)
        {
            const auto number = ParseNumber(setting.value);
            parts.insert(setting.key + "=" + (number ? FormatNumber(*number) : setting.value));
        }
    }
    if (ordered.size() > 1)
    {
        parts.insert("in order: " + Join(ordered, ", "));
    }
    return Join({parts.begin(), parts.end()}, "\n");
}

std::string
Call::Repeat(size_t point, const Settings& bySweep) const
{
    std::vector<std::string> words{"coop-uwb", name};
    words.insert(words.end(), options.inputs.begin(), options.inputs.end());
    AddWords(name == "run" ? Settings() : flags, words);
    for (const Setting& setting : Override(sweep.GetSettings(point), bySweep))
    {
        if (!setting.origin.empty())
        {
            words.insert(words.end(), {"--set", setting.key + "=" + setting.value});
        }
    }
    words.insert(words.end(), {"--seed", std::to_string(options.seed)});
    return QuoteForShell(words);
}

Table
Call::WithSweep(Table table) const
{
    const std::vector<std::string> keys = sweep.GetKeys();
    const auto isNew = [&](size_t key) {
        return std::count(table.columns.begin(), table.columns.end(), keys[key]) == 0;
    };
    Table swept{{}, std::vector<std::vector<Cell>>(table.rows.size())};
    for (size_t key = 0; key < keys.size(); ++key)
    {
        if (!isNew(key))
        {
            continue;
        }
        swept.columns.push_back(keys[key]);
        for (size_t row = 0; row < table.rows.size(); ++row)
        {
            swept.rows[row].emplace_back(
                sweep.GetValues(std::get<int64_t>(table.rows[row][0].value))[key]);
        }
    }
    swept.columns.insert(swept.columns.end(), table.columns.begin() + 1, table.columns.end());
    for (size_t row = 0; row < table.rows.size(); ++row)
    {
        const std::vector<Cell> cells = std::move(table.rows[row]); // freed row by row
        swept.rows[row].insert(swept.rows[row].end(), cells.begin() + 1, cells.end());
    }
    return swept;
}

} // namespace ns3::uwb
