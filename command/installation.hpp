// Where this program is, and which build of it.
#pragma once

#include <filesystem>
#include <string>

namespace twocol::command {

/// Empty if it is not set.
std::string environment(const char* name);

/// Throws UsageError if the program cannot find itself.
std::filesystem::path program_folder();

/// The file that holds the solver.
std::filesystem::path library_file();

}  // namespace twocol::command
