twocol_test(numerics
  SOURCES arnoldi_test.cpp b_spline_test.cpp block_solver_test.cpp dual_and_cubic_test.cpp
          periodic_orbit_test.cpp second_hand_test.cpp
  USES twocol_numerics)
