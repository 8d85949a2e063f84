find_package(OpenMP COMPONENTS Fortran)
if(NOT OpenMP_Fortran_FOUND)
  twocol_skipped_test(fortran.module "a Fortran compiler with OpenMP")
  return()
endif()

# The program test_<name>_module, and a test for each of its groups.
function(twocol_fortran_tests name library)
  set(program test_${name}_module)
  add_executable(${program} checks.f90 basic_checks.f90 callback_checks.f90 coupling_checks.f90
                 pulsation_checks.f90 study_checks.f90 thread_checks.f90 module_test.f90)
  target_link_libraries(${program} PRIVATE ${library} OpenMP::OpenMP_Fortran)
  target_compile_options(${program} PRIVATE
    $<$<Fortran_COMPILER_ID:GNU>:-O0 -fcheck=all,no-array-temps -ffpe-trap=invalid,zero,overflow>)
  set_target_properties(${program} PROPERTIES Fortran_MODULE_DIRECTORY ${name}_checks)
  twocol_warnings(${program})
  foreach(group basics callbacks base profile checkpoints equations pulsation studies threads
          threads_with_kokkos)
    add_test(NAME ${name}.${group} COMMAND ${program} ${group})
  endforeach()
endfunction()

twocol_fortran_tests(fortran twocol::fortran)
add_test(NAME fortran.a_failure_without_stat_stops COMMAND test_fortran_module without_stat)
set_tests_properties(fortran.a_failure_without_stat_stops PROPERTIES
                     PASS_REGULAR_EXPRESSION "twocol: teff must lie.*ERROR STOP")

# A host with 8-byte integers compiles the module itself.
if(CMAKE_Fortran_COMPILER_ID STREQUAL "GNU")
  get_target_property(sources twocol_fortran SOURCES)
  list(TRANSFORM sources PREPEND ${PROJECT_SOURCE_DIR}/fortran_bindings/)
  set(modules ${CMAKE_CURRENT_BINARY_DIR}/integer_8_modules)
  add_library(twocol_fortran_integer_8 STATIC ${sources})
  set_target_properties(twocol_fortran_integer_8 PROPERTIES Fortran_MODULE_DIRECTORY ${modules})
  target_include_directories(twocol_fortran_integer_8 PUBLIC ${modules})
  target_compile_options(twocol_fortran_integer_8 PUBLIC -fdefault-integer-8
                         PRIVATE -O0 -frecursive)
  target_link_libraries(twocol_fortran_integer_8 PUBLIC twocol::twocol)
  twocol_warnings(twocol_fortran_integer_8)
  twocol_fortran_tests(fortran_integer_8 twocol_fortran_integer_8)
else()
  twocol_skipped_test(fortran_integer_8.module gfortran)
endif()
