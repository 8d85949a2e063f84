# What releases have promised: their files, their names and their results.
twocol_test(released SOURCES checkpoint_test.cpp USES twocol::twocol twocol_io)
target_compile_definitions(test_released PRIVATE
                           TWOCOL_RELEASED="${CMAKE_CURRENT_SOURCE_DIR}/files")
twocol_test(released_presets SOURCES presets_test.cpp USES twocol_solver)
target_compile_definitions(test_released_presets PRIVATE
                           TWOCOL_PINNED_PRESETS="${CMAKE_CURRENT_SOURCE_DIR}/pinned/presets")
twocol_python_tests()

# A host that uses every public name in one language.
function(twocol_released_names language source library)
  add_executable(released_${language}_names ${source})
  target_link_libraries(released_${language}_names PRIVATE ${library})
  set_target_properties(released_${language}_names PROPERTIES C_STANDARD 11 CXX_STANDARD 17)
  twocol_warnings(released_${language}_names)
  add_test(NAME released.${language}_names COMMAND released_${language}_names)
endfunction()

twocol_released_names(c c_names.c twocol::twocol)
twocol_released_names(cpp cpp_names.cpp twocol::twocol)

if(TWOCOL_FORTRAN)
  include(FortranCalls.cmake)
  twocol_write_fortran_calls(${CMAKE_CURRENT_SOURCE_DIR}/fortran_calls.txt fortran_calls.inc)
  twocol_released_names(fortran fortran_names.f90 twocol::fortran)
  target_include_directories(released_fortran_names PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
  # The calls share their variables, which is harmless since they are never run.
  target_compile_options(released_fortran_names PRIVATE -O0 $<$<Fortran_COMPILER_ID:GNU>:-w>)
endif()
