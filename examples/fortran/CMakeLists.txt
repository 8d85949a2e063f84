add_executable(relax_envelope relax_envelope.f90)
target_link_libraries(relax_envelope PRIVATE twocol::fortran)
add_test(NAME example.fortran.relax_envelope COMMAND relax_envelope cepheid.nc)
