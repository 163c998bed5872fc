# SPDX-License-Identifier: GPL-2.0-or-later
find_package(GTest REQUIRED)
include(GoogleTest)

file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}
  *-test.cc fixtures/*.cc)
add_executable(coop-uwb-test)
coop_uwb_unite(coop-uwb-test "${test_sources}" "model/signal|fixtures/uwb-signal" ".")
target_include_directories(coop-uwb-test PRIVATE fixtures)
target_link_libraries(coop-uwb-test PRIVATE coop-uwb GTest::gtest_main)
target_compile_options(coop-uwb-test PRIVATE $<$<CONFIG:Release>:-O1>) # the library does the work
# A process per test, since ns-3's simulator and its defaults are global.
gtest_discover_tests(coop-uwb-test DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES)

list(TRANSFORM suites_sources PREPEND ${PROJECT_SOURCE_DIR}/)
add_executable(coop-uwb-suites ${suites_sources} suites/runner/uwb-suite-runner.cc)
target_link_libraries(coop-uwb-suites PRIVATE coop-uwb ${ns3_prefix}config-store)
target_compile_definitions(coop-uwb-suites PRIVATE COOP_UWB_CONFIG_STORE)
target_compile_options(coop-uwb-suites PRIVATE -O0)
add_test(NAME ns3-suites COMMAND coop-uwb-suites --suite=uwb --verbose)

find_program(PYTEST NAMES pytest-3 pytest REQUIRED)
file(GLOB_RECURSE command_tests CONFIGURE_DEPENDS test_*.py)
foreach(path IN LISTS command_tests)
  cmake_path(GET path STEM name)
  add_test(NAME ${name} COMMAND ${PYTEST} -q -p no:cacheprovider ${path})
  set_tests_properties(${name} PROPERTIES COST 100 ENVIRONMENT
    "COOP_UWB_BIN=${CMAKE_RUNTIME_OUTPUT_DIRECTORY};PYTHONDONTWRITEBYTECODE=1;\
PYTHONPATH=${PROJECT_BINARY_DIR}/python:${CMAKE_CURRENT_SOURCE_DIR}/fixtures")
endforeach()
