twocol_layer(pulsation
  SOURCES
    adiabatic_modes.cpp
    bands/built_in_bands.cpp
    bands/tabulated_bands.cpp
    convective_oscillation.cpp
    cycle/amplitude_search.cpp
    cycle/corrector.cpp
    cycle/deep_heat.cpp
    cycle/floquet.cpp
    cycle/limit_cycle.cpp
    cycle/neighbour.cpp
    cycle/orbit_space.cpp
    cycle/period_map.cpp
    cycle/settling.cpp
    cycle/shooting.cpp
    cycle/verdict.cpp
    deep_base.cpp
    held_grid.cpp
    light_curve.cpp
    linear_modes.cpp
    linearised.cpp
    mode_grid.cpp
    pulsation.cpp
  USES twocol_solver)
target_include_directories(twocol_pulsation PRIVATE ${PROJECT_SOURCE_DIR}/data)
