// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_XML_H
#define UWB_XML_H

#include "uwb-input-stream.h"

namespace ns3::uwb
{

/** The start of an element, for the time of a call. */
struct XmlTag
{
    /** \return an attribute's value; null if there is none */
    const char* Find(std::string_view attribute) const;

    std::string_view name;   //!< with any prefix
    const char** attributes; //!< names and values in turn, up to a null
    size_t depth;            //!< 0 for the root
    size_t line;
};

/**
 * Reads XML as it comes, without fetching any external entity.
 *
 * \param stream the file
 * \param start is called with each element
 * \param comment if given, with each comment
 * \throw InputError naming the line, also if a function throws one
 */
void ReadXml(InputStream& stream,
             const std::function<void(const XmlTag&)>& start,
             const std::function<void(std::string_view)>& comment = nullptr);

} // namespace ns3::uwb

#endif // UWB_XML_H
