twocol_layer(analysis
  SOURCES
    adiabatic_modes.cpp
    convection_zone.cpp
    host_results.cpp
    light_curve.cpp
    linear_modes.cpp
    mixing.cpp
    mode_results.cpp
    pulsation.cpp
    results.cpp
  USES twocol_coupling)
