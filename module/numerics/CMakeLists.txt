twocol_layer(numerics
  SOURCES block_elimination.cpp block_solver.cpp complex_band_solver.cpp
  USES Eigen3::Eigen fmt::fmt)
twocol_avx2_sources(numerics block_elimination_avx2.cpp)
