twocol_layer(numerics
  SOURCES
    arnoldi.cpp
    block_solver.cpp
    complex_band_solver.cpp
    lap_response.cpp
    periodic_orbit.cpp
    ritz.cpp
    sheaf.cpp
  USES Eigen3::Eigen fmt::fmt)
twocol_hot_sources(numerics block_elimination.cpp block_elimination_avx2.cpp)
twocol_hot_sources(numerics sheaf_loops.cpp sheaf_loops_avx2.cpp)
