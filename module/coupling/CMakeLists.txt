twocol_layer(coupling
  SOURCES coupled_envelope.cpp host_link.cpp profile_drive.cpp remap.cpp response.cpp
  USES twocol_solver)
