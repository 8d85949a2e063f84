# Runs the adapter without YREC. docs/yrec.md says where YREC calls it.
add_executable(yrec_mock_run mock_run.f90
  ${twocol_ADAPTERS_DIR}/yrec/twocol_yrec_opacity.f90 ${twocol_ADAPTERS_DIR}/yrec/twocol_yrec.f90)
target_link_libraries(yrec_mock_run PRIVATE twocol::fortran)
# YREC's default build has these checks.
target_compile_options(yrec_mock_run PRIVATE
  $<$<Fortran_COMPILER_ID:GNU>:-fcheck=bounds -ffpe-trap=invalid,zero,overflow>)
add_test(NAME examples.yrec.mock_run COMMAND yrec_mock_run)
