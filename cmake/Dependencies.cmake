find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(FastFloat REQUIRED)
find_package(fmt REQUIRED)
find_package(Iconv REQUIRED)
find_package(netCDF REQUIRED)
find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)
find_package(Kokkos REQUIRED)

# Debian ships Kokkos as part of Trilinos, with a target that names a missing include directory.
if(TARGET trilinos_kokkoscore)
  set_target_properties(Kokkos::kokkos PROPERTIES
                        INTERFACE_INCLUDE_DIRECTORIES "${Kokkos_INCLUDE_DIRS}")
endif()

set(TWOCOL_LINKED_TARGETS Kokkos::kokkos fmt::fmt Iconv::Iconv netCDF::netcdf ZLIB::ZLIB)

# What a C or Fortran compiler does not link by itself.
set(TWOCOL_CXX_RUNTIME ${CMAKE_CXX_IMPLICIT_LINK_LIBRARIES})
list(REMOVE_ITEM TWOCOL_CXX_RUNTIME ${CMAKE_C_IMPLICIT_LINK_LIBRARIES})
