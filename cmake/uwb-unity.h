// SPDX-License-Identifier: GPL-2.0-or-later
// What every unit of a unity build starts with. It is precompiled.

#ifndef UWB_UNITY_H
#define UWB_UNITY_H

// ns-3 gives each file's log component one name, and CMake each file of a unit its own UWB_UNIT.
#define UWB_PASTE(a, b) a##b
#define UWB_LOG_OF(unit) UWB_PASTE(g_log_, unit)
#define g_log UWB_LOG_OF(UWB_UNIT)

#include <Eigen/Core>
#include <boost/random/normal_distribution.hpp>

#include <algorithm>
#include <filesystem>
#include <functional>
#include <iostream>
#include <map>
#include <memory>
#include <optional>
#include <set>

#endif // UWB_UNITY_H
