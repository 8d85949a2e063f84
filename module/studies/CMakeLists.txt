twocol_layer(studies
  SOURCES
    cycle_study.cpp
    equivalent_alpha.cpp
    mode_study.cpp
  USES twocol_analysis)
