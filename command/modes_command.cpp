// twocol modes: linear periods and growth rates.
#include <fmt/core.h>

#include <cmath>
#include <cstdio>

#include "input/arguments.hpp"
#include "input/saved_model.hpp"
#include "output/mode_report.hpp"

namespace twocol::command {
namespace {

void print_table(const Json& modes) {
  fmt::print("{:>4} {:>11} {:>11} | {:>10} {:>10} {:>10} {:>10} | {:>8} {:>8}\n", "mode",
             "period/d", "growth", "gas", "radiation", "turbulent", "viscous", "likeness", "error");
  int order = 0;
  for (const Json& mode : modes) {
    const auto value = [&](const char* key) { return mode.at(key).get<double>(); };
    fmt::print(
        "{:4} {:11.6g} {:+11.3e} | {:+10.2e} {:+10.2e} {:+10.2e} {:+10.2e} | {:8.3f} {:8.1e}\n",
        order++, value("period_days"), value("growth"), value("growth_gas"),
        value("growth_radiation"), value("growth_turbulent"), value("growth_viscous"),
        value("likeness"), mode.at("growth_error").is_null() ? NAN : value("growth_error"));
  }
  fmt::print(
      "Growth is the relative gain of kinetic energy in a period, then split by cause.\nIts error "
      "is that of the grid.\n");
}

void print_frequencies(const Json& modes) {
  fmt::print("\n{:>4} {:>14} {:>14} {:>14} {:>10}\n", "mode", "frequency/uHz", "adiabatic/uHz",
             "linewidth/uHz", "inertia");
  int order = 0;
  for (const Json& mode : modes) {
    const auto value = [&](const char* key) { return mode.at(key).get<double>(); };
    fmt::print("{:4} {:14.7g} {:14.7g} {:14.3g} {:10.3e}\n", order++, value("frequency_uhz"),
               value("adiabatic_frequency_uhz"), value("linewidth_uhz"), value("inertia"));
  }
}

Exit run_modes(const Arguments& arguments) {
  const bool is_whole = arguments.contains("interior");
  const int count =
      integer_of(arguments, "modes", 1, is_whole ? most_whole_modes : most_modes).value_or(3);
  start_kokkos();
  SavedModel model(arguments);
  const std::string output = value_of(arguments, "output");
  const bool writes = arguments.contains("output") && output != "/dev/null";
  if (writes) model.check_output(output, model.changed_option().empty());
  if (is_whole) model.envelope.load_interior(value_of(arguments, "interior"));
  model.make_stationary(arguments.contains("quiet"));

  const ModeReport report = find_modes(model.envelope, count);
  const bool complete = report.diagnosis.empty();
  if (!complete) {
    fmt::print(stderr, "twocol: found {} of {} modes: {}\n", report.modes.size(), count,
               report.diagnosis);
  }
  print_warnings(warnings_report(model.envelope));
  if (writes) model.envelope.write(output);
  if (arguments.contains("json")) {
    Json all{{"converged", complete}, {"diagnosis", report.diagnosis}, {"modes", report.modes}};
    if (is_whole) all["whole_star"] = seam_report(model.envelope);
    all["warnings"] = warnings_report(model.envelope);
    fmt::print("{}", json_text(all));
  } else if (!report.modes.empty()) {
    print_table(report.modes);
    if (is_whole) {
      print_frequencies(report.modes);
      fmt::print("The whole star is {}.\n", seam_text(seam_report(model.envelope)));
    }
    if (model.envelope.get("viscosity_linear") > 0) {
      fmt::print(
          "The paper's viscosity damps every mode; for real stars use --preset calibrated-0.3.\n");
    }
  }
  return complete ? Exit::done : Exit::not_converged;
}

}  // namespace

Command modes_command() {
  return {"modes", "Find the periods and growth rates of a stationary model's radial modes",
          saved_model_options(
              {{"--modes", "INTEGER", "How many, from the fundamental up [3]"},
               {"--interior", "FILE",
                "The star's model with its centre: gives the whole star's modes, up to 100"},
               {"-o,--output", "FILE", "A netCDF file for the model with its eigenfunctions"}}),
          run_modes};
}

}  // namespace twocol::command
