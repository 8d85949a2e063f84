twocol_test(remap SOURCES remap_test.cpp USES twocol_analysis)
