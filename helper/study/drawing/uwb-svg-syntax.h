// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_SVG_SYNTAX_H
#define UWB_SVG_SYNTAX_H

#include "uwb-drawing.h"

// The small languages of SVG's attributes.

namespace ns3::uwb
{

/** \return the outlines of a path's data, with curves as chords \throw InputError */
std::vector<Outline> ParseSvgPath(const std::string& data);

/** \return the product of a list of transforms \throw InputError */
Placement ParseSvgTransform(const std::string& list);

} // namespace ns3::uwb

#endif // UWB_SVG_SYNTAX_H
