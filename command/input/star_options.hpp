// The options that describe a star: a run file, a model, opacity and gas tables and every
// parameter.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "command.hpp"
#include "input/settings.hpp"
#include "twocol.hpp"

namespace twocol::command {

std::vector<Option> star_options();

/// Without --model, for commands that build their own stars.
std::vector<Option> built_star_options();

/// Those of them that set a parameter.
std::vector<Option> parameter_options();

/// The run file, overridden by the flags. Throws UsageError.
Settings star_settings(const Arguments& arguments);

void set_up(Envelope& envelope, const Settings& settings);

/// Of all parameters, in their order.
std::vector<double> parameter_values(const Envelope& envelope);

/// All the files and folders that they name, but for a saved model, which an output may continue.
std::vector<std::string> input_files(const Settings& settings, const Arguments& arguments);

/// "cell-size" to "cell_size".
std::string parameter_name(std::string flag);

/// The reverse.
std::string flag_name(std::string name);

std::optional<twocol_parameter_info> find_parameter(const std::string& name);

/// "opacity", "gas" or "model", if `name` is one of them or a slip for one.
std::optional<std::string> nearest_file_key(const std::string& name);

/// Names the nearest parameter, if there is one.
std::string unknown_option_message(const std::string& flag);

}  // namespace twocol::command
