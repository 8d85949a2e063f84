find_package(OpenMP REQUIRED COMPONENTS Fortran)

add_executable(test_fortran_module checks.f90 basic_checks.f90 callback_checks.f90
               coupling_checks.f90 pulsation_checks.f90 thread_checks.f90 module_test.f90)
target_link_libraries(test_fortran_module PRIVATE twocol::fortran OpenMP::OpenMP_Fortran)
target_compile_options(test_fortran_module PRIVATE
  $<$<Fortran_COMPILER_ID:GNU>:-O0 -fcheck=all,no-array-temps -ffpe-trap=invalid,zero,overflow>)
twocol_warnings(test_fortran_module)

foreach(group basics callbacks base profile checkpoints equations pulsation threads
        threads_with_kokkos)
  add_test(NAME fortran.${group} COMMAND test_fortran_module ${group})
endforeach()
add_test(NAME fortran.a_failure_without_stat_stops COMMAND test_fortran_module without_stat)
set_tests_properties(fortran.a_failure_without_stat_stops PROPERTIES
                     PASS_REGULAR_EXPRESSION "twocol: teff must lie.*ERROR STOP")
