# SPDX-License-Identifier: GPL-2.0-or-later
# The build against an installed ns-3.
option(COOP_UWB_TESTS "Build the tests" OFF)
option(COOP_UWB_EXAMPLES "Build the examples" ON)
option(COOP_UWB_BENCH "Build the benchmarks" OFF)
option(COOP_UWB_MPI "Let the command run under mpirun or srun" OFF)
option(COOP_UWB_PYTHON "Build the Python module, if pybind11 is there" ON)
option(COOP_UWB_UNITY "Compile several files at a time, which is faster from scratch" ON)
option(COOP_UWB_SANITIZE "Build with clang's sanitizers, and the fuzzer" OFF)

find_package(ns3 REQUIRED)
find_package(Boost 1.71 REQUIRED COMPONENTS program_options)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(GSL REQUIRED)
find_library(COOP_UWB_FEC fec REQUIRED)
find_package(SQLite3 REQUIRED)
find_package(Threads REQUIRED)
find_package(cereal REQUIRED)
find_package(SQLiteCpp REQUIRED)
find_library(COOP_UWB_CSV csv REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(ZLIB REQUIRED)
find_package(EXPAT REQUIRED)
find_package(nlohmann_json 3.9 REQUIRED)
find_library(COOP_UWB_DXFLIB dxflib REQUIRED)
find_path(COOP_UWB_SVGPP svgpp/svgpp.hpp REQUIRED)

include(cmake/sources.cmake)
coop_uwb_use_ns3(${ns3_VERSION})

set(CMAKE_CXX_STANDARD 17)
if(coop_uwb_ns3_minor GREATER 40)
  set(CMAKE_CXX_STANDARD 23)
endif()
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()
# Fused multiply-adds would make results differ between processors.
add_compile_options(-Wall -Wextra -ffp-contract=off)
if(COOP_UWB_SANITIZE)
  add_compile_options(-gline-tables-only -fsanitize=address,undefined -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
endif()

find_program(COOP_UWB_CCACHE ccache)
if(COOP_UWB_CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${COOP_UWB_CCACHE})
endif()
include(cmake/unity.cmake)

# As in ns-3, every header is "ns3/NAME" to the other folders.
set(headers ${model_headers} ${lr-wpan_headers} ${study_headers})
set(staged ${PROJECT_BINARY_DIR}/include/ns3)
file(REMOVE_RECURSE ${staged})
file(MAKE_DIRECTORY ${staged})
foreach(header IN LISTS headers)
  cmake_path(GET header FILENAME name)
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${header} ${staged}/${name} SYMBOLIC)
endforeach()

set(ns3_modules core network mobility propagation spectrum internet applications flow-monitor
  energy lr-wpan sixlowpan aodv olsr traffic-control)
set(ns3_prefix ns3::)
if(TARGET ns3::libcore)
  set(ns3_prefix ns3::lib)
endif()
list(TRANSFORM ns3_modules PREPEND ${ns3_prefix} OUTPUT_VARIABLE ns3_targets)

add_library(coop-uwb SHARED)
set_target_properties(coop-uwb PROPERTIES
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
target_include_directories(coop-uwb PUBLIC $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include>)
target_compile_features(coop-uwb PUBLIC cxx_std_${CMAKE_CXX_STANDARD})
# Debian's ns-3 exports neither macro.
target_compile_definitions(coop-uwb PUBLIC NS3_LOG_ENABLE NS3_ASSERT_ENABLE)
set(public_libraries ${ns3_targets} Boost::headers Eigen3::Eigen Threads::Threads)
set(private_libraries ${CMAKE_DL_LIBS} ${COOP_UWB_CSV} ${COOP_UWB_FEC} cereal::cereal GSL::gsl
  SQLiteCpp tomlplusplus::tomlplusplus ZLIB::ZLIB EXPAT::EXPAT nlohmann_json::nlohmann_json ${COOP_UWB_DXFLIB})
include_directories(SYSTEM ${COOP_UWB_SVGPP})
target_link_libraries(coop-uwb PUBLIC ${public_libraries} PRIVATE ${private_libraries})

# Adds to the library the sources in some rooms, a unit for each argument after the first two. Code
# that a run spends little time in is optimised less, and so builds faster.
function(coop_uwb_add_units name optimisation)
  add_library(${name} OBJECT)
  coop_uwb_unite(${name} "${model_sources};${lr-wpan_sources};${study_sources}" ${ARGN})
  set_target_properties(${name} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_include_directories(${name} PRIVATE ${PROJECT_BINARY_DIR}/include)
  target_compile_definitions(${name} PRIVATE NS3_LOG_ENABLE NS3_ASSERT_ENABLE)
  target_compile_options(${name} PRIVATE
    -fno-semantic-interposition $<$<CONFIG:Release>:${optimisation}>)
  target_link_libraries(${name} PRIVATE ${public_libraries} ${private_libraries})
  target_sources(coop-uwb PRIVATE $<TARGET_OBJECTS:${name}>)
endfunction()

coop_uwb_add_units(coop-uwb-core -O3
  "model/signal/(linear|stoppm|ofdm)" "model/signal/hrp"
  "model/signal/(detection|rake)" "model/signal/tracing"
  "model/(base|signal)")
coop_uwb_add_units(coop-uwb-network -O2
  "model/mac" "model/(channel|phy|cooperation)" "helper/study/(link|floor|support)"
  "helper/study/planning" "helper/study/(input|logs)" "model")
target_compile_options(coop-uwb-network PRIVATE -fno-plt) # it calls ns-3 all the time
coop_uwb_add_units(coop-uwb-study -O1
  "helper/study/(results|report|campaign|parallel)" "helper/study/scenario"
  "helper/study/drawing" "helper/study/page" "helper")
# Without this, the linker drops the libraries whose types are used only by name.
target_link_options(coop-uwb PUBLIC LINKER:--no-as-needed)
# The library calls its own functions directly.
target_link_options(coop-uwb PRIVATE LINKER:-Bsymbolic-functions)

add_executable(coop-uwb-command)
coop_uwb_unite(coop-uwb-command "${command_sources}" utils)
set_target_properties(coop-uwb-command PROPERTIES OUTPUT_NAME coop-uwb)
target_link_libraries(coop-uwb-command PRIVATE coop-uwb Boost::program_options)
target_compile_options(coop-uwb-command PRIVATE -O0) # builds faster, and the library does the work
if(COOP_UWB_MPI)
  find_package(MPI REQUIRED)
  find_package(Boost REQUIRED COMPONENTS mpi)
  target_compile_definitions(coop-uwb-command PRIVATE COOP_UWB_MPI)
  target_link_libraries(coop-uwb-command PRIVATE Boost::mpi MPI::MPI_CXX)
endif()

if(COOP_UWB_BENCH)
  find_library(ITPP itpp REQUIRED)
  add_executable(coop-uwb-bench)
  coop_uwb_unite(coop-uwb-bench "${bench_sources}" utils)
  target_link_libraries(coop-uwb-bench PRIVATE coop-uwb Boost::program_options ${ITPP})
  target_compile_definitions(coop-uwb-bench PRIVATE
    COOP_UWB_EXAMPLES="${PROJECT_SOURCE_DIR}/examples")
endif()

if(COOP_UWB_SANITIZE)
  # The fuzzer has copies of its own of the parsers, which alone tell it what they cover.
  set(parsers ${study_sources})
  list(FILTER parsers INCLUDE REGEX "study/(input|logs|drawing|scenario)/|uwb-figure.cc")
  add_executable(coop-uwb-fuzz test/fuzz/uwb-fuzz.cc ${parsers})
  coop_uwb_use_units(coop-uwb-fuzz)
  target_compile_options(coop-uwb-fuzz PRIVATE -fsanitize=fuzzer)
  target_link_options(coop-uwb-fuzz PRIVATE -fsanitize=fuzzer)
  target_link_libraries(coop-uwb-fuzz PRIVATE coop-uwb ${private_libraries})
endif()

if(COOP_UWB_PYTHON)
  add_subdirectory(bindings)
endif()
if(COOP_UWB_EXAMPLES)
  set(examples ${examples_sources} ${study-examples_sources})
  add_subdirectory(examples)
endif()
if(COOP_UWB_TESTS)
  enable_testing()
  add_subdirectory(test)
endif()
