# SPDX-License-Identifier: GPL-2.0-or-later
# The build as a module in ns-3's contrib/, which takes the name of its folder.
include(cmake/sources.cmake)
coop_uwb_use_ns3(${NS3_VER})
get_filename_component(name ${CMAKE_CURRENT_SOURCE_DIR} NAME)

# Sets the result to whether a part has all it needs, and says what it lacks. Each need is one of
# ns-3's modules, or a package that was looked for.
function(coop_uwb_check result part)
  set(missing "")
  foreach(need IN LISTS ARGN)
    if(NOT ${need}_FOUND AND NOT need IN_LIST ns3-all-enabled-modules)
      list(APPEND missing ${need})
    endif()
  endforeach()
  set(${result} ON PARENT_SCOPE)
  if(missing)
    list(JOIN missing ", " missing)
    message(${HIGHLIGHTED_STATUS} "coop-uwb: ${part} is off, for lack of ${missing}")
    set(${result} OFF PARENT_SCOPE)
  endif()
endfunction()

# Uses the library of a file format if it is there, and else leaves out the sources that need it.
macro(coop_uwb_take_format library part files folder link)
  set(${library}_FOUND OFF)
  if(NOT "${folder};${link}" MATCHES "NOTFOUND|^;")
    set(${library}_FOUND ON)
  endif()
  coop_uwb_check(has_format "${part}" ${library})
  if(has_format)
    list(APPEND format_folders ${folder})
    list(APPEND format_libraries ${link})
  else()
    list(FILTER sources EXCLUDE REGEX "/uwb-(${files})\\.cc$")
    list(APPEND format_definitions COOP_UWB_LACKS_${library})
  endif()
endmacro()

find_package(Boost 1.71 QUIET CONFIG)
find_package(boost_program_options QUIET CONFIG)
find_package(Eigen3 3.4 QUIET NO_MODULE)
find_package(GSL QUIET)
find_package(tomlplusplus QUIET)
find_package(ZLIB QUIET)
find_package(cereal QUIET)
find_package(SQLiteCpp QUIET)
find_package(nlohmann_json 3.9 QUIET)
find_package(EXPAT QUIET)
find_path(COOP_UWB_SVGPP svgpp/svgpp.hpp)
find_path(COOP_UWB_DXFLIB_HEADERS dxflib/dl_dxf.h)
find_library(COOP_UWB_DXFLIB dxflib)
find_library(COOP_UWB_CSV csv)
if(COOP_UWB_CSV)
  set(libcsv_FOUND ON)
endif()
find_library(COOP_UWB_FEC fec)
if(COOP_UWB_FEC)
  set(libfec_FOUND ON)
endif()

coop_uwb_check(has_model "the whole module" Boost Eigen3 GSL libfec ${coop_uwb_modules})
if(NOT has_model)
  return()
endif()
set(sources ${model_sources})
set(headers ${model_headers})
set(libraries ${coop_uwb_modules} ${GSL_LIBRARIES} ${COOP_UWB_FEC} ${CMAKE_DL_LIBS})
set(examples ${examples_sources})

coop_uwb_check(has_lr_wpan "the bridge to lr-wpan" lr-wpan sixlowpan)
if(has_lr_wpan)
  list(APPEND sources ${lr-wpan_sources})
  list(APPEND headers ${lr-wpan_headers})
  list(APPEND libraries lr-wpan sixlowpan)
endif()

coop_uwb_check(has_study "the layer for scenario files and studies"
  cereal libcsv nlohmann_json SQLiteCpp tomlplusplus ZLIB lr-wpan sixlowpan aodv olsr)
if(has_study)
  list(APPEND sources ${study_sources})
  list(APPEND headers ${study_headers})
  list(APPEND libraries aodv olsr traffic-control)
  list(APPEND examples ${study-examples_sources})
  coop_uwb_check(has_command "the command" boost_program_options)
  coop_uwb_take_format(EXPAT "reading SUMO's XML and SVG" "xml|floating-car-data|svg.*"
    "${EXPAT_INCLUDE_DIRS}" "${EXPAT_LIBRARIES}")
  coop_uwb_take_format(SVGPP "reading SVG" "svg.*" "${COOP_UWB_SVGPP}" "")
  coop_uwb_take_format(DXFLIB "reading DXF" dxf "${COOP_UWB_DXFLIB_HEADERS}" "${COOP_UWB_DXFLIB}")
endif()

set(suite_libraries "")
if("config-store" IN_LIST ns3-all-enabled-modules)
  set(suite_libraries config-store)
  set_source_files_properties(${suites_sources} PROPERTIES COMPILE_DEFINITIONS COOP_UWB_CONFIG_STORE)
endif()

# ns-3 points to each header from its build folder once, and so would miss that an update moved it.
foreach(header IN LISTS headers)
  get_filename_component(pointer ${header} NAME)
  set(pointer ${CMAKE_HEADER_OUTPUT_DIRECTORY}/${pointer})
  if(EXISTS ${pointer})
    file(STRINGS ${pointer} target REGEX "^#include \"/")
    if(target AND NOT target MATCHES "/${header}\"$")
      file(REMOVE ${pointer})
    endif()
  endif()
endforeach()

coop_uwb_find_public_headers(${headers})
list(REMOVE_ITEM headers ${public_headers})

build_lib(
  LIBNAME ${name}
  SOURCE_FILES ${sources}
  HEADER_FILES ${public_headers}
  PRIVATE_HEADER_FILES ${headers}
  LIBRARIES_TO_LINK ${libraries} ${suite_libraries}
  TEST_SOURCES ${suites_sources})
target_include_directories(${name} SYSTEM PUBLIC
  ${EIGEN3_INCLUDE_DIR} ${Boost_INCLUDE_DIRS} ${GSL_INCLUDE_DIRS})
# Fused multiply-adds would make results differ between processors.
target_compile_options(${name} PRIVATE -ffp-contract=off)
if(has_study)
  target_link_libraries(${name} PRIVATE
    cereal::cereal ${COOP_UWB_CSV} nlohmann_json::nlohmann_json SQLiteCpp
    tomlplusplus::tomlplusplus ZLIB::ZLIB ${format_libraries})
  target_include_directories(${name} SYSTEM PRIVATE ${format_folders})
  set_source_files_properties(helper/study/logs/uwb-movement-file.cc
    helper/study/drawing/uwb-drawn-walls.cc PROPERTIES COMPILE_DEFINITIONS "${format_definitions}")
endif()

if(has_command)
  build_exec(
    EXECNAME uwb-command
    SOURCE_FILES ${command_sources}
    LIBRARIES_TO_LINK ${name} Boost::program_options
    EXECUTABLE_DIRECTORY_PATH ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/contrib/${name}/)
endif()
