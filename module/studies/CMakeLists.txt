twocol_layer(studies
  SOURCES
    cycle_study.cpp
    edges.cpp
    equivalent_alpha.cpp
    mode_selection.cpp
    mode_study.cpp
    pulsation_steps.cpp
    snapshot.cpp
    star_row.cpp
    whole_star_study.cpp
  USES twocol_analysis)
