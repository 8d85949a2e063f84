find_package(CLI11 2 REQUIRED)
find_package(nlohmann_json 3 REQUIRED)
find_package(tomlplusplus 3 REQUIRED)

# All but main(), so that the tests can fuzz what reads the user's input.
add_library(twocol_subcommands OBJECT
  cycle_command.cpp
  edges_command.cpp
  grid/dealing.cpp
  grid/folder.cpp
  grid/relay.cpp
  grid/sequence.cpp
  grid/share.cpp
  grid/star_work.cpp
  grid/stars.cpp
  grid/summary.cpp
  grid/workers.cpp
  grid_command.cpp
  input/arguments.cpp
  input/hdf5_guard.cpp
  input/run_file.cpp
  input/run_file_text.cpp
  input/saved_model.cpp
  input/star_options.cpp
  input/star_table.cpp
  installation.cpp
  interrupt.cpp
  modes_command.cpp
  output/cycle_report.cpp
  output/mode_report.cpp
  output/output_check.cpp
  output/progress_line.cpp
  output/pulsation_report.cpp
  output/report.cpp
  parameters_command.cpp
  plot_command.cpp
  pulsate_command.cpp
  python.cpp
  relax_command.cpp
  select_command.cpp)
target_include_directories(twocol_subcommands PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(twocol_subcommands PUBLIC
  twocol::twocol twocol_text nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus
  ${CMAKE_DL_LIBS})
twocol_warnings(twocol_subcommands)
twocol_unity(twocol_subcommands)
twocol_cold(twocol_subcommands)

add_executable(twocol_command main.cpp)
target_link_libraries(twocol_command PRIVATE twocol_subcommands CLI11::CLI11)
twocol_warnings(twocol_command)
# CLI11 reads a few words once, and is slow to optimise.
target_compile_options(twocol_command PRIVATE $<$<CONFIG:Release>:-O0>)

# `twocol plot` looks for its scripts among the installed examples, then in the build folder.
file(RELATIVE_PATH to_plotting ${CMAKE_INSTALL_FULL_BINDIR}
     ${CMAKE_INSTALL_FULL_DATADIR}/twocol/examples/plotting)
target_compile_definitions(twocol_subcommands PRIVATE TWOCOL_TO_PLOTTING="${to_plotting}")

set(program_folder "$<IF:$<PLATFORM_ID:Darwin>,@loader_path,$ORIGIN>")
file(RELATIVE_PATH to_libraries ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
set_target_properties(twocol_command PROPERTIES
                      OUTPUT_NAME twocol
                      RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin
                      INSTALL_RPATH "${program_folder}/${to_libraries}"
                      INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS twocol_command)

if(TWOCOL_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI QUIET COMPONENTS CXX)
endif()
if(TWOCOL_MPI AND MPI_CXX_FOUND)
  add_executable(twocol_relay grid/mpi/relay_main.cpp)
  target_include_directories(twocol_relay PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  target_link_libraries(twocol_relay PRIVATE MPI::MPI_CXX)
  twocol_warnings(twocol_relay)
  set_target_properties(twocol_relay PROPERTIES
                        OUTPUT_NAME twocol-relay
                        RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin
                        INSTALL_RPATH_USE_LINK_PATH ON)
  add_dependencies(twocol_command twocol_relay)
  install(TARGETS twocol_relay)
endif()
