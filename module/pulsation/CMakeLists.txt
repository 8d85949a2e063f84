twocol_layer(pulsation
  SOURCES adiabatic_modes.cpp light_curve.cpp linear_modes.cpp linearised.cpp pulsation.cpp
  USES twocol_solver)
