# SPDX-License-Identifier: GPL-2.0-or-later
# Every .cc file here is a program of its own name.
foreach(path IN LISTS examples)
  get_filename_component(example ${path} NAME_WE)
  if(COMMAND build_lib_example)
    build_lib_example(NAME ${example} SOURCE_FILES ${example}.cc
      LIBRARIES_TO_LINK ${coop_uwb_modules})
  else()
    add_executable(${example} ${example}.cc)
    target_link_libraries(${example} PRIVATE coop-uwb)
  endif()
endforeach()
