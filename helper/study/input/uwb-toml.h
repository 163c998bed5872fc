// SPDX-License-Identifier: GPL-2.0-or-later
#ifndef UWB_TOML_H
#define UWB_TOML_H

#include "uwb-input-file.h"
#include "uwb-setting.h"

#include <toml++/toml.h>

namespace ns3::uwb
{

/** \return a file's root table \throw InputError naming the line of bad or too deeply nested TOML
 */
toml::table ParseToml(const InputFile& file);

/** \return a value as text, with its line \throw InputError unless it is a number, a text or a list
 */
Setting ReadSetting(const InputFile& file, const std::string& key, const toml::node& node);

} // namespace ns3::uwb

#endif // UWB_TOML_H
