# What is installed. Every file finds the others by a relative path, so the prefix can be moved.
include(CMakePackageConfigHelpers)
include(${CMAKE_CURRENT_LIST_DIR}/JoinModules.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/LinkLibraries.cmake)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/twocol)
set(data_dir ${CMAKE_INSTALL_DATADIR}/twocol)
set(staging ${PROJECT_BINARY_DIR}/to_install)

# ---- Libraries and sources ----

# A host needs neither C++ nor the CMake packages of our dependencies: it gets their libraries.
twocol_link_libraries(static_libraries ${TWOCOL_LINKED_TARGETS})
foreach(library ${static_libraries})
  target_link_libraries(twocol_static PRIVATE $<INSTALL_INTERFACE:${library}>)
endforeach()
set_target_properties(twocol PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
set_target_properties(twocol_static PROPERTIES EXPORT_NAME static)

install(TARGETS twocol twocol_static EXPORT twocolTargets
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT twocolTargets NAMESPACE twocol:: DESTINATION ${package_dir})
install(DIRECTORY capi/include/ TYPE INCLUDE)

if(TWOCOL_FORTRAN)
  set_target_properties(twocol_fortran PROPERTIES EXPORT_NAME fortran)
  install(TARGETS twocol_fortran EXPORT twocolFortranTargets
          INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  install(EXPORT twocolFortranTargets NAMESPACE twocol:: DESTINATION ${package_dir})
  get_target_property(modules twocol_fortran Fortran_MODULE_DIRECTORY)
  install(DIRECTORY ${modules}/ TYPE INCLUDE FILES_MATCHING PATTERN "*.mod")
  string(REGEX MATCH "^[0-9]+" major "${CMAKE_Fortran_COMPILER_VERSION}")
  set(fortran_compiler "${CMAKE_Fortran_COMPILER_ID} ${major}")
endif()

twocol_join_modules(${staging}/twocol.f90)
install(FILES ${staging}/twocol.f90 DESTINATION ${data_dir})
install(DIRECTORY adapters examples data/stars DESTINATION ${data_dir} USE_SOURCE_PERMISSIONS
        PATTERN __pycache__ EXCLUDE)
install(FILES tools/studies/strip_sample.py DESTINATION ${data_dir}/stars)
install(FILES tools/studies/reproduce_paper.py DESTINATION ${data_dir}/examples/plotting)
include(${CMAKE_CURRENT_LIST_DIR}/FormerPaths.cmake)
install(DIRECTORY docs TYPE DOC)
install(FILES README.md TYPE DOC)

# ---- find_package ----

configure_package_config_file(cmake/twocolConfig.cmake.in ${staging}/twocolConfig.cmake
                              INSTALL_DESTINATION ${package_dir} PATH_VARS data_dir)
write_basic_package_version_file(${staging}/twocolConfigVersion.cmake
                                 COMPATIBILITY SameMajorVersion)
install(FILES ${staging}/twocolConfig.cmake ${staging}/twocolConfigVersion.cmake
        DESTINATION ${package_dir})

# ---- pkg-config ----

file(RELATIVE_PATH to_prefix ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX}/)
string(REGEX REPLACE "/$" "" to_prefix ${to_prefix})
file(RELATIVE_PATH to_libraries ${CMAKE_INSTALL_PREFIX}/ ${CMAKE_INSTALL_FULL_LIBDIR})
file(RELATIVE_PATH to_headers ${CMAKE_INSTALL_PREFIX}/ ${CMAKE_INSTALL_FULL_INCLUDEDIR})
file(RELATIVE_PATH to_data ${CMAKE_INSTALL_PREFIX}/ ${CMAKE_INSTALL_FULL_DATADIR}/twocol)
twocol_link_flags(static_flags ${static_libraries} ${TWOCOL_CXX_RUNTIME})

set(packages twocol)
if(TWOCOL_FORTRAN)
  list(APPEND packages twocol-fortran)
endif()
foreach(package ${packages})
  configure_file(cmake/${package}.pc.in ${staging}/${package}.pc @ONLY)
  install(FILES ${staging}/${package}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endforeach()
