# Static, because a module file suits one compiler only.
add_library(twocol_fortran STATIC
  twocol_types.f90 twocol_c_structs.f90 twocol_c_interface.f90 twocol_handle.f90
  twocol_parameters.f90 twocol_callbacks.f90 twocol_coupling.f90 twocol_results.f90
  twocol_checkpoints.f90 twocol_equations.f90 twocol_pulsation.f90 twocol_studies.f90
  twocol_stars.f90 twocol.f90)
add_library(twocol::fortran ALIAS twocol_fortran)
set(modules ${CMAKE_CURRENT_BINARY_DIR}/modules)
set_target_properties(twocol_fortran PROPERTIES
                      Fortran_MODULE_DIRECTORY ${modules}
                      POSITION_INDEPENDENT_CODE ON)
target_include_directories(twocol_fortran PUBLIC $<BUILD_INTERFACE:${modules}>)
target_link_libraries(twocol_fortran PUBLIC twocol)
# No local variable may be static: hosts call from several threads.
target_compile_options(twocol_fortran PRIVATE $<$<Fortran_COMPILER_ID:GNU>:-frecursive>)
twocol_warnings(twocol_fortran)
