# SPDX-License-Identifier: GPL-2.0-or-later
# Sets PART_sources and PART_headers for each part in sources.txt, relative to the root.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS sources.txt VERSION)
file(STRINGS ${CMAKE_CURRENT_SOURCE_DIR}/sources.txt lines REGEX "^[a-z]")
list(REVERSE lines)
set(taken "")
foreach(line IN LISTS lines)
  string(REGEX MATCH "^([^ ]+) +(.+)$" line "${line}")
  set(part ${CMAKE_MATCH_1})
  file(GLOB files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}
    ${CMAKE_MATCH_2}.cc ${CMAKE_MATCH_2}.h)
  list(REMOVE_ITEM files "" ${taken})
  list(APPEND taken ${files})
  foreach(file IN LISTS files)
    if(file MATCHES "\\.h$")
      list(APPEND ${part}_headers ${file})
    else()
      list(APPEND ${part}_sources ${file})
    endif()
  endforeach()
endforeach()

# Sets public_headers: of some headers, those that the manual calls public and all that they include.
function(coop_uwb_find_public_headers)
  set(wanted helper studies network-run frame relay-policy input-error dual-slope-loss-model
    energy-model channel phy cooperation mac tdma-mac tdma-net-device flow-follower)
  list(TRANSFORM wanted REPLACE "^.+$" "uwb-\\0.h")
  set(found "")
  while(wanted)
    list(POP_FRONT wanted name)
    set(path ${ARGN})
    list(FILTER path INCLUDE REGEX "/${name}$")
    if(path AND NOT path IN_LIST found)
      list(APPEND found ${path})
      file(STRINGS ${CMAKE_CURRENT_SOURCE_DIR}/${path} lines REGEX "^#include")
      string(REGEX MATCHALL "uwb-[a-z0-9-]+\\.h" included "${lines}")
      list(APPEND wanted ${included})
    endif()
  endwhile()
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${found})
  set(public_headers ${found} PARENT_SCOPE)
endfunction()

# Checks a release of ns-3, and tells the library which it is.
function(coop_uwb_use_ns3 release)
  set(minor 999) # 3-dev
  if(release MATCHES "^3\\.([0-9]+)")
    set(minor ${CMAKE_MATCH_1})
  endif()
  if(minor LESS 37)
    message(FATAL_ERROR "coop-uwb does not support ns-${release} with CMake: "
      "use ns-3.37 to ns-3.48, or ns-3.35 with waf")
  elseif(minor GREATER 48)
    message(WARNING "coop-uwb does not support ns-${release} yet, and may not build with it: "
      "the newest release that it supports is ns-3.48")
  endif()
  set(coop_uwb_ns3_minor ${minor} PARENT_SCOPE)
  set_source_files_properties(model/base/uwb-version.cc PROPERTIES COMPILE_DEFINITIONS
    "COOP_UWB_VERSION=\"${coop_uwb_version}\";COOP_UWB_NS3_VERSION=\"${release}\"")
endfunction()

# Builds text files into the library, so that the command finds them wherever it is. The source
# includes NAME.inc, which has a line for each, from a pattern with its <path>, <name> and <text>.
function(coop_uwb_embed source name files pattern)
  file(GLOB paths CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ${files})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${paths})
  set(embedded "")
  foreach(path IN LISTS paths)
    file(READ ${CMAKE_CURRENT_SOURCE_DIR}/${path} text)
    get_filename_component(own ${path} NAME)
    string(REPLACE "<path>" "\"${path}\"" line "${pattern}")
    string(REPLACE "<name>" "\"${own}\"" line "${line}")
    string(REPLACE "<text>" "std::string(R\"embedded(${text})embedded\")" line "${line}")
    string(APPEND embedded "${line},\n")
  endforeach()
  file(CONFIGURE OUTPUT generated/${name}.inc CONTENT "@embedded@" @ONLY)
  set_source_files_properties(${source} PROPERTIES
    INCLUDE_DIRECTORIES ${CMAKE_CURRENT_BINARY_DIR}/generated)
endfunction()

coop_uwb_embed(helper/study/link/uwb-figure.cc uwb-papers papers/*.toml "InputFile(<path>, <text>)")
coop_uwb_embed(helper/study/page/uwb-page-assets.cc uwb-page-assets helper/study/page/web/*.*
  "{<name>, <text>}")
