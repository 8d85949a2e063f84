# Two types of one name break the one-definition rule, and the linker then mixes their functions
# without a word. This file includes every header of the library, so the compiler refuses them.
# Types that only source files define are left to .ci/one-definition.
file(GLOB_RECURSE headers CONFIGURE_DEPENDS
     ${PROJECT_SOURCE_DIR}/module/*.hpp ${PROJECT_SOURCE_DIR}/capi/src/*.hpp)
list(FILTER headers EXCLUDE REGEX "/scheme/assembly/")  # these are compiled once for each processor
list(TRANSFORM headers REPLACE ".+" "#include \"\\0\"\n")
list(JOIN headers "" includes)
file(CONFIGURE OUTPUT all_headers.cpp CONTENT "@includes@" @ONLY)

add_library(twocol_all_headers OBJECT ${CMAKE_CURRENT_BINARY_DIR}/all_headers.cpp)
target_link_libraries(twocol_all_headers PRIVATE twocol_io)
target_include_directories(twocol_all_headers PRIVATE include)
target_compile_definitions(twocol_all_headers PRIVATE TWOCOL_VERSION="")
target_compile_options(twocol_all_headers PRIVATE -O0)
set_target_properties(twocol_all_headers PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
add_dependencies(twocol twocol_all_headers)
