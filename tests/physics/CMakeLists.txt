twocol_test(gas SOURCES gas_test.cpp tabulated_gas_test.cpp USES twocol_io)
twocol_test(opacity SOURCES opacity_test.cpp formula_opacity_test.cpp USES twocol_io)
