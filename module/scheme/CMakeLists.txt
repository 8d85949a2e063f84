twocol_layer(scheme
  SOURCES
    assembler.cpp
    assembly/host_kernels.cpp
    execution.cpp
    photosphere.cpp
    transport.cpp
  USES twocol_physics)
# No other layer sees Kokkos, so only this one goes through a GPU's compiler.
target_link_libraries(twocol_scheme PRIVATE Kokkos::kokkos)
twocol_hot_sources(scheme assembly/kernel_portable.cpp assembly/kernel_avx2.cpp)
twocol_hot_sources(scheme assembly/eddy_kernel_portable.cpp assembly/eddy_kernel_avx2.cpp)
# Lets square roots use vector instructions; no result changes.
target_compile_options(twocol_scheme PRIVATE -fno-math-errno)

if("${Kokkos_DEVICES}" MATCHES "CUDA|HIP|SYCL")
  target_sources(twocol_scheme PRIVATE assembly/device_kernels.cpp)
  target_compile_definitions(twocol_scheme PRIVATE TWOCOL_HAS_DEVICE)
  set_source_files_properties(assembly/device_kernels.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endif()
