twocol_layer(solver
  SOURCES parameter_table.cpp
  USES twocol_numerics)
