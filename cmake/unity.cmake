# SPDX-License-Identifier: GPL-2.0-or-later
# Most of a file's time goes to the headers and templates of Eigen, Boost and ns-3, so files are
# compiled together. Two in one unit must not give one name to things of their own.

# Has a target compile its sources in the units that they were given.
function(coop_uwb_use_units target)
  # ns-3 calls every file's log component g_log, so each gets a name of its own before it is read.
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${COOP_UWB_UNITY} UNITY_BUILD_MODE GROUP
    UNITY_BUILD_UNIQUE_ID UWB_FILE UNITY_BUILD_CODE_BEFORE_INCLUDE
    "#define UWB_PASTE(a, b) a##b
#define UWB_LOG_OF(file) UWB_PASTE(g_log_, file)
#define g_log UWB_LOG_OF(UWB_FILE)")
endfunction()

# Gives a target those of some sources that no target has yet, as a unit for each further argument:
# an expression for the start of their paths.
function(coop_uwb_unite target sources)
  get_property(taken GLOBAL PROPERTY coop_uwb_taken)
  set(unit 0)
  foreach(start IN LISTS ARGN)
    set(own ${sources})
    list(FILTER own INCLUDE REGEX "^${start}")
    list(REMOVE_ITEM own "" ${taken})
    list(APPEND taken ${own})
    math(EXPR unit "${unit} + 1")
    target_sources(${target} PRIVATE ${own})
    set_source_files_properties(${own} PROPERTIES UNITY_GROUP ${unit})
  endforeach()
  set_property(GLOBAL PROPERTY coop_uwb_taken ${taken})
  coop_uwb_use_units(${target})
endfunction()
