// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-setting-check.h"

#include "uwb-scenario-document.h"
#include "uwb-scenario.h"

#include "ns3/uwb-number-list.h"
#include "ns3/uwb-toml.h"

#include <boost/algorithm/string/predicate.hpp>

#include <algorithm>

namespace ns3::uwb
{

namespace
{

/** \param key without the name of a node or the like \throw InputError if it is unknown */
const Parameter&
FindDeclaration(const std::string& key)
{
    static const std::vector<Parameter> parameters = Scenario::List();
    const auto found = std::find_if(parameters.begin(),
                                    parameters.end(),
                                    [&](const Parameter& other) { return other.key == key; });
    if (found == parameters.end())
    {
        throw InputError(DescribeUnknown("key", key, GetKeys(parameters)));
    }
    return *found;
}

/** Checks a value, and coordinates by their declared form, such as "[x, y] or [x, y, z] in m". */
void
CheckDeclared(const Parameter& parameter, const std::string& value)
{
    parameter.Check(WithPlainMaterial({{parameter.key, value, ""}})[0].value);
    const std::string& form = parameter.range.unit;
    if (value.empty() || parameter.narrowest > 0 || !boost::starts_with(form, "["))
    {
        return;
    }
    if (boost::starts_with(form, "[["))
    {
        ReadWaypoints(value);
        return;
    }
    const std::string shortest = form.substr(0, form.find(']') + 1);
    ReadNumbers(parameter.key,
                value,
                ReadItems(shortest).size(),
                boost::contains(form, "z]"),
                shortest);
}

} // namespace

void
CheckSetting(const Setting& setting)
{
    const Parameter& parameter = FindDeclaration(CheckOverride(setting));
    try
    {
        CheckDeclared(parameter, setting.value);
    }
    catch (const InputError& error)
    {
        throw setting.Blame(error.GetProblem());
    }
}

void
CheckEntity(const std::string& kind, const std::string& text, const std::string& origin)
{
    const InputFile file(origin, text);
    for (const auto& entry : ParseToml(file))
    {
        BlamePlace(origin, [&] {
            const Parameter& parameter =
                FindDeclaration(kind + "." + std::string(entry.first.str()));
            const std::string value = ReadSetting(file, parameter.key, entry.second).value;
            if (parameter.GetName() == "name" && value.empty())
            {
                throw InputError("this " + kind + " needs a name");
            }
            CheckDeclared(parameter, value);
        });
    }
}

} // namespace ns3::uwb
