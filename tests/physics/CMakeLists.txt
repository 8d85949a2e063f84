twocol_test(gas SOURCES gas_test.cpp USES twocol_io)
