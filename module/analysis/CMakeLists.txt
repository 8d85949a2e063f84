twocol_layer(analysis
  SOURCES convection_zone.cpp results.cpp
  USES twocol_solver)
