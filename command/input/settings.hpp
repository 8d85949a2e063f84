#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace twocol::command {

/// What a run file or the command line says about a star.
struct Settings {
  struct Value {
    double number;      // in the command's units
    std::string place;  // starts a message about it, such as "run.toml, line 3: "
  };
  std::optional<std::string> preset;        // which the parameters override
  std::map<std::string, Value> parameters;  // by their names in the library
  std::optional<std::vector<std::string>> opacity;
  std::optional<std::vector<std::string>> gas;
  std::optional<std::string> model;
  std::optional<std::string> run_file;
};

}  // namespace twocol::command
