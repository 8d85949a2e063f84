add_executable(relax_envelope relax_envelope.f90)
target_link_libraries(relax_envelope PRIVATE twocol::fortran)
add_test(NAME examples.fortran.relax_envelope COMMAND relax_envelope cepheid.nc)

add_library(example_host STATIC band_solver.f90 host_star.f90 host_mesh.f90 host_envelope.f90)
target_link_libraries(example_host PUBLIC twocol::fortran)
foreach(host evolving_interior giant_branch convective_profile)
  add_executable(${host} ${host}.f90)
  target_link_libraries(${host} PRIVATE example_host)
  add_test(NAME examples.fortran.${host} COMMAND ${host})
endforeach()
add_test(NAME examples.fortran.convective_profile.short COMMAND convective_profile 1e3 200)
add_test(NAME examples.fortran.convective_profile.long COMMAND convective_profile 1e10 20)

add_executable(minimal_fortran minimal.f90)
target_link_libraries(minimal_fortran PRIVATE twocol::fortran)
add_test(NAME examples.fortran.minimal COMMAND minimal_fortran)
set_tests_properties(examples.fortran.minimal PROPERTIES
                     PASS_REGULAR_EXPRESSION "carries up to +[1-9][0-9]\\.[0-9] %")
