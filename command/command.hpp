// A subcommand of `twocol`: the options that it takes and the function that runs it.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "numerics/error.hpp"

namespace twocol::command {

enum class Exit { done = 0, not_converged = 1, bad_input = 2 };

/// A mistake in the options or in a file. The text library's errors are of the same class.
using UsageError = InputError;

struct Option {
  std::string flags;  // such as "-o,--output"; without dashes it is positional
  std::string value;  // its name in the help; empty for a switch
  std::string help;
  std::string group = "Options";
  bool repeatable = false;
};

/// The options that were given, by long name without the dashes. A switch has the value "true".
using Arguments = std::multimap<std::string, std::string>;

struct Command {
  std::string name;
  std::string help;
  std::vector<Option> options;
  Exit (*run)(const Arguments&);
};

Command relax_command();
Command modes_command();
Command pulsate_command();
Command cycle_command();
Command select_command();
Command edges_command();
Command grid_command();
Command plot_command();
Command parameters_command();

}  // namespace twocol::command
