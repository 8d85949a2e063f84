find_package(GTest REQUIRED)
include(GoogleTest)

set(TWOCOL_SHARED_DIR "${PROJECT_SOURCE_DIR}/../shared" CACHE PATH
    "Folder with data/ and reference/; tests that need it skip where it is absent")

# One test program, test_<name>.
function(twocol_test name)
  cmake_parse_arguments(TEST "" "" "SOURCES;USES" ${ARGN})
  add_executable(test_${name} ${TEST_SOURCES})
  target_include_directories(test_${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_compile_definitions(test_${name} PRIVATE TWOCOL_SHARED_DIR="${TWOCOL_SHARED_DIR}")
  target_link_libraries(test_${name} PRIVATE ${TEST_USES} GTest::gmock GTest::gtest_main)
  target_compile_options(test_${name} PRIVATE $<$<CONFIG:Release>:-O1>)  # quicker to build
  twocol_warnings(test_${name})
  list(LENGTH TEST_SOURCES files)
  if(files GREATER 1)
    twocol_unity(test_${name})
  endif()
  gtest_discover_tests(test_${name} TEST_PREFIX ${name}. DISCOVERY_MODE PRE_TEST
                       TEST_FILTER "-*.DISABLED_*")  # those write test data
endfunction()

# Stands in for tests that cannot be built or run here, so that their absence shows.
function(twocol_skipped_test name needs)
  add_test(NAME ${name} COMMAND ${CMAKE_COMMAND} -E echo "Skipped: needs ${needs}")
  set_tests_properties(${name} PROPERTIES SKIP_REGULAR_EXPRESSION "Skipped")
endfunction()

include(PythonTests.cmake)

add_subdirectory(numerics)
add_subdirectory(physics)
add_subdirectory(scheme)
add_subdirectory(solver)
add_subdirectory(coupling)
add_subdirectory(pulsation)
add_subdirectory(analysis)
add_subdirectory(io)
add_subdirectory(capi)
add_subdirectory(released)
add_subdirectory(python_bindings)
add_subdirectory(command)
add_subdirectory(examples)
add_subdirectory(cmake)
add_subdirectory(docs)
if(TWOCOL_FORTRAN)
  add_subdirectory(fortran_bindings)
else()
  twocol_skipped_test(fortran.module_examples_and_released_names
                      "a Fortran compiler and TWOCOL_FORTRAN")
endif()
if(TWOCOL_EXAMPLES)
  add_subdirectory(fuzz)
else()
  twocol_skipped_test(examples_and_fuzz.readers TWOCOL_EXAMPLES)
endif()
