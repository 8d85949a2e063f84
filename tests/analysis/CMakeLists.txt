twocol_test(analysis SOURCES reference_test.cpp USES twocol_io twocol_analysis)
