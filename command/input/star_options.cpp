#include "input/star_options.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdio>

#include "input/arguments.hpp"
#include "input/hdf5_guard.hpp"
#include "input/run_file.hpp"
#include "numerics/spelling.hpp"

namespace twocol::command {
namespace {

double parse_value(const twocol_parameter_info& parameter, const std::string& text) {
  const bool boolean = parameter.type == TWOCOL_BOOLEAN;
  if (boolean && (text == "true" || text == "false")) return text == "true" ? 1 : 0;
  if (const auto value = parse_option_number(text)) return *value;
  throw UsageError(fmt::format("--{} must be {}, not '{}'", flag_name(parameter.name),
                               boolean ? "true or false" : "a number", text));
}

Settings read_flags(const Arguments& arguments) {
  Settings settings;
  for (const auto& [flag, text] : arguments) {
    if (flag == "model") {
      settings.model = text;
    } else if (flag == "preset") {
      settings.preset = text;
    } else if (flag == "opacity" || flag == "gas") {
      auto& paths = flag == "gas" ? settings.gas : settings.opacity;
      if (!paths) paths.emplace();
      paths->push_back(text);
    } else if (const auto parameter = find_parameter(parameter_name(flag))) {
      settings.parameters[parameter->name] = {parse_value(*parameter, text), ""};
    }
  }
  return settings;
}

void refuse_both_cell_measures(const Settings& settings) {
  const auto cells = settings.parameters.find("cells");
  if (cells != settings.parameters.end() && settings.parameters.contains("cell_size")) {
    throw UsageError(cells->second.place +
                     "give --cell-size (cell_size) or --cells, not both: one fixes the other");
  }
}

}  // namespace

std::vector<Option> star_options() {
  std::vector<Option> options{
      {"RUN.toml", "FILE", "A run file; options override it"},
      {"--model", "FILE", "Start from a stellar model: MESA, GYRE, FGONG, a table or netCDF"},
      {"--opacity", "PATH", "A file or folder of opacity tables; may be repeated", "Options", true},
      {"--gas", "PATH", "A file or folder of OPAL 2005 gas tables; may be repeated", "Options",
       true}};
  for (const Option& option : parameter_options()) options.push_back(option);
  return options;
}

std::vector<Option> built_star_options() {
  std::vector<Option> options = star_options();
  std::erase_if(options, [](const Option& option) { return option.flags == "--model"; });
  return options;
}

std::vector<Option> parameter_options() {
  std::string names;
  for (const std::string& name : presets()) names += (names.empty() ? "" : ", ") + name;
  std::vector<Option> options{
      {"--preset", "NAME",
       "One of " + names +
           ". Use 'calibrated-0.3' for real stars. Parameters override it [paper]"}};
  for (const twocol_parameter_info& parameter : parameters()) {
    const std::string flag = "--" + flag_name(parameter.name);
    if (parameter.type == TWOCOL_BOOLEAN) {
      options.push_back({flag, "", parameter.meaning, "Parameters"});
      continue;
    }
    const std::string units = parameter.command_units;
    options.push_back({flag, parameter.type == TWOCOL_INTEGER ? "INTEGER" : "NUMBER",
                       fmt::format("{} [{:g}{}]", parameter.meaning,
                                   parameter.default_value / parameter.command_in_cgs,
                                   units == "1" ? "" : " " + units),
                       "Parameters"});
  }
  return options;
}

Settings star_settings(const Arguments& arguments) {
  const auto run_file = arguments.find("RUN.toml");
  Settings settings = run_file == arguments.end() ? Settings{} : read_run_file(run_file->second);
  const Settings flags = read_flags(arguments);
  refuse_both_cell_measures(settings);
  refuse_both_cell_measures(flags);

  if (flags.parameters.contains("cell_size")) settings.parameters.erase("cells");
  if (flags.parameters.contains("cells")) settings.parameters.erase("cell_size");
  if (flags.opacity) settings.opacity = flags.opacity;
  if (flags.gas) settings.gas = flags.gas;
  if (flags.preset) settings.preset = flags.preset;
  if (flags.model) settings.model = flags.model;
  for (const auto& [name, value] : flags.parameters) settings.parameters[name] = value;

  for (const char* name : {"mass", "luminosity", "teff"}) {
    if (!settings.model || !settings.parameters.contains(name)) continue;
    if (!flags.model || flags.parameters.contains(name)) {
      throw UsageError(fmt::format("{}{} cannot be given with a model, which sets it",
                                   settings.parameters[name].place, name));
    }
    settings.parameters.erase(name);
  }
  return settings;
}

void set_up(Envelope& envelope, const Settings& settings) {
  try {
    if (settings.preset) envelope.use_preset(*settings.preset);
  } catch (const Error& error) {
    throw UsageError(error.what());
  }
  for (const auto& [name, value] : settings.parameters) {
    const auto parameter = find_parameter(name);
    try {
      envelope.set(name, value.number * (parameter ? parameter->command_in_cgs : 1));
    } catch (const Error& error) {
      throw UsageError(value.place + error.what());
    }
  }
  if (settings.opacity) envelope.set_opacity_tables(*settings.opacity);
  if (settings.gas) envelope.set_gas_tables(*settings.gas);
  if (!settings.model) return;

  const auto given = [&](const char* name) {
    return settings.parameters.contains(name) ? std::optional(settings.parameters.at(name).number)
                                              : std::nullopt;
  };
  const Hdf5Guard guard(*settings.model);
  envelope.load_model_with(*settings.model, given("x"), given("z"));
  const std::string origin = envelope.fetch_text("origin");
  if (origin.find("not in the file", origin.rfind('(')) != std::string::npos ||
      origin.ends_with("initial_z)")) {
    fmt::print(stderr, "twocol: {}; using --x {} --z {}\n", origin, envelope.get("x"),
               envelope.get("z"));
  }
}

std::vector<double> parameter_values(const Envelope& envelope) {
  std::vector<double> values;
  for (const twocol_parameter_info& parameter : parameters()) {
    values.push_back(envelope.get(parameter.name));
  }
  return values;
}

std::vector<std::string> input_files(const Settings& settings, const Arguments& arguments) {
  std::vector<std::string> files = settings.opacity.value_or(std::vector<std::string>{});
  if (settings.gas) files.insert(files.end(), settings.gas->begin(), settings.gas->end());
  if (settings.model) files.push_back(*settings.model);
  if (settings.run_file) files.push_back(*settings.run_file);
  for (const char* option : {"STARS.csv", "bands", "from", "interior"}) {
    if (arguments.contains(option)) files.push_back(value_of(arguments, option));
  }
  return files;
}

std::string parameter_name(std::string flag) {
  std::replace(flag.begin(), flag.end(), '-', '_');
  return flag;
}

std::string flag_name(std::string name) {
  std::replace(name.begin(), name.end(), '_', '-');
  return name;
}

std::optional<twocol_parameter_info> find_parameter(const std::string& name) {
  for (const twocol_parameter_info& parameter : parameters()) {
    if (name == parameter.name) return parameter;
  }
  return std::nullopt;
}

std::optional<std::string> nearest_file_key(const std::string& name) {
  if (name == "eos") return "gas";
  if (name.starts_with("opacit")) return "opacity";
  // One slip would turn "mas" into "gas".
  if (name.starts_with('g') && name.size() < 5 && typing_errors(name, "gas") <= 1) return "gas";
  for (const char* key : {"opacity", "model", "preset"}) {
    if (name.size() < 9 && name != "modes" && name != "mode" && typing_errors(name, key) <= 1)
      return key;
  }
  return std::nullopt;
}

std::string unknown_option_message(const std::string& flag) {
  const std::string typed = flag.substr(0, flag.find('='));
  const std::string name = parameter_name(typed.substr(2));
  if (const auto meant = nearest_file_key(name); meant && meant != name) {
    return fmt::format("{}: unknown option; did you mean --{}?", typed, *meant);
  }
  try {
    static_cast<void>(Envelope().get(name));
  } catch (const Error& error) {
    return fmt::format("{}: {}", typed, flag_name(error.what()));
  }
  return fmt::format("{}: unknown option; did you mean --{}?", typed, flag_name(name));
}

}  // namespace twocol::command
