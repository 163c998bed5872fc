// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-gallery.h"

#include "uwb-column-labels.h"

#include "ns3/uwb-text.h"

#include <nlohmann/json.hpp>

namespace ns3::uwb
{

namespace
{

constexpr size_t MAX_SVG_BYTES = 400000; //!< beyond that a browser is quicker with the PNG

std::string
MakeDataUrl(const Picture& picture)
{
    return picture.svg.size() > MAX_SVG_BYTES && !picture.png.empty()
               ? "data:image/png;base64," + EncodeBase64(picture.png)
               : "data:image/svg+xml;base64," + EncodeBase64(picture.svg);
}

std::string
SpellSize(const Picture& picture)
{
    return " width=\"" + std::to_string(picture.widthPx) + "\" height=\"" +
           std::to_string(picture.heightPx) + "\"";
}

} // namespace

Gallery::Gallery(OutputFiles& files, bool pdf, size_t bytes, PageRoom& data)
    : m_files(files),
      m_pdf(pdf),
      m_room(bytes),
      m_data(data)
{
}

std::string
Gallery::StoreCells(const std::shared_ptr<const Table>& cells)
{
    const auto [entry, added] = m_names.try_emplace(cells);
    if (!added)
    {
        return entry->second;
    }
    const Table labelled = LabelColumns(*cells);
    nlohmann::json columns;
    for (const auto& row : labelled.rows)
    {
        for (size_t i = 0; i < row.size(); ++i)
        {
            // The position to a millimetre, and the values as they are to be read.
            const double value = row[i].GetNumber();
            columns[i].push_back(i < 2               ? nlohmann::json(std::round(1e3 * value) / 1e3)
                                 : std::isnan(value) ? nlohmann::json(ShortenName(row[i].GetText()))
                                                     : nlohmann::json(FormatFixed(value, 1)));
        }
    }
    const std::string name = "cells-" + std::to_string(m_names.size());
    if (const std::string html =
            WriteData(name, {{"labels", labelled.columns}, {"columns", columns}});
        m_data.Take(html))
    {
        m_cells += html;
        entry->second = name;
    }
    return entry->second;
}

std::string
Gallery::DescribeMaps(const Picture& picture)
{
    const auto list = [](const Area& box) {
        return std::array{box.minX, box.minY, box.maxX, box.maxY};
    };
    nlohmann::json maps;
    for (const MapPanel& map : picture.maps)
    {
        if (const std::string cells = StoreCells(map.cells); !cells.empty())
        {
            maps.push_back({{"place", list(map.place)},
                            {"floor", list(map.floor)},
                            {"cell", {map.cellXM, map.cellYM}},
                            {"cells", cells}});
        }
    }
    return maps.empty() ? "" : " data-maps=\"" + EscapeHtml(maps.dump()) + "\"";
}

std::string
Gallery::Add(const Plot& plot, bool prominent)
{
    const Picture picture = plot.Save(m_files, m_pdf);
    const std::string caption = EscapeHtml(plot.GetCaption());
    const std::string url = MakeDataUrl(picture);
    if (!m_room.Take(url + caption + caption))
    {
        ++m_omitted;
        return "";
    }
    std::string forPhones;
    if (prominent && picture.svg.size() <= MAX_SVG_BYTES)
    {
        const Picture narrow = plot.DrawNarrow(m_files);
        if (const std::string own = MakeDataUrl(narrow); m_room.Take(own))
        {
            forPhones = "<source media=\"screen and (max-width: 640px)\"" + SpellSize(narrow) +
                        DescribeMaps(narrow) + " srcset=\"" + own + "\">";
        }
    }
    // Without a picture for phones, a figure scrolls sideways there.
    return "<figure id=\"plot-" + EscapeHtml(plot.GetName()) +
           "\" style=\"--width:" + std::to_string(picture.widthPx) + "\"><picture" +
           (forPhones.empty() ? " class=\"wide\">" : ">" + forPhones) + "<img alt=\"" + caption +
           "\"" + SpellSize(picture) + DescribeMaps(picture) + " src=\"" + url +
           "\"></picture>\n<figcaption>" + caption + "</figcaption></figure>\n";
}

std::string
Gallery::NoteOmissions() const
{
    return m_omitted == 0
               ? ""
               : WriteElement("p",
                              "To keep this page small, it leaves out " +
                                  SpellCount(m_omitted, "plot") + "; the folder has them all.");
}

} // namespace ns3::uwb
