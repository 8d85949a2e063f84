twocol_test(parameters SOURCES parameter_table_test.cpp USES twocol_solver)
