twocol_layer(scheme
  SOURCES
    assembler.cpp
    assembly/host_kernels.cpp
    assembly/kernel_portable.cpp
    execution.cpp
    photosphere.cpp
    transport.cpp
  USES twocol_physics)
# No other layer sees Kokkos, so only this one goes through a GPU's compiler.
target_link_libraries(twocol_scheme PRIVATE Kokkos::kokkos)
twocol_avx2_sources(scheme assembly/kernel_avx2.cpp)
# Lets square roots use vector instructions; no result changes.
target_compile_options(twocol_scheme PRIVATE -fno-math-errno)

if("${Kokkos_DEVICES}" MATCHES "CUDA|HIP|SYCL")
  target_sources(twocol_scheme PRIVATE assembly/device_kernels.cpp)
  target_compile_definitions(twocol_scheme PRIVATE TWOCOL_HAS_DEVICE)
endif()
if("${Kokkos_DEVICES}" MATCHES "CUDA" AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # nvcc would only warn of a call from the device to a host function.
  set_source_files_properties(assembly/device_kernels.cpp PROPERTIES
                              COMPILE_OPTIONS "-Xcudafe=--diag_error=20011,20013,20014,20015")
endif()
