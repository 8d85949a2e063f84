twocol_test(scheme
  SOURCES jacobian_test.cpp paper_terms_test.cpp solutions_test.cpp
  USES twocol_solver)
