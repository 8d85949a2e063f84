twocol_test(solver
  SOURCES closure_constants_test.cpp closures_test.cpp hard_stars_test.cpp
          parameter_table_test.cpp relaxation_test.cpp
  USES twocol_studies)
