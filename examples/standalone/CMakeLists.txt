find_package(CLI11 2 REQUIRED)
find_package(Iconv REQUIRED)
find_package(nlohmann_json 3 REQUIRED)
find_package(tomlplusplus 3 REQUIRED)

# What reads the user's input, apart so that the tests can fuzz it.
add_library(twocol_command_input OBJECT
  run_file.cpp
  run_file_text.cpp
  star_options.cpp
  star_table.cpp
  table_columns.cpp
  table_text.cpp)
target_link_libraries(twocol_command_input PUBLIC
  twocol::twocol fmt::fmt Iconv::Iconv tomlplusplus::tomlplusplus)

add_executable(twocol_command
  arguments.cpp
  grid_command.cpp
  grid_folder.cpp
  grid_share.cpp
  grid_stars.cpp
  grid_summary.cpp
  grid_workers.cpp
  interrupt.cpp
  main.cpp
  mode_report.cpp
  modes_command.cpp
  output_check.cpp
  parameters_command.cpp
  plot_command.cpp
  progress_line.cpp
  pulsate_command.cpp
  pulsation_report.cpp
  relax_command.cpp
  report.cpp
  saved_model.cpp)
target_link_libraries(twocol_command PRIVATE
  twocol_command_input CLI11::CLI11 nlohmann_json::nlohmann_json)
# Nothing here is hot, and these header libraries are slow to optimise.
foreach(target twocol_command twocol_command_input)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
  twocol_warnings(${target})
endforeach()

# `twocol plot` looks for its scripts among the installed examples, then through this link.
file(RELATIVE_PATH to_plotting ${CMAKE_INSTALL_FULL_BINDIR}
     ${CMAKE_INSTALL_FULL_DATADIR}/twocol/examples/plotting)
set_source_files_properties(plot_command.cpp PROPERTIES
                            COMPILE_DEFINITIONS TWOCOL_TO_PLOTTING="${to_plotting}")
if(NOT PROJECT_BINARY_DIR STREQUAL PROJECT_SOURCE_DIR)
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/examples/plotting ${PROJECT_BINARY_DIR}/examples/plotting
       SYMBOLIC)
endif()

file(RELATIVE_PATH to_libraries ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
set_target_properties(twocol_command PROPERTIES
                      OUTPUT_NAME twocol
                      RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin
                      INSTALL_RPATH "$ORIGIN/${to_libraries}")
install(TARGETS twocol_command)
