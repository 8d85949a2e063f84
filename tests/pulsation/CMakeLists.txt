twocol_test(pulsation SOURCES cycle_test.cpp exact_cycle_test.cpp pulsation_test.cpp
  radial_wave_test.cpp USES twocol_io)
