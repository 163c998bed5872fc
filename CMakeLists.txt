# SPDX-License-Identifier: GPL-2.0-or-later
file(STRINGS ${CMAKE_CURRENT_LIST_DIR}/VERSION coop_uwb_version)

if(COMMAND build_lib)
  # ns-3 reads this file for the modules that enabling this one must enable.
  set(coop_uwb_modules
    ${libspectrum} ${libenergy} ${libinternet} ${libapplications} ${libflow-monitor})
  include(cmake/contrib.cmake)
  return()
endif()

cmake_minimum_required(VERSION 3.20)
project(coop-uwb VERSION ${coop_uwb_version} LANGUAGES CXX
  DESCRIPTION "Cooperative ultra-wideband networks for ns-3")
include(cmake/standalone.cmake)
include(cmake/install.cmake)
