// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-parameter-table.h"

#include <algorithm>
#include <cstring>

namespace ns3::uwb
{

namespace
{

template <class T>
T&
GetMember(void* config, size_t offset)
{
    return *reinterpret_cast<T*>(static_cast<char*>(config) + offset);
}

template <class T>
const T&
GetMember(const void* config, size_t offset)
{
    return *reinterpret_cast<const T*>(static_cast<const char*>(config) + offset);
}

size_t
GetOffset(const void* config, const void* member)
{
    return static_cast<const char*>(member) - static_cast<const char*>(config);
}

template <class T>
std::string
FormatOrAuto(const std::optional<T>& number)
{
    return number ? FormatNumber(*number) : "auto";
}

} // namespace

void
Field::Write(void* config, const std::string& text) const
{
    if (type == Type::STRING)
    {
        GetMember<std::string>(config, offset) = choices.empty() ? text : choices[ReadChoice(text)];
    }
    else if (type == Type::INTERVAL)
    {
        GetMember<std::optional<Extent>>(config, offset) = ReadInterval(text);
    }
    else if (automatic && IsAuto(text))
    {
        type == Type::AUTO_INT ? GetMember<std::optional<int>>(config, offset).reset()
                               : GetMember<std::optional<double>>(config, offset).reset();
    }
    else
    {
        Store(config, choices.empty() ? ReadNumber(text) : static_cast<double>(ReadChoice(text)));
    }
}

void
Field::Write(void* config, double number) const
{
    if (kind == Kind::NUMBER || kind == Kind::INTEGER)
    {
        CheckNumber(number);
        Store(config, number);
        return;
    }
    Write(config, FormatNumber(number));
}

void
Field::Store(void* config, double number) const
{
    switch (type)
    {
    case Type::UNSIGNED:
        GetMember<uint32_t>(config, offset) = static_cast<uint32_t>(number);
        break;
    case Type::DOUBLE:
        GetMember<double>(config, offset) = number;
        break;
    case Type::AUTO_INT:
        GetMember<std::optional<int>>(config, offset) = static_cast<int>(number);
        break;
    case Type::AUTO_DOUBLE:
        GetMember<std::optional<double>>(config, offset) = number;
        break;
    case Type::BOOL:
        GetMember<bool>(config, offset) = number != 0;
        break;
    default:
        const auto whole = static_cast<int>(number); // by its bytes, since it may be an enum
        std::memcpy(&GetMember<char>(config, offset), &whole, sizeof(whole));
    }
}

std::string
Field::Read(const void* config) const
{
    switch (type)
    {
    case Type::UNSIGNED:
        return FormatNumber(GetMember<uint32_t>(config, offset));
    case Type::DOUBLE:
        return FormatNumber(GetMember<double>(config, offset));
    case Type::AUTO_INT:
        return FormatOrAuto(GetMember<std::optional<int>>(config, offset));
    case Type::AUTO_DOUBLE:
        return FormatOrAuto(GetMember<std::optional<double>>(config, offset));
    case Type::BOOL:
        return GetMember<bool>(config, offset) ? "true" : "false";
    case Type::STRING:
        return GetMember<std::string>(config, offset);
    case Type::INTERVAL: {
        const auto& interval = GetMember<std::optional<Extent>>(config, offset);
        return interval ? FormatInterval(*interval) : "";
    }
    default:
        int whole = 0;
        std::memcpy(&whole, &GetMember<char>(config, offset), sizeof(whole));
        return choices.empty() ? FormatNumber(whole) : choices.at(whole);
    }
}

const char*
Field::FindReason(const void* config, const Usage& usage) const
{
    const auto broken = std::find_if(rules.begin(), rules.end(), [&](const Rule& rule) {
        return !rule.holds(&GetMember<char>(config, rule.offset), usage);
    });
    return broken == rules.end() ? nullptr : broken->reason;
}

const Field*
Fields::Find(const std::string& key) const
{
    const auto found = std::find_if(m_fields.begin(), m_fields.end(), [&](const Field& field) {
        return field.key == key;
    });
    return found == m_fields.end() ? nullptr : &*found;
}

void
Fields::List(std::vector<Parameter>& parameters) const
{
    parameters.insert(parameters.end(), m_fields.begin(), m_fields.end());
}

void
Fields::Add(const char* key,
            Parameter::Kind kind,
            const Range& range,
            const std::vector<std::string>& choices,
            Field::Type type,
            const void* defaults,
            const void* member)
{
    const bool automatic = type == Field::Type::AUTO_INT || type == Field::Type::AUTO_DOUBLE;
    m_last = m_fields.size();
    m_fields.push_back(
        {{key, "", kind, range, choices, automatic}, type, GetOffset(defaults, member)});
    m_fields.back().initial = m_fields.back().Read(defaults);
}

void
Fields::Add(const Fields& fields, const void* defaults, const void* part)
{
    m_last = m_fields.size();
    for (const Field& original : fields.m_fields)
    {
        Field& field = m_fields.emplace_back(original);
        field.offset += GetOffset(defaults, part);
        field.initial = field.Read(defaults);
        for (Field::Rule& rule : field.rules)
        {
            rule.offset += GetOffset(defaults, part);
        }
    }
}

void
Fields::Restrict(const Field::Rule& rule)
{
    for (size_t i = m_last; i < m_fields.size(); ++i)
    {
        // What holds for a whole part of the struct is the first reason.
        std::vector<Field::Rule>& rules = m_fields[i].rules;
        rules.insert(m_last + 1 < m_fields.size() ? rules.begin() : rules.end(), rule);
    }
}

void
Fields::Restrict(bool Usage::*fact, bool wanted, const char* reason)
{
    Restrict({reason, [=](const void*, const Usage& usage) { return usage.*fact == wanted; }, 0});
}

} // namespace ns3::uwb
