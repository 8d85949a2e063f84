twocol_test(scheme
  SOURCES execution_test.cpp jacobian_test.cpp paper_terms_test.cpp solutions_test.cpp
  USES twocol_solver)
