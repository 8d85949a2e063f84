# Each folder depends only on those before it.
add_subdirectory(numerics)
add_subdirectory(physics)
add_subdirectory(scheme)
add_subdirectory(solver)
add_subdirectory(coupling)
add_subdirectory(pulsation)
add_subdirectory(analysis)
add_subdirectory(studies)
add_subdirectory(io)

twocol_unity(twocol_numerics twocol_physics twocol_scheme twocol_solver twocol_coupling
             twocol_pulsation twocol_analysis twocol_studies twocol_text twocol_io)
twocol_cold(twocol_io)
