# Settings for a build inside a host's project. None of them reaches beyond twocol's folders.

# project() lends its version to a host that has none.
if(NOT host_version)
  foreach(part "" _MAJOR _MINOR _PATCH _TWEAK)
    unset(CMAKE_PROJECT_VERSION${part} CACHE)
  endforeach()
endif()

# Eigen is very slow unoptimised. The host's own flags come last, and win.
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  string(PREPEND CMAKE_CXX_FLAGS "${CMAKE_CXX_FLAGS_RELEASE} ")
endif()

# The checks for NaN must survive.
if("${CMAKE_CXX_FLAGS}" MATCHES "-Ofast|-ffast-math|-ffinite-math-only")
  add_compile_options($<$<COMPILE_LANGUAGE:CXX>:-fno-fast-math>)
endif()

# The libraries are joined from plain objects, of which only some may hold AVX2.
set(CMAKE_INTERPROCEDURAL_OPTIMIZATION OFF)
set(CMAKE_UNITY_BUILD OFF)
