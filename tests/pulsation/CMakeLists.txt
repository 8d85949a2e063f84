twocol_test(pulsation SOURCES pulsation_test.cpp USES twocol_io)
