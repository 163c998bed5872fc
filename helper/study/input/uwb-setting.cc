// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-setting.h"

#include "ns3/uwb-parameter.h"
#include "ns3/uwb-text.h"

#include <boost/algorithm/string/trim.hpp>

namespace ns3::uwb
{

namespace
{

constexpr size_t MAX_POINTS = 10000;

std::string
Unquote(const std::string& text)
{
    const bool quoted = text.size() >= 2 && text.front() == '"' && text.back() == '"';
    return quoted ? text.substr(1, text.size() - 2) : text;
}

Setting
SplitSetting(const std::string& argument, const std::string& flag, const std::string& form)
{
    // A layer's name may be KEY=VALUE.
    const size_t equals =
        argument.rfind("layer.", 0) == 0 ? argument.rfind('=') : argument.find('=');
    if (equals == std::string::npos || equals == 0)
    {
        throw InputError(flag + " takes " + form + ", not " + Quote(argument));
    }
    return {boost::trim_copy(argument.substr(0, equals)),
            boost::trim_copy(argument.substr(equals + 1)),
            flag};
}

} // namespace

InputError
Setting::Blame(const std::string& problem) const
{
    return InputError(origin + ": " + key + ": " + problem);
}

Settings
Override(Settings settings, const Settings& others)
{
    settings.erase(
        std::remove_if(settings.begin(),
                       settings.end(),
                       [&](const Setting& old) { return FindSetting(others, old.key) != nullptr; }),
        settings.end());
    settings.insert(settings.end(), others.begin(), others.end());
    return settings;
}

const Setting*
FindSetting(const Settings& settings, const std::string& key)
{
    for (auto setting = settings.rbegin(); setting != settings.rend(); ++setting)
    {
        if (setting->key == key)
        {
            return &*setting;
        }
    }
    return nullptr;
}

bool
IsCalled(const std::string& key, const std::string& word)
{
    Parameter names;
    names.key = key;
    return word == key || word == names.GetName() || word == names.GetFlag();
}

InputError
Locate(const InputError& error, const Settings& settings, const std::string& fallback)
{
    const Setting* setting = FindSetting(settings, error.GetKey());
    return InputError((setting != nullptr ? setting->origin : fallback) + ": " + error.what());
}

Settings
ToSettings(const KeyValues& values)
{
    Settings settings;
    for (const auto& [key, value] : values)
    {
        settings.push_back({key, value, "--set"});
    }
    return settings;
}

Sweep::Sweep(const KeyValues& fixed, const Axes& axes)
    : m_fixed(ToSettings(fixed)),
      m_axes(axes)
{
    for (const auto& [key, values] : axes)
    {
        const Setting axis{key, "", "--sweep"};
        if (FindSetting(m_points[0], key) != nullptr || FindSetting(m_fixed, key) != nullptr)
        {
            throw axis.Blame("it is set or swept already");
        }
        if (values.empty() || m_points.size() * values.size() > MAX_POINTS)
        {
            throw axis.Blame(values.empty() ? "it has no values"
                                            : "the sweep has more than " +
                                                  std::to_string(MAX_POINTS) + " points");
        }
        std::vector<Settings> points;
        for (const Settings& point : m_points)
        {
            for (const std::string& value : values)
            {
                points.emplace_back(point).push_back({key, value, axis.origin});
            }
        }
        m_points = std::move(points);
    }
}

Sweep
Sweep::Parse(const std::vector<std::string>& sets, const std::vector<std::string>& sweeps)
{
    KeyValues fixed;
    for (const std::string& argument : sets)
    {
        const Setting setting = SplitSetting(argument, "--set", "KEY=VALUE");
        fixed.emplace_back(setting.key, Unquote(setting.value));
    }
    Axes axes;
    for (const std::string& argument : sweeps)
    {
        const Setting list = SplitSetting(argument, "--sweep", "KEY=A,B,C");
        auto& values = axes.emplace_back(list.key, SplitList(list.value)).second;
        std::transform(values.begin(), values.end(), values.begin(), Unquote);
    }
    return Sweep(fixed, axes);
}

Sweep
Sweep::OfCases(const Settings& cases)
{
    Sweep sweep;
    sweep.m_points.clear();
    for (const Setting& setting : cases)
    {
        sweep.m_points.push_back({setting});
    }
    return sweep;
}

std::vector<std::string>
Sweep::Spell() const
{
    std::vector<std::string> words;
    for (const Setting& setting : m_fixed)
    {
        words.push_back("--set=" + setting.key + "=" + setting.value);
    }
    for (auto [key, values] : m_axes)
    {
        for (std::string& value : values)
        {
            value = SplitList(value).size() > 1 ? '"' + value + '"' : value;
        }
        words.push_back("--sweep=" + key + "=" + Join(values, ","));
    }
    return words;
}

std::vector<std::string>
Sweep::GetKeys() const
{
    std::vector<std::string> keys;
    for (const Setting& setting : m_points[0])
    {
        keys.push_back(setting.key);
    }
    return keys;
}

std::vector<std::string>
Sweep::GetValues(size_t point) const
{
    std::vector<std::string> values;
    for (const Setting& setting : m_points[point])
    {
        values.push_back(setting.value);
    }
    return values;
}

std::string
Sweep::GetLabel(size_t point) const
{
    std::vector<std::string> parts;
    for (const Setting& setting : m_points[point])
    {
        // A name speaks for itself; a number or a switch needs its key.
        const bool isName =
            setting.origin.empty() ||
            (setting.value.find_first_of("0123456789+-.[") != 0 && setting.value != "true" &&
             setting.value != "false" && setting.value != "auto");
        parts.push_back(isName ? setting.value
                               : setting.key.substr(setting.key.find('.') + 1) + " = " +
                                     setting.value);
    }
    return Join(parts, ", ");
}

Settings
Sweep::GetSettings(size_t point) const
{
    Settings settings = m_fixed;
    settings.insert(settings.end(), m_points[point].begin(), m_points[point].end());
    return settings;
}

} // namespace ns3::uwb
