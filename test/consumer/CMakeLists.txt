# SPDX-License-Identifier: GPL-2.0-or-later
# A user's own project, which builds one script against the installed module.
cmake_minimum_required(VERSION 3.20)
project(consumer LANGUAGES CXX)
find_package(coop-uwb 0.1 REQUIRED)
add_executable(script ${SCRIPT})
target_link_libraries(script PRIVATE coop-uwb::coop-uwb)
