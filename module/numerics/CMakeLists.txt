twocol_layer(numerics
  SOURCES arnoldi.cpp block_solver.cpp complex_band_solver.cpp ritz.cpp
  USES Eigen3::Eigen fmt::fmt)
twocol_hot_sources(numerics block_elimination.cpp block_elimination_avx2.cpp)
