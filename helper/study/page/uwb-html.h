// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_HTML_H
#define UWB_HTML_H

#include "ns3/uwb-table.h"

#include <nlohmann/json_fwd.hpp>

#include <string>

namespace ns3::uwb
{

// The pieces of the report's page. Users' text gets into it only through EscapeHtml(), or packed
// as data.

/** The bytes that one part of the page may still take. */
class PageRoom
{
  public:
    /** \param bytes to begin with */
    explicit PageRoom(size_t bytes)
        : m_left(bytes)
    {
    }

    /** \return whether there was room for some HTML, which is then used up */
    bool Take(const std::string& html)
    {
        const bool fits = html.size() <= m_left;
        m_left -= fits ? html.size() : 0;
        return fits;
    }

    /** \return the bytes that are left */
    size_t GetLeft() const
    {
        return m_left;
    }

  private:
    size_t m_left;
};

/** \return text as it may stand in an element or a quoted attribute */
std::string EscapeHtml(const std::string& text);

/** \return a text cut to a length that a sentence or a label bears */
std::string ShortenName(const std::string& text);

/** \return an element that holds a text */
std::string WriteElement(const std::string& tag, const std::string& text);

/** \param heading text \param html what it hides \param printed whether it opens for print
 * \return a part that is folded away; nothing if it would be empty */
std::string WriteFold(const std::string& heading, const std::string& html, bool printed = false);

constexpr size_t MAX_PAGE_ROWS = 2000; //!< of one table

/** \return a table with those of its rows that there is room for; nothing if it has none */
std::string WriteTable(const Table& table, PageRoom& room);

/** \return bytes in Base64 */
std::string EncodeBase64(const std::string& bytes);

/** \return an element with data for the page's script, as compressed JSON */
std::string WriteData(const std::string& id, const nlohmann::json& data);

} // namespace ns3::uwb

#endif // UWB_HTML_H
