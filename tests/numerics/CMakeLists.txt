twocol_test(b_spline SOURCES b_spline_test.cpp USES twocol_numerics)
