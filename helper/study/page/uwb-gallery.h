// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_GALLERY_H
#define UWB_GALLERY_H

#include "uwb-html.h"

#include "ns3/uwb-plot.h"

namespace ns3::uwb
{

/** Saves plots, and makes figures of the page of them for as long as there is room. */
class Gallery
{
  public:
    /** \param files where the plots go \param pdf whether to draw each as PDF too \param bytes the
     * room for the pictures \param data that for the cells of maps; the references must outlive
     * this
     */
    Gallery(OutputFiles& files, bool pdf, size_t bytes, PageRoom& data);

    /** \param prominent whether it is worth a second picture, for phones \return the figure;
     * nothing if there is no room */
    std::string Add(const Plot& plot, bool prominent);

    /** \return a paragraph on the plots that had no room, if any */
    std::string NoteOmissions() const;

    /** \return the elements with the maps' cells */
    const std::string& GetData() const
    {
        return m_cells;
    }

  private:
    /** \return the attribute by which the script finds the cell under the pointer */
    std::string DescribeMaps(const Picture& picture);

    /** \return the name of the element with some cells; empty if there is no room */
    std::string StoreCells(const std::shared_ptr<const Table>& cells);

    OutputFiles& m_files;
    bool m_pdf;
    PageRoom m_room;
    PageRoom& m_data;
    std::string m_cells;
    std::map<std::shared_ptr<const Table>, std::string> m_names;
    size_t m_omitted = 0;
};

} // namespace ns3::uwb

#endif // UWB_GALLERY_H
