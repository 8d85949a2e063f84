add_subdirectory(standalone)

if(TWOCOL_FORTRAN)
  add_executable(relax_envelope fortran/relax_envelope.f90)
  target_link_libraries(relax_envelope PRIVATE twocol::fortran)
  twocol_warnings(relax_envelope)
endif()
