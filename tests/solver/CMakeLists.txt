twocol_test(solver SOURCES parameter_table_test.cpp relaxation_test.cpp USES twocol_analysis)
