twocol_test(interface SOURCES host_matter_test.cpp interface_test.cpp wrapper_test.cpp
            USES twocol::twocol)
twocol_test(checkpoint SOURCES checkpoint_test.cpp USES twocol::twocol twocol_io)
find_program(TWOCOL_NCCOPY nccopy)
target_compile_definitions(test_checkpoint PRIVATE TWOCOL_NCCOPY="${TWOCOL_NCCOPY}"
                           TWOCOL_CHECKPOINTS="${CMAKE_CURRENT_SOURCE_DIR}/checkpoints")
twocol_test(coupling
  SOURCES call_sequences_test.cpp envelope_coupling_test.cpp guest_test.cpp open_base_test.cpp
          profile_coupling_test.cpp warnings_test.cpp
  USES twocol::twocol)

twocol_test(studies SOURCES provenance_test.cpp studies_test.cpp USES twocol::twocol)
twocol_test(small_eddies SOURCES small_eddies_test.cpp USES twocol::twocol)

add_executable(test_c99_host c99_host.c)
set_target_properties(test_c99_host PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF)
target_link_libraries(test_c99_host PRIVATE twocol::static)
twocol_warnings(test_c99_host)
add_test(NAME interface.c99_host_with_the_static_library COMMAND test_c99_host)
