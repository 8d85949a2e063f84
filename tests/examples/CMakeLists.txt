# These tests run the programs as users do, and read their files with xarray.
function(twocol_has_xarray result python)
  execute_process(COMMAND ${python} -c "import matplotlib, netCDF4, xarray" RESULT_VARIABLE failed
                  OUTPUT_QUIET ERROR_QUIET)
  if(failed)
    set(${result} FALSE PARENT_SCOPE)
  endif()
endfunction()
find_program(TWOCOL_PYTHON NAMES python3 VALIDATOR twocol_has_xarray)

set(cases test_command.BadInput test_command.Relax test_command.RealModels
    test_inputs.RunFiles test_inputs.Tables test_manual.Pages
    test_pulsation.Modes test_pulsation.Pulsate test_reference_page)
foreach(case Tables Runs Mpi Opacity Strip)
  list(APPEND cases test_grid.${case})
endforeach()
foreach(case Pictures Command Paper)
  list(APPEND cases test_plot.${case})
endforeach()
foreach(case Install FindPackage PkgConfig Packages FetchContent)
  list(APPEND cases test_package.${case})
endforeach()
if(TWOCOL_FORTRAN)
  list(APPEND cases test_fortran_example.PaperCepheid test_fortran_example.MesaEnvelope
       test_package.FortranHosts test_manual.Fortran)
endif()

if(NOT TWOCOL_PYTHON)
  message(WARNING "No python3 with matplotlib, netCDF4 and xarray: the command is not tested")
endif()
set(fortran "TWOCOL_FC=${CMAKE_Fortran_COMPILER}")
foreach(case ${cases})
  add_test(NAME ${case} COMMAND ${TWOCOL_PYTHON} -B -m unittest -v ${case}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(${case} PROPERTIES
    SKIP_REGULAR_EXPRESSION "OK \\(skipped="
    DISABLED $<NOT:$<BOOL:${TWOCOL_PYTHON}>>
    ENVIRONMENT "TWOCOL_BUILD=${PROJECT_BINARY_DIR};TWOCOL_SHARED=${TWOCOL_SHARED_DIR};${fortran}")
endforeach()
