# fuzz_readers is part of the tests. fuzz_readers_sanitized, built on request, has its own copy of
# the readers alone under the sanitizers, and takes the rest from the ordinary libraries.
find_package(tomlplusplus 3 REQUIRED)

set(command_folder ${PROJECT_SOURCE_DIR}/command)
get_target_property(command_readers twocol_subcommands SOURCES)
list(FILTER command_readers INCLUDE REGEX "^input/")
list(FILTER command_readers EXCLUDE REGEX "saved_model")
list(TRANSFORM command_readers PREPEND ${command_folder}/)
get_target_property(library_readers twocol_io SOURCES)
list(FILTER library_readers EXCLUDE REGEX "writer")
list(TRANSFORM library_readers PREPEND ${PROJECT_SOURCE_DIR}/module/io/)
get_target_property(text_readers twocol_text SOURCES)
list(TRANSFORM text_readers PREPEND ${PROJECT_SOURCE_DIR}/module/io/text/)

add_executable(fuzz_readers fuzz_readers.cpp)
target_link_libraries(fuzz_readers PRIVATE twocol_subcommands)
target_compile_options(fuzz_readers PRIVATE $<$<CONFIG:Release>:-O1>)
twocol_warnings(fuzz_readers)
add_test(NAME fuzz.readers COMMAND fuzz_readers)

add_executable(fuzz_readers_sanitized EXCLUDE_FROM_ALL
               fuzz_readers.cpp ${command_readers} ${library_readers} ${text_readers})
set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
target_compile_options(fuzz_readers_sanitized PRIVATE -O0 -g1 ${sanitizers})
target_compile_definitions(fuzz_readers_sanitized PRIVATE _GLIBCXX_ASSERTIONS)
target_link_options(fuzz_readers_sanitized PRIVATE ${sanitizers})
set_target_properties(fuzz_readers_sanitized PROPERTIES EXPORT_COMPILE_COMMANDS OFF)

foreach(target fuzz_readers fuzz_readers_sanitized)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/tests ${command_folder})
  target_compile_definitions(${target} PRIVATE TWOCOL_SHARED_DIR="${TWOCOL_SHARED_DIR}"
    TWOCOL_OUTPUT="${PROJECT_SOURCE_DIR}/tests/released/files/0.1.0/star.nc"
    TWOCOL_CHECKPOINT="${PROJECT_SOURCE_DIR}/tests/capi/checkpoints/version_1.checkpoint")
  target_link_libraries(${target} PRIVATE
    twocol_io twocol::twocol FastFloat::fast_float netCDF::netcdf ZLIB::ZLIB
    tomlplusplus::tomlplusplus)
endforeach()
