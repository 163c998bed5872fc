// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_NUMBER_LIST_H
#define UWB_NUMBER_LIST_H

#include "uwb-track.h"

#include <string>
#include <vector>

namespace ns3::uwb
{

/** \return the items of a list, with or without its brackets */
std::vector<std::string> ReadItems(const std::string& list);

/**
 * \param key names the list in a message
 * \param list the text
 * \param count the coordinates that it must have
 * \param takesZ whether it may have one more
 * \param form how a message describes it
 * \return one more than `count` numbers; a z that is not given is NaN
 * \throw InputError
 */
std::vector<double> ReadNumbers(const std::string& key,
                                const std::string& list,
                                size_t count,
                                bool takesZ,
                                const std::string& form);

/** \return the track in a value of `node.waypoints` \throw InputError */
Track ReadWaypoints(const std::string& list);

/** \return numbers as such a list, without its brackets */
std::string SpellNumbers(const std::vector<double>& numbers);

} // namespace ns3::uwb

#endif // UWB_NUMBER_LIST_H
