twocol_layer(solver
  SOURCES correction.cpp effort.cpp history.cpp relaxation.cpp settling.cpp stability.cpp newton.cpp parameter_table.cpp regrid.cpp star.cpp static_envelope.cpp
  USES twocol_scheme)
