# Each folder depends only on those before it.
add_subdirectory(numerics)
add_subdirectory(physics)
add_subdirectory(scheme)
add_subdirectory(solver)
add_subdirectory(coupling)
add_subdirectory(pulsation)
add_subdirectory(analysis)
add_subdirectory(io)
