# SPDX-License-Identifier: GPL-2.0-or-later
# What "cmake --install" and the Debian package hold. All of it finds the rest wherever it is put.
include(CMakePackageConfigHelpers)
set(COOP_UWB_PYTHON_DIR lib/python3/dist-packages/coop_uwb CACHE STRING
  "Where the Python package goes, relative to the prefix")

set_target_properties(coop-uwb-command PROPERTIES INSTALL_RPATH $ORIGIN/../lib)
install(TARGETS coop-uwb-command DESTINATION bin)
install(TARGETS coop-uwb EXPORT coop-uwb LIBRARY DESTINATION lib
  INCLUDES DESTINATION include/coop-uwb)
coop_uwb_find_public_headers(${headers})
install(FILES ${public_headers} DESTINATION include/coop-uwb/ns3)
install(DIRECTORY examples papers DESTINATION share/coop-uwb
  PATTERN CMakeLists.txt EXCLUDE PATTERN wscript EXCLUDE PATTERN __pycache__ EXCLUDE)
install(FILES doc/coop-uwb.1 DESTINATION share/man/man1)
install(FILES README.md CHANGELOG.md LICENSE DESTINATION share/doc/coop-uwb)
install(DIRECTORY doc DESTINATION share/doc/coop-uwb FILES_MATCHING
  PATTERN *.rst PATTERN *.png PATTERN *.svg)

install(EXPORT coop-uwb NAMESPACE coop-uwb:: FILE coop-uwb-targets.cmake
  DESTINATION lib/cmake/coop-uwb)
write_basic_package_version_file(coop-uwb-config-version.cmake COMPATIBILITY AnyNewerVersion)
configure_file(cmake/coop-uwb-config.cmake.in coop-uwb-config.cmake @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/coop-uwb-config.cmake
  ${PROJECT_BINARY_DIR}/coop-uwb-config-version.cmake DESTINATION lib/cmake/coop-uwb)

list(TRANSFORM ns3_modules PREPEND -lns3- OUTPUT_VARIABLE ns3_flags)
list(JOIN ns3_flags " " ns3_flags)
configure_file(cmake/coop-uwb.pc.in coop-uwb.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/coop-uwb.pc DESTINATION lib/pkgconfig)

if(TARGET coop-uwb-python)
  file(RELATIVE_PATH to_prefix /prefix/${COOP_UWB_PYTHON_DIR} /prefix)
  set_target_properties(coop-uwb-python PROPERTIES INSTALL_RPATH $ORIGIN/${to_prefix}/lib)
  install(TARGETS coop-uwb-python DESTINATION ${COOP_UWB_PYTHON_DIR})
  install(DIRECTORY bindings/coop_uwb/ DESTINATION ${COOP_UWB_PYTHON_DIR} PATTERN __pycache__ EXCLUDE)
  set(python_packages "python3 (>= ${Python3_VERSION_MAJOR}.${Python3_VERSION_MINOR}~), ")
  math(EXPR next "${Python3_VERSION_MINOR} + 1")
  string(APPEND python_packages "python3 (<< 3.${next}), python3-numpy, python3-pandas, ")
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The coop-uwb developers")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "An impulse-radio MIMO PHY and channel with
amplify-and-forward relays: the command, the C++ library and the Python module.")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# ns-3's own CMake files name its programs and the headers of GSL, SQLite, libxml2 and Python.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "${python_packages}gnuplot-nox | gnuplot, fonts-dejavu-core, \
ns3, libns3-dev, libboost-dev, libeigen3-dev, libgsl-dev, libsqlite3-dev, libxml2-dev, python3-dev")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "cmake, g++, openmpi-bin")
include(CPack)
