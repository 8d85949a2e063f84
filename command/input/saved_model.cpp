#include "input/saved_model.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "input/arguments.hpp"
#include "input/hdf5_guard.hpp"
#include "input/star_options.hpp"
#include "output/output_check.hpp"
#include "output/progress_line.hpp"

namespace twocol::command {
namespace {

bool keeps_the_state(std::string_view parameter) {
  constexpr std::array names{"time_centring",    "tolerance", "step_tolerance",
                             "steps_per_period", "max_steps", "seam_temperature"};
  return std::find(names.begin(), names.end(), parameter) != names.end();
}

}  // namespace

std::vector<Option> saved_model_options(const std::vector<Option>& own) {
  std::vector<Option> options{{"MODEL.nc", "FILE", "A file that twocol wrote"}};
  options.insert(options.end(), own.begin(), own.end());
  options.push_back(
      {"--opacity", "PATH", "The model's opacity tables, if they have moved", "Options", true});
  options.push_back(
      {"--gas", "PATH", "The model's gas tables, if they have moved", "Options", true});
  options.push_back({"--json", "", "Print one JSON object in place of the summary"});
  options.push_back({"-q,--quiet", "", "Show no progress"});
  for (Option option : parameter_options()) {
    option.help = option.help.substr(0, option.help.rfind(" ["));
    if (option.flags != "--preset") option.group = "Parameters, by default the model's";
    options.push_back(option);
  }
  return options;
}

Option bands_option() {
  return {"--bands", "LIST|FILE",
          "More bands: built-in ones, as in B,K or all, or a table of bolometric corrections"};
}

void read_saved(Envelope& envelope, const std::string& path) {
  const Hdf5Guard guard(path);
  envelope.read(path);
}

SavedModel::SavedModel(const Arguments& arguments)
    : path_(value_of(arguments, "MODEL.nc")),
      settings_(star_settings(arguments)),
      inputs_(input_files(settings_, arguments)) {
  if (path_.empty()) throw UsageError("give a model, such as 'twocol relax -o MODEL.nc' writes");
  if (settings_.opacity) envelope.set_opacity_tables(*settings_.opacity);
  if (settings_.gas) envelope.set_gas_tables(*settings_.gas);
  read_saved(envelope, path_);
  envelope.set_band_table(value_of(arguments, "bands"));

  if (settings_.preset) {
    const std::vector<double> before = parameter_values(envelope);
    Settings preset;
    preset.preset = settings_.preset;
    set_up(envelope, preset);
    if (parameter_values(envelope) != before) changed_option_ = "--preset";
  }
  Settings changes;
  for (const auto& [name, value] : settings_.parameters) {
    const bool overridden = (name == "cell_size" && envelope.get("cells") > 0) ||
                            (name.starts_with("base_") && envelope.get("choose_base") > 0);
    const double cgs = value.number * find_parameter(name).value().command_in_cgs;
    if (cgs == envelope.get(name) && !overridden) continue;
    changes.parameters[name] = value;
    if (!keeps_the_state(name)) changed_option_ = "--" + flag_name(name);
  }
  set_up(envelope, changes);
}

bool SavedModel::pulsates() const { return has_result(envelope, "periods_done"); }

void SavedModel::check_output(const std::string& output, bool may_replace_model) const {
  std::vector<std::string> inputs = inputs_;
  if (!may_replace_model) inputs.push_back(path_);
  command::check_output(output, inputs);
}

void SavedModel::make_stationary(bool quiet) {
  if (envelope.fetch_scalar("stationary") == 0) {
    const std::string diagnosis = envelope.fetch_text("diagnosis");
    throw UsageError(fmt::format("{} {}; give a stationary model from 'twocol relax'", path_,
                                 pulsates()          ? "holds a pulsating envelope"
                                 : diagnosis.empty() ? "is not stationary"
                                                     : "did not converge (" + diagnosis + ")"));
  }
  if (changed_option_.empty()) return;

  ProgressLine line;
  envelope.set_progress_callback([&](const twocol_progress& progress) {
    if (!quiet) line.show(progress);
    return true;
  });
  try {
    envelope.relax();
  } catch (const Error& error) {
    if (error.status() != TWOCOL_NOT_CONVERGED) throw;
    throw Error(error.status(),
                fmt::format("did not converge with the new parameters: {}", error.what()));
  }
  envelope.set_progress_callback({});
}

bool has_result(const Envelope& envelope, const char* name) {
  twocol_result_info info{};
  info.size = sizeof info;
  return twocol_find_result(envelope.handle(), name, &info) == TWOCOL_OK;
}

}  // namespace twocol::command
