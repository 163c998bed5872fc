// SPDX-License-Identifier: GPL-2.0-or-later
#include "uwb-toml.h"

#include "ns3/uwb-text.h"

namespace ns3::uwb
{

namespace
{

constexpr int MOST_KEY_PARTS = 64;

/** toml++ limits the depth of brackets, but recurses once for each part of a dotted key. */
void
CheckKeyDepth(std::string_view line)
{
    int parts = 1;
    bool quoted = false;
    for (size_t i = 0; i < line.size(); ++i)
    {
        const char letter = line[i];
        quoted = quoted != (letter == '"' || letter == '\'');
        parts = letter == ',' && !quoted ? 1 : parts;
        if (letter == '.' && i > 0 && line[i - 1] != '.' && ++parts > MOST_KEY_PARTS)
        {
            throw InputError("a key has at most " + std::to_string(MOST_KEY_PARTS) + " parts");
        }
    }
}

std::optional<std::string>
ToText(const toml::node& node)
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
        const auto text = ToText(item);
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
    file.ForEachLine([](size_t /* line */, std::string_view text) {
        if (text.substr(0, 1) != "#")
        {
            CheckKeyDepth(text);
        }
    });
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
    const auto text = ToText(node);
    if (!text)
    {
        throw InputError(origin + ": " + key + ": expected a number, a text or a list");
    }
    return {key, *text, origin};
}

} // namespace ns3::uwb
