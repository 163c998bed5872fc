// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_OUTLINE_H
#define UWB_OUTLINE_H

#include "uwb-conclusions.h"

#include "ns3/uwb-plot.h"

namespace ns3::uwb
{

/** What the page of one command holds. */
struct Outline
{
    /** A table: its heading, and what to select after a point's number. */
    struct Section
    {
        const char* heading;
        const char* query;
        bool printed = false;
    };

    /** \return that of a command \throw InputError for an unknown one */
    static const Outline& Find(const std::string& command);

    Conclusion (*conclude)(const Findings&);
    std::vector<Plot> (*plot)(const Database&);

    /** The places under the answer. Each takes the first of its kinds of plot that there is;
     * without any, all plots stand there. */
    std::vector<std::vector<std::string>> leads;
    std::vector<std::string> outputs; //!< what the names of its files begin with
    std::vector<Section> sections;
};

} // namespace ns3::uwb

#endif // UWB_OUTLINE_H
