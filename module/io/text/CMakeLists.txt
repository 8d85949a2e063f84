# A library of its own, which knows nothing of stars, so that the command can link it too.
twocol_layer(text
  SOURCES
    encoding.cpp
    fields.cpp
    files.cpp
    gaps.cpp
    headings.cpp
    numbers.cpp
    replace_file.cpp
    spreadsheet_row.cpp
    strings.cpp
    text_file.cpp
  USES fmt::fmt Iconv::Iconv)
target_link_libraries(twocol_text PRIVATE FastFloat::fast_float)
# No slower at run time than -O3, which takes longer to compile.
target_compile_options(twocol_text PRIVATE $<$<CONFIG:Release>:-O2>)
