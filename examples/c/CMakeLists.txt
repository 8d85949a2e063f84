add_executable(c_minimal minimal.c)
set_target_properties(c_minimal PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF)
target_link_libraries(c_minimal PRIVATE twocol::twocol)
add_test(NAME examples.c.minimal COMMAND c_minimal)
