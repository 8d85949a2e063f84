# Ways to spend less time compiling.

# With TWOCOL_UNITY, each of these targets is compiled as one file, so that its headers are read and
# its templates compiled once. Its files must then not repeat a name in their anonymous namespaces.
function(twocol_unity)
  if(NOT TWOCOL_UNITY)
    return()
  endif()
  foreach(target ${ARGN})
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
    # g++ takes an included source for a header, where anonymous types would be a mistake.
    target_compile_options(${target} PRIVATE
                           $<$<COMPILE_LANG_AND_ID:CXX,GNU>:-Wno-subobject-linkage>)
  endforeach()
endfunction()

# For targets in which a run spends no time to speak of. Most of what -O1 gains, -Og gains sooner.
function(twocol_cold)
  foreach(target ${ARGN})
    target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-Og>)
  endforeach()
endfunction()
