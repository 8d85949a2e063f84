twocol_layer(coupling
  SOURCES
    coupled_envelope.cpp
    envelope_points.cpp
    host_link.cpp
    interior.cpp
    profile_drive.cpp
    remap.cpp
    response.cpp
    whole_star.cpp
  USES twocol_solver)
