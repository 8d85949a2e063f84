twocol_layer(numerics
  SOURCES arnoldi.cpp block_elimination.cpp block_solver.cpp complex_band_solver.cpp ritz.cpp
  USES Eigen3::Eigen fmt::fmt)
twocol_avx2_sources(numerics block_elimination_avx2.cpp)
# Its matrices are small, and Eigen's eigenvalue solver is slow to optimise.
set_source_files_properties(ritz.cpp PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>
                                                SKIP_UNITY_BUILD_INCLUSION ON)
