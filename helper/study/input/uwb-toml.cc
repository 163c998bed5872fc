// SPDX-License-Identifier: GPL-2.0-or-later
#include "uwb-toml.h"

#include "ns3/uwb-text.h"

namespace ns3::uwb
{

namespace
{

constexpr int MAX_KEY_PARTS = 64;

/** \return one past the end of the string that starts at a quote */
size_t
SkipString(std::string_view text, size_t start)
{
    const char quote = text[start];
    const std::string triple(3, quote);
    const bool multiline = text.substr(start, 3) == triple;
    for (size_t i = start + (multiline ? 3 : 1); i < text.size(); ++i)
    {
        if (text[i] == '\\' && quote == '"')
        {
            ++i;
        }
        else if (multiline && text.substr(i, 3) == triple)
        {
            return std::min(text.find_first_not_of(quote, i), text.size());
        }
        else if (!multiline && (text[i] == quote || text[i] == '\n'))
        {
            return i + 1;
        }
    }
    return text.size();
}

/** toml++ limits the depth of brackets, but recurses once for each part of a dotted key. */
void
CheckKeyDepth(const InputFile& file)
{
    const std::string_view text = file.text;
    int parts = 1;
    for (size_t i = 0; i < text.size();)
    {
        const char letter = text[i];
        if (letter == '.' && ++parts > MAX_KEY_PARTS)
        {
            throw InputError(file.Locate(1 + std::count(text.begin(), text.begin() + i, '\n')) +
                             ": a key has at most " + std::to_string(MAX_KEY_PARTS) + " parts");
        }
        parts = letter == ',' || letter == '=' || letter == '\n' ? 1 : parts;
        i = letter == '"' || letter == '\'' ? SkipString(text, i)
            : letter == '#'                 ? text.find('\n', i)
                                            : i + 1;
    }
}

std::optional<std::string>
SpellNode(const toml::node& node)
{
    if (const auto* text = node.as_string())
    {
        return text->get();
    }
    if (const auto* flag = node.as_boolean())
    {
        return flag->get() ? "true" : "false";
    }
    if (const auto* number = node.as_integer())
    {
        return std::to_string(number->get());
    }
    if (const auto* number = node.as_floating_point())
    {
        return FormatNumber(number->get());
    }
    if (!node.is_array())
    {
        return std::nullopt;
    }
    std::vector<std::string> items;
    for (const toml::node& item : *node.as_array())
    {
        const auto text = SpellNode(item);
        if (!text)
        {
            return std::nullopt;
        }
        items.push_back(*text);
    }
    return "[" + Join(items, ", ") + "]";
}

} // namespace

toml::table
ParseToml(const InputFile& file)
{
    CheckKeyDepth(file);
    try
    {
        return toml::parse(file.text);
    }
    catch (const toml::parse_error& error)
    {
        throw InputError(file.Locate(error.source().begin.line) + ": " +
                         std::string(error.description()));
    }
}

Setting
ReadSetting(const InputFile& file, const std::string& key, const toml::node& node)
{
    const std::string origin = file.Locate(node.source().begin.line);
    if (const auto* table = node.as_table(); table != nullptr && key == "node.trace_columns")
    {
        std::vector<std::string> items;
        for (const auto& [role, column] : *table)
        {
            items.push_back(std::string(role.str()) + "=" +
                            ReadSetting(file, "trace_columns", column).value);
        }
        return {key, Join(items, ", "), origin};
    }
    const auto text = SpellNode(node);
    if (!text)
    {
        throw InputError(origin + ": " + key + ": expected a number, a text or a list");
    }
    return {key, *text, origin};
}

} // namespace ns3::uwb
