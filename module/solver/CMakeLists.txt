twocol_layer(solver
  SOURCES
    correction.cpp
    effort.cpp
    envelope.cpp
    evolution.cpp
    history.cpp
    model.cpp
    newton.cpp
    parameter_table.cpp
    regrid.cpp
    relaxation.cpp
    settling.cpp
    stability.cpp
    star.cpp
    static_envelope.cpp
    stationary.cpp
  USES twocol_scheme)
