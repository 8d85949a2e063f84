twocol_test(scheme
  SOURCES emulated_device.cpp execution_test.cpp jacobian_test.cpp paper_terms_test.cpp
          solutions_test.cpp wide_systems_test.cpp
  USES twocol_solver Kokkos::kokkos)
set_source_files_properties(emulated_device.cpp PROPERTIES
                            COMPILE_OPTIONS -O0 SKIP_UNITY_BUILD_INCLUSION ON)

# The compiler must refuse a wrong order of the terms, and say what is wrong.
add_library(right_order OBJECT wrong_order.cpp)
target_link_libraries(right_order PRIVATE twocol_physics)
function(twocol_refused fault message)
  add_test(NAME scheme.order.${fault}
           COMMAND ${CMAKE_CXX_COMPILER} -std=c++20 -fsyntax-only -I${PROJECT_SOURCE_DIR}/module
                   -D${fault} ${CMAKE_CURRENT_SOURCE_DIR}/wrong_order.cpp)
  set_tests_properties(scheme.order.${fault} PROPERTIES PASS_REGULAR_EXPRESSION "error: .*${message}")
endfunction()
twocol_refused(READ_TOO_EARLY "read before it is stored")
twocol_refused(NEIGHBOUR_IN_THE_SAME_STAGE "must come from an earlier stage")
twocol_refused(NARROW_MARGIN "margins of an earlier stage")
twocol_refused(NARROW_MARGIN_FOR_A_ROW "margins of an earlier stage")
