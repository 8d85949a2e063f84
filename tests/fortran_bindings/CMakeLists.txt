add_executable(test_fortran_module module_test.f90)
target_link_libraries(test_fortran_module PRIVATE twocol::fortran)
target_compile_options(test_fortran_module PRIVATE
  $<$<Fortran_COMPILER_ID:GNU>:-fcheck=all -ffpe-trap=invalid,zero,overflow>)
twocol_warnings(test_fortran_module)

add_test(NAME fortran.module COMMAND test_fortran_module)
add_test(NAME fortran.a_failure_without_stat_stops COMMAND test_fortran_module without_stat)
set_tests_properties(fortran.a_failure_without_stat_stops PROPERTIES
                     PASS_REGULAR_EXPRESSION "twocol: teff must lie.*ERROR STOP")
