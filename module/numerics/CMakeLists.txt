twocol_layer(numerics
  SOURCES
    arnoldi.cpp
    block_solver.cpp
    branch_walk.cpp
    complex_band_solver.cpp
    lap_response.cpp
    multipliers.cpp
    periodic_orbit.cpp
    ritz.cpp
    second_hand.cpp
    sheaf.cpp
    waiting.cpp
  USES Eigen3::Eigen fmt::fmt Threads::Threads)
twocol_hot_sources(numerics block_elimination.cpp block_elimination_avx2.cpp)
twocol_hot_sources(numerics sheaf_loops.cpp sheaf_loops_avx2.cpp)
