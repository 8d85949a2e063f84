twocol_test(reference SOURCES reference_test.cpp USES twocol_io twocol_analysis)
