// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_SETTING_CHECK_H
#define UWB_SETTING_CHECK_H

#include "ns3/uwb-setting.h"

namespace ns3::uwb
{

// What can be said of a scenario's keys before the rest of it is known. The loader refuses all that
// these refuse, and also what depends on other keys or on files.

/** \param setting as --set gives it \throw InputError with its origin, for an unknown key or a
 * value that the key never takes */
void CheckSetting(const Setting& setting);

/**
 * \param kind such as "node"
 * \param text the TOML that would follow `[[node]]`
 * \param origin names it in a message
 * \throw InputError likewise
 */
void CheckEntity(const std::string& kind, const std::string& text, const std::string& origin);

} // namespace ns3::uwb

#endif // UWB_SETTING_CHECK_H
