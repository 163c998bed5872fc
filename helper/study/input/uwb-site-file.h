// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_SITE_FILE_H
#define UWB_SITE_FILE_H

#include "uwb-input-file.h"
#include "uwb-track.h"

#include <set>

namespace ns3::uwb
{

/**
 * \param file CSV with the columns x, y and perhaps z
 * \param notes gains one on any other columns, which are passed over
 * \return its points; a z that is not given is NaN
 * \throw InputError naming the line
 */
std::vector<Point> ReadSiteFile(const InputFile& file, std::set<std::string>& notes);

} // namespace ns3::uwb

#endif // UWB_SITE_FILE_H
