// Run files as people type them, turned into strict TOML.
#pragma once

#include <string>

namespace twocol::command {

/// The file in UTF-8, line for line, with names in lower case, numbers and booleans spelt as TOML
/// wants them, and titles removed. Throws UsageError.
std::string read_as_toml(const std::string& path);

}  // namespace twocol::command
