# The Python tests run the programs as users do, and read their files with xarray.
function(twocol_has_xarray result python)
  execute_process(COMMAND ${python} -c "import matplotlib, netCDF4, xarray" RESULT_VARIABLE failed
                  OUTPUT_QUIET ERROR_QUIET)
  if(failed)
    set(${result} FALSE PARENT_SCOPE)
  endif()
endfunction()
find_program(TWOCOL_PYTHON NAMES python3 VALIDATOR twocol_has_xarray)

# The classes of a Python file, but for bases that have no test of their own.
function(twocol_test_classes result file)
  file(READ ${file} text)
  string(REGEX MATCHALL "\nclass [A-Za-z0-9_]+\\(|\n    def test" outline "${text}")
  string(REGEX MATCHALL "[A-Za-z0-9_]+\\(" declared "${outline}")
  list(TRANSFORM declared REPLACE "\\($" "")
  set(classes)
  foreach(class ${declared})
    if(outline MATCHES "class ${class}\\(;\n    def" OR NOT text MATCHES "\\(${class}\\):")
      list(APPEND classes ${class})
    endif()
  endforeach()
  set(${result} ${classes} PARENT_SCOPE)
endfunction()

function(twocol_python_test name)
  if(NOT TWOCOL_EXAMPLES)
    twocol_skipped_test(${name} "TWOCOL_EXAMPLES, for the command")
  elseif(NOT TWOCOL_PYTHON)
    twocol_skipped_test(${name} "a python3 with matplotlib, netCDF4 and xarray")
  else()
    # The threads of a BLAS wait busily, which slows tests that share the cores tenfold.
    set(environment OPENBLAS_NUM_THREADS=1 TWOCOL_BUILD=${PROJECT_BINARY_DIR} TWOCOL_SHARED=${TWOCOL_SHARED_DIR}
        TWOCOL_FC=$<$<BOOL:${TWOCOL_FORTRAN}>:${CMAKE_Fortran_COMPILER}>)
    add_test(NAME ${name} COMMAND ${TWOCOL_PYTHON} -B -m unittest -v ${name}
             WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
    set_tests_properties(${name} PROPERTIES
      SKIP_REGULAR_EXPRESSION "OK \\(skipped="
      FAIL_REGULAR_EXPRESSION "Ran 0 tests in [0-9.]+s\n+OK\n"
      ENVIRONMENT "${environment}"
      ENVIRONMENT_MODIFICATION PYTHONPATH=path_list_prepend:${PROJECT_SOURCE_DIR}/tests/support)
  endif()
endfunction()

# One test, FILE.CLASS, for each class in this folder's test_*.py.
function(twocol_python_tests)
  file(GLOB files CONFIGURE_DEPENDS test_*.py)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${files})
  foreach(file ${files})
    cmake_path(GET file STEM module)
    twocol_test_classes(classes ${file})
    if(NOT classes)
      message(FATAL_ERROR "${file} has no test class")
    endif()
    foreach(class ${classes})
      twocol_python_test(${module}.${class})
    endforeach()
  endforeach()
endfunction()
