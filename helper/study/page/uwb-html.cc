// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-html.h"

#include "uwb-column-labels.h"

#include "ns3/uwb-text.h"

#include <boost/archive/iterators/base64_from_binary.hpp>
#include <boost/archive/iterators/transform_width.hpp>
#include <boost/locale/encoding_utf.hpp>
#include <boost/property_tree/detail/xml_parser_utils.hpp>
#include <nlohmann/json.hpp>
#include <zlib.h>

namespace ns3::uwb
{

std::string
EscapeHtml(const std::string& text)
{
    return boost::property_tree::xml_parser::encode_char_entities(
        boost::locale::conv::utf_to_utf<char>(text));
}

std::string
ShortenName(const std::string& text)
{
    constexpr size_t MAX_CHARACTERS = 160;
    const std::u32string all = boost::locale::conv::utf_to_utf<char32_t>(text);
    return boost::locale::conv::utf_to_utf<char>(
        all.size() > MAX_CHARACTERS ? all.substr(0, MAX_CHARACTERS - 1) + U"\u2026" : all);
}

std::string
WriteElement(const std::string& tag, const std::string& text)
{
    return "<" + tag + ">" + EscapeHtml(text) + "</" + tag + ">";
}

std::string
WriteFold(const std::string& heading, const std::string& html, bool printed)
{
    return html.empty() ? ""
                        : std::string(printed ? "<details class=\"printed\">" : "<details>") +
                              WriteElement("summary", heading) + "\n" + html + "</details>\n";
}

std::string
WriteTable(const Table& table, PageRoom& room)
{
    constexpr size_t MAX_TABLE_BYTES = 300000;
    if (table.rows.empty())
    {
        return "";
    }
    const auto lines = LabelColumns(table.WithoutBlanks()).Format();
    std::string html = "<div class=\"wide\" tabindex=\"0\"><table>\n";
    size_t shown = 0;
    for (; shown < std::min(lines.size(), MAX_PAGE_ROWS + 1) && html.size() < MAX_TABLE_BYTES;
         ++shown)
    {
        std::string row = "<tr>";
        for (const std::string& cell : lines[shown])
        {
            row += WriteElement(shown == 0 ? "th" : "td", cell);
        }
        row = shown == 0 ? "<thead>" + row + "</tr></thead>\n" : row + "</tr>\n";
        if (!room.Take(row))
        {
            break;
        }
        html += row;
    }
    return html + "</table></div>\n" +
           (shown < lines.size() ? WriteElement("p", "The other rows are in results.sqlite.") : "");
}

std::string
EncodeBase64(const std::string& bytes)
{
    namespace iterators = boost::archive::iterators;
    using Base64 = iterators::base64_from_binary<iterators::transform_width<const char*, 6, 8>>;
    std::string text(Base64(bytes.data()), Base64(bytes.data() + bytes.size()));
    return text.append((4 - text.size() % 4) % 4, '=');
}

std::string
WriteData(const std::string& id, const nlohmann::json& data)
{
    const std::string text = data.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
    uLongf size = compressBound(text.size());
    std::string packed(size, 0);
    if (compress(reinterpret_cast<Bytef*>(packed.data()),
                 &size,
                 reinterpret_cast<const Bytef*>(text.data()),
                 text.size()) != Z_OK)
    {
        throw std::bad_alloc();
    }
    packed.resize(size);
    return "<script type=\"application/zlib\" id=\"" + id + "\">" + EncodeBase64(packed) +
           "</script>\n";
}

} // namespace ns3::uwb
