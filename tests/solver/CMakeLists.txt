twocol_test(solver
  SOURCES closures_test.cpp parameter_table_test.cpp relaxation_test.cpp
  USES twocol_studies)
