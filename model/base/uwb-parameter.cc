// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-parameter.h"

#include "uwb-input-error.h"
#include "uwb-text.h"

#include <boost/algorithm/string/predicate.hpp>

#include <algorithm>
#include <cmath>
#include <functional>

namespace ns3::uwb
{

std::string
Parameter::GetName() const
{
    return key.substr(key.rfind('.') + 1);
}

std::string
Parameter::GetFlag() const
{
    std::string flag = GetName();
    std::replace(flag.begin(), flag.end(), '_', '-');
    return flag;
}

std::string
Parameter::GetAttribute() const
{
    std::string attribute;
    bool startsWord = true;
    for (const char letter : GetName())
    {
        if (letter != '_')
        {
            attribute += startsWord ? std::toupper(letter, std::locale::classic()) : letter;
        }
        startsWord = letter == '_';
    }
    return attribute;
}

std::string
Parameter::DescribeValues() const
{
    if (narrowest > 0)
    {
        return range.unit + ", from " + FormatNumber(range.minimum) + " to " +
               FormatNumber(range.maximum) + " and at least " + FormatNumber(narrowest) + " wide";
    }
    if (kind == Kind::TEXT)
    {
        return range.unit;
    }
    if (!choices.empty())
    {
        return Join(choices, ", ");
    }
    return FormatNumber(range.minimum) + " to " + FormatNumber(range.maximum) +
           (range.unit.empty() ? "" : " " + range.unit) + (automatic ? ", or auto" : "");
}

void
Parameter::CheckNumber(double value) const
{
    if (kind == Kind::INTEGER && value != std::floor(value))
    {
        throw InputError(key,
                         Quote(FormatNumber(value)) + " is not a whole number (" +
                             DescribeValues() + ")");
    }
    if (!(value >= range.minimum && value <= range.maximum))
    {
        throw InputError(key, FormatNumber(value) + " is out of range (" + DescribeValues() + ")");
    }
}

double
Parameter::ReadNumber(const std::string& text) const
{
    const auto value = ParseNumber(text);
    if (!value)
    {
        throw InputError(key,
                         Quote(text) + " is not a " + (kind == Kind::INTEGER ? "whole " : "") +
                             "number (" + DescribeValues() + ")");
    }
    CheckNumber(*value);
    return *value;
}

size_t
Parameter::ReadChoice(const std::string& text) const
{
    for (size_t i = 0; i < choices.size(); ++i)
    {
        if (boost::iequals(text, choices[i], std::locale::classic()))
        {
            return i;
        }
    }
    throw InputError(key,
                     DescribeUnknown("value", text, choices) + " (choose from " + DescribeValues() +
                         ")");
}

std::optional<Extent>
Parameter::ReadInterval(const std::string& text) const
{
    if (text.empty())
    {
        return std::nullopt;
    }
    const auto refuse = [&](const std::string& problem) {
        return InputError(key, Quote(text) + " " + problem + " (" + DescribeValues() + ")");
    };
    const bool bracketed = text.front() == '[' && text.back() == ']';
    const auto items = SplitList(bracketed ? text.substr(1, text.size() - 2) : text);
    const auto low = ParseNumber(items.front());
    const auto high = ParseNumber(items.back());
    if (items.size() != 2 || !low || !high)
    {
        throw refuse("is not two numbers");
    }
    if (*low > *high)
    {
        throw refuse("has its high end first");
    }
    if (*low < range.minimum || *high > range.maximum)
    {
        throw refuse("is out of range");
    }
    if (*high - *low < (1 - 1e-9) * narrowest)
    {
        throw refuse("is too narrow");
    }
    return Extent{*low, *high};
}

void
Parameter::Check(const std::string& text) const
{
    if (!choices.empty())
    {
        ReadChoice(text);
    }
    else if (narrowest > 0)
    {
        ReadInterval(text);
    }
    else if (kind != Kind::TEXT && !(automatic && IsAuto(text)))
    {
        ReadNumber(text);
    }
}

bool
Parameter::Accepts(const std::string& text) const
{
    try
    {
        Check(text);
        return true;
    }
    catch (const InputError&)
    {
        return false;
    }
}

bool
IsAuto(const std::string& text)
{
    return boost::iequals(text, "auto", std::locale::classic());
}

std::string
FormatInterval(const Extent& interval)
{
    return "[" + FormatNumber(interval[0]) + ", " + FormatNumber(interval[1]) + "]";
}

std::vector<std::string>
GetKeys(const std::vector<Parameter>& parameters)
{
    std::vector<std::string> keys(parameters.size());
    std::transform(parameters.begin(),
                   parameters.end(),
                   keys.begin(),
                   std::mem_fn(&Parameter::key));
    return keys;
}

} // namespace ns3::uwb
