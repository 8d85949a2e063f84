# Runs the adapter without MESA. In a MESA work folder, see docs/mesa.md.
add_executable(mesa_mock_run stand_in.f90 twocol_mesa.f90 run_star_extras.f90 mock_run.f90)
target_link_libraries(mesa_mock_run PRIVATE twocol::fortran)
target_compile_options(mesa_mock_run PRIVATE
  $<$<Fortran_COMPILER_ID:GNU>:-fcheck=bounds -ffpe-trap=invalid,zero,overflow>)
# MESA fixes the hooks' arguments.
set_source_files_properties(stand_in.f90 run_star_extras.f90 PROPERTIES
  COMPILE_OPTIONS $<$<Fortran_COMPILER_ID:GNU>:-Wno-unused-dummy-argument>)

find_package(OpenMP COMPONENTS Fortran)
if(OpenMP_Fortran_FOUND)
  target_link_libraries(mesa_mock_run PRIVATE OpenMP::OpenMP_Fortran)
endif()

add_test(NAME examples.mesa.mock_run COMMAND mesa_mock_run)
