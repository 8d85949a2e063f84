find_package(benchmark QUIET)
if(NOT benchmark_FOUND)
  twocol_skipped_test(benchmarks.all "Google Benchmark")
  return()
endif()

# One benchmark program, benchmark_<name>, built only on request.
function(twocol_benchmark name)
  cmake_parse_arguments(BENCHMARK "" "" "SOURCES;USES" ${ARGN})
  add_executable(benchmark_${name} EXCLUDE_FROM_ALL ${BENCHMARK_SOURCES})
  target_compile_definitions(benchmark_${name} PRIVATE TWOCOL_SHARED_DIR="${TWOCOL_SHARED_DIR}")
  target_link_libraries(benchmark_${name} PRIVATE ${BENCHMARK_USES} benchmark::benchmark_main)
  twocol_warnings(benchmark_${name})
endfunction()

twocol_benchmark(opacity SOURCES opacity_benchmark.cpp USES twocol_io)

set(BLA_VENDOR OpenBLAS)
find_package(LAPACK QUIET)
if(LAPACK_FOUND)
  twocol_benchmark(newton SOURCES newton_benchmark.cpp USES twocol_solver LAPACK::LAPACK)
else()
  twocol_skipped_test(benchmarks.newton OpenBLAS)
endif()
