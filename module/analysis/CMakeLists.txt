twocol_layer(analysis
  SOURCES
    band_results.cpp
    convection_zone.cpp
    cycle_results.cpp
    cycle_slopes.cpp
    cycle_warnings.cpp
    derivative_check.cpp
    host_results.cpp
    mixing.cpp
    mode_results.cpp
    model_agreement.cpp
    pulsation_results.cpp
    pulsation_warnings.cpp
    results.cpp
    sky_warnings.cpp
    warnings.cpp
  USES twocol_coupling twocol_pulsation)
