twocol_layer(scheme
  SOURCES assembler.cpp execution.cpp kernel_portable.cpp photosphere.cpp transport.cpp
  USES twocol_physics Kokkos::kokkos)
twocol_avx2_sources(scheme kernel_avx2.cpp)
# Lets square roots use vector instructions; no result changes.
target_compile_options(twocol_scheme PRIVATE -fno-math-errno)
