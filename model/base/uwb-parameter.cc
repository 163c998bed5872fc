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

void
Parameter::Check(const std::string& text) const
{
    if (!choices.empty())
    {
        ReadChoice(text);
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
