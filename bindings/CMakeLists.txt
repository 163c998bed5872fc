# SPDX-License-Identifier: GPL-2.0-or-later
find_package(Python3 3.9 QUIET COMPONENTS Interpreter Development.Module)
if(Python3_FOUND)
  find_package(pybind11 QUIET CONFIG)
endif()
if(NOT pybind11_FOUND)
  message(STATUS "coop-uwb: the Python module is off, for lack of pybind11 or Python's headers")
  return()
endif()
set(Python3_VERSION_MAJOR ${Python3_VERSION_MAJOR} PARENT_SCOPE)
set(Python3_VERSION_MINOR ${Python3_VERSION_MINOR} PARENT_SCOPE)

# The build folder's python/ can be imported from.
set(package ${PROJECT_BINARY_DIR}/python/coop_uwb)
file(MAKE_DIRECTORY ${package})
file(GLOB scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/coop_uwb coop_uwb/*.py*)
foreach(script IN LISTS scripts)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/coop_uwb/${script} ${package}/${script} SYMBOLIC)
endforeach()

pybind11_add_module(coop-uwb-python NO_EXTRAS uwb-python.cc)
set_target_properties(coop-uwb-python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package})
target_compile_options(coop-uwb-python PRIVATE -O1)
target_link_libraries(coop-uwb-python PRIVATE coop-uwb)
