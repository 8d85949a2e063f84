function(twocol_warnings target)
  target_compile_options(${target} PRIVATE
    $<$<COMPILE_LANGUAGE:C,CXX>:-Wall -Wextra -Wpedantic -Wshadow>
    $<$<COMPILE_LANG_AND_ID:Fortran,GNU>:-std=f2008 -Wall -Wextra -Wpedantic -Wimplicit-interface>
    $<$<BOOL:${TWOCOL_WERROR}>:-Werror>)
endfunction()

# The same for all that a folder of examples builds. Its own CMakeLists.txt then suits any host.
function(twocol_folder_warnings folder)
  get_property(targets DIRECTORY ${folder} PROPERTY BUILDSYSTEM_TARGETS)
  foreach(target ${targets})
    get_target_property(type ${target} TYPE)
    if(NOT type MATCHES "INTERFACE_LIBRARY|UTILITY")
      twocol_warnings(${target})
    endif()
  endforeach()
endfunction()

# One folder of module/ as an internal library, twocol_<name>. It can link only what USES names.
function(twocol_layer name)
  cmake_parse_arguments(LAYER "" "" "SOURCES;USES" ${ARGN})
  add_library(twocol_${name} STATIC ${LAYER_SOURCES})
  target_include_directories(twocol_${name} PUBLIC ${PROJECT_SOURCE_DIR}/module)
  target_link_libraries(twocol_${name} PUBLIC ${LAYER_USES})
  set_target_properties(twocol_${name} PROPERTIES
                        POSITION_INDEPENDENT_CODE ON
                        CXX_VISIBILITY_PRESET hidden
                        VISIBILITY_INLINES_HIDDEN ON)
  twocol_warnings(twocol_${name})
endfunction()

set(with_portable ON)
set(with_avx2 OFF)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  set(with_avx2 ON)
  if(NOT TWOCOL_PORTABLE)
    include(CheckCSourceRuns)
    check_c_source_runs([[int main(void) {
      return !(__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")); }]] TWOCOL_RUNS_AVX2)
    set(with_avx2 ${TWOCOL_RUNS_AVX2})
    if(with_avx2)
      set(with_portable OFF)
    endif()
  endif()
endif()

# A layer's hot loops, in a portable version and in one that is called where the processor has AVX2.
function(twocol_hot_sources name portable avx2)
  set_source_files_properties(${portable} ${avx2} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  if(with_portable)
    target_sources(twocol_${name} PRIVATE ${portable})
  else()
    target_compile_definitions(twocol_${name} PRIVATE TWOCOL_AVX2_ONLY)
  endif()
  if(with_avx2)
    target_sources(twocol_${name} PRIVATE ${avx2})
    # Sanitizers make these loops twenty times slower. They check the same source in its portable build.
    set_source_files_properties(${avx2} PROPERTIES COMPILE_OPTIONS "-mavx2;-mfma;-fno-sanitize=all")
    target_compile_definitions(twocol_${name} PUBLIC TWOCOL_HAS_AVX2)
  endif()
endfunction()
