add_subdirectory(calibrations)
if(TWOCOL_TESTS)
  add_subdirectory(benchmarks)
endif()
