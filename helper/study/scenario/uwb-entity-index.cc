// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-entity-index.h"

#include "ns3/uwb-text.h"

#include <algorithm>

namespace ns3::uwb
{

EntityIndex::EntityIndex(const std::vector<Entity>& written, const std::vector<Entity>& expanded)
    : m_expanded(expanded)
{
    for (const Entity& entity : written)
    {
        m_written[{entity.kind, entity.name}];
    }
    for (size_t i = 0; i < expanded.size(); ++i)
    {
        const Entity& entity = expanded[i];
        const bool member = !entity.group.empty();
        m_written[{entity.kind, member ? entity.group : entity.name}].emplace_back(i, member);
        if (member)
        {
            m_members.emplace(Name(entity.kind, entity.name), i);
        }
    }
}

EntityIndex::Found
EntityIndex::Find(const std::string& kind, const std::string& name) const
{
    if (const auto written = m_written.find({kind, name}); written != m_written.end())
    {
        return {Naming::WRITTEN, written->second};
    }
    if (const auto member = m_members.find({kind, name}); member != m_members.end())
    {
        return {Naming::MEMBER, {{member->second, false}}};
    }
    if (HasWildcard(name))
    {
        return Match(kind, name);
    }
    std::vector<std::string> names;
    for (const Entity& entity : m_expanded)
    {
        if (entity.kind == kind)
        {
            names.push_back(entity.name);
        }
    }
    throw InputError(DescribeUnknown(kind, name, names));
}

EntityIndex::Found
EntityIndex::Match(const std::string& kind, const std::string& pattern) const
{
    Found found{Naming::PATTERN, {}};
    bool anyWritten = false;
    for (const auto& [name, entities] : m_written)
    {
        if (name.first != kind)
        {
            continue;
        }
        const bool whole = FitsPattern(name.second, pattern);
        anyWritten = anyWritten || whole;
        for (const auto& [index, member] : entities)
        {
            if (whole || (member && FitsPattern(m_expanded[index].name, pattern)))
            {
                found.entities.emplace_back(index, whole && member);
            }
        }
    }
    if (!anyWritten && found.entities.empty())
    {
        throw InputError("the pattern " + Quote(pattern) + " matches no " +
                         (kind == "forbidden" ? "forbidden zone" : kind));
    }
    return found;
}

} // namespace ns3::uwb
