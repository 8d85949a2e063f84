twocol_layer(capi
  SOURCES
    src/bands.cpp
    src/boundary.cpp
    src/checkpoint.cpp
    src/compute.cpp
    src/equations.cpp
    src/handle.cpp
    src/host.cpp
    src/host_matter.cpp
    src/life.cpp
    src/matter.cpp
    src/parameters.cpp
    src/pulsation.cpp
    src/results.cpp
    src/stars.cpp
    src/studies.cpp
    src/whole_star.cpp
  USES twocol_io twocol_studies)
target_include_directories(twocol_capi PRIVATE include)
target_compile_definitions(twocol_capi PRIVATE TWOCOL_VERSION="${PROJECT_VERSION}")
twocol_unity(twocol_capi)
# Not cold, since a host's gas and opacity pass through it.
target_compile_options(twocol_capi PRIVATE $<$<CONFIG:Release>:-O2>)

# Of several copies of an inline function the linker keeps the first, which must be a portable one,
# and should be a fully optimised one.
foreach(layer numerics physics scheme solver coupling pulsation analysis studies text io capi)
  list(APPEND layers twocol_${layer})
  list(APPEND portable "$<FILTER:$<TARGET_OBJECTS:twocol_${layer}>,EXCLUDE,_avx2[.]cpp>")
  list(APPEND wide "$<FILTER:$<TARGET_OBJECTS:twocol_${layer}>,INCLUDE,_avx2[.]cpp>")
endforeach()
set(objects ${portable} ${wide})

add_library(twocol SHARED ${objects})
set_target_properties(twocol PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)

if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  set(exports ${CMAKE_CURRENT_SOURCE_DIR}/src/exports.map)
  target_link_options(twocol PRIVATE LINKER:--version-script=${exports} LINKER:--no-undefined)
  set_target_properties(twocol PROPERTIES LINK_DEPENDS ${exports})

  set(prelink ${PROJECT_SOURCE_DIR}/cmake/Prelink.cmake)
  add_custom_command(OUTPUT twocol.o
    COMMAND ${CMAKE_COMMAND} -DLINKER=${CMAKE_LINKER} -DNM=${CMAKE_NM} -DOBJCOPY=${CMAKE_OBJCOPY}
            "-DOBJECTS=${objects}" -DOUTPUT=twocol.o -P ${prelink}
    DEPENDS ${layers} ${prelink} VERBATIM)
  add_library(twocol_static STATIC ${CMAKE_CURRENT_BINARY_DIR}/twocol.o)
else()
  add_library(twocol_static STATIC ${objects})
endif()

foreach(library twocol twocol_static)
  set_target_properties(${library} PROPERTIES OUTPUT_NAME twocol LINKER_LANGUAGE CXX)
  target_include_directories(${library} INTERFACE
                             $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
  add_dependencies(${library} ${layers})
  target_link_libraries(${library} PRIVATE "$<BUILD_INTERFACE:${TWOCOL_LINKED_TARGETS}>")
  # For twocol.hpp. CMake fails on a feature of a language that only a subproject has enabled.
  target_compile_features(${library} INTERFACE $<INSTALL_INTERFACE:cxx_std_17>)
  if(host_has_cxx)
    target_compile_features(${library} INTERFACE $<BUILD_INTERFACE:cxx_std_17>)
  endif()
endforeach()
target_link_libraries(twocol_static INTERFACE ${TWOCOL_CXX_RUNTIME})
if(TARGET CUDA::cuda_driver)
  # A machine that only builds, such as a cluster's login node, has no driver to look into.
  target_link_options(twocol INTERFACE LINKER:--allow-shlib-undefined)
endif()
add_library(twocol::twocol ALIAS twocol)
add_library(twocol::static ALIAS twocol_static)

if(PROJECT_IS_TOP_LEVEL AND NOT SKBUILD)
  include(${PROJECT_SOURCE_DIR}/cmake/OneDefinition.cmake)
endif()
