twocol_layer(analysis
  SOURCES convection_zone.cpp host_results.cpp mixing.cpp results.cpp
  USES twocol_coupling)
