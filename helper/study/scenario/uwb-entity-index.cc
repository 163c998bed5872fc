// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-entity-index.h"

#include "ns3/uwb-text.h"

#include <algorithm>

namespace ns3::uwb
{

bool
HasWildcard(std::string_view name)
{
    return name.find_first_of("*?") != std::string_view::npos;
}

bool
FitsPattern(std::string_view name, std::string_view pattern)
{
    const auto skipCharacter = [name](size_t at) {
        do
        {
            ++at;
        } while (at < name.size() && (name[at] & 0xc0) == 0x80); // the rest of it in UTF-8
        return at;
    };
    // After a mismatch only the latest star takes one more character, so no pattern takes long.
    size_t afterStar = 0;
    size_t starEnd = 0;
    size_t next = 0;
    for (size_t at = 0; at < name.size();)
    {
        if (next < pattern.size() && pattern[next] == '*')
        {
            afterStar = ++next;
            starEnd = at;
        }
        else if (next < pattern.size() && (pattern[next] == '?' || pattern[next] == name[at]))
        {
            at = pattern[next++] == '?' ? skipCharacter(at) : at + 1;
        }
        else if (afterStar > 0)
        {
            next = afterStar;
            at = starEnd = skipCharacter(starEnd);
        }
        else
        {
            return false;
        }
    }
    return pattern.find_first_not_of('*', next) == std::string_view::npos;
}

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
