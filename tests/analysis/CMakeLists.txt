twocol_test(analysis SOURCES pulsation_warnings_test.cpp reference_test.cpp
            USES twocol_io twocol_analysis)
