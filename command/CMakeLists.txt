find_package(CLI11 2 REQUIRED)
find_package(nlohmann_json 3 REQUIRED)
find_package(tomlplusplus 3 REQUIRED)

# What reads the user's input, apart so that the tests can fuzz it.
add_library(twocol_command_input OBJECT
  input/arguments.cpp
  input/run_file.cpp
  input/run_file_text.cpp
  input/star_options.cpp
  input/star_table.cpp
  input/table_columns.cpp
  input/typing_errors.cpp)
target_include_directories(twocol_command_input PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(twocol_command_input PUBLIC
  twocol::twocol twocol_text tomlplusplus::tomlplusplus)

add_executable(twocol_command
  grid/folder.cpp
  grid/share.cpp
  grid/stars.cpp
  grid/summary.cpp
  grid/workers.cpp
  grid_command.cpp
  interrupt.cpp
  main.cpp
  modes_command.cpp
  output/mode_report.cpp
  output/output_check.cpp
  output/progress_line.cpp
  output/pulsation_report.cpp
  output/report.cpp
  parameters_command.cpp
  plot_command.cpp
  pulsate_command.cpp
  relax_command.cpp
  input/saved_model.cpp)
target_link_libraries(twocol_command PRIVATE
  twocol_command_input CLI11::CLI11 nlohmann_json::nlohmann_json ${CMAKE_DL_LIBS})
twocol_warnings(twocol_command)
twocol_warnings(twocol_command_input)
twocol_unity(twocol_command twocol_command_input)
twocol_cold(twocol_command twocol_command_input)
# CLI11 reads a few words once, and is slow to optimise.
set_source_files_properties(main.cpp PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O0>)

# `twocol plot` looks for its scripts among the installed examples, then in the build folder.
file(RELATIVE_PATH to_plotting ${CMAKE_INSTALL_FULL_BINDIR}
     ${CMAKE_INSTALL_FULL_DATADIR}/twocol/examples/plotting)
set_source_files_properties(plot_command.cpp PROPERTIES
                            COMPILE_DEFINITIONS TWOCOL_TO_PLOTTING="${to_plotting}")

set(program_folder "$<IF:$<PLATFORM_ID:Darwin>,@loader_path,$ORIGIN>")
file(RELATIVE_PATH to_libraries ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
set_target_properties(twocol_command PROPERTIES
                      OUTPUT_NAME twocol
                      RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin
                      INSTALL_RPATH "${program_folder}/${to_libraries}")
install(TARGETS twocol_command)
