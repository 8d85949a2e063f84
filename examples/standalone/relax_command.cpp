// twocol relax: the stationary convective envelope.
#include <fmt/core.h>

#include <array>
#include <chrono>
#include <csignal>
#include <cstdio>
#include <nlohmann/json.hpp>
#include <optional>

#include "command.hpp"
#include "output_check.hpp"
#include "progress_line.hpp"
#include "star_options.hpp"
#include "twocol.hpp"

namespace twocol::command {
namespace {

constexpr double kilometre = 1e5;  // cm

volatile std::sig_atomic_t interrupted = 0;

// The first signal lets the run keep its last good state; a second ends it at once.
void interrupt(int signal) {
  interrupted = 1;
  std::signal(signal, SIG_DFL);
}

/// Returns the diagnosis of a failure to converge.
std::optional<std::string> relax(Envelope& envelope, const Settings& settings, bool quiet) {
  ProgressLine line;
  try {
    set_up(envelope, settings);
    envelope.set_progress_callback([&](const twocol_progress& progress) {
      if (!quiet) line.show(progress);
      return interrupted == 0;
    });
    std::signal(SIGINT, interrupt);
    std::signal(SIGTERM, interrupt);
    envelope.relax();
  } catch (const Error& error) {
    if (error.status() != TWOCOL_NOT_CONVERGED) throw;
    return error.what();
  }
  return std::nullopt;
}

struct Figure {
  const char* key;
  const char* result;
  double unit = 1;
};

constexpr auto figures = std::to_array<Figure>({
    {"peak_convective_flux", "peak_convective_flux"},
    {"min_convective_flux", "min_convective_flux"},
    {"min_kinetic_flux", "min_kinetic_flux"},
    {"max_flux_error", "max_flux_error"},
    {"surface_luminosity", "surface_luminosity"},
    {"max_updraft_kms", "max_updraft_speed", kilometre},
    {"max_downdraft_kms", "max_downdraft_speed", kilometre},
    {"teff", "effective_temperature"},
    {"photosphere_radius_rsun", "photosphere_radius", TWOCOL_SOLAR_RADIUS},
    {"convection_zone_bottom_rsun", "convection_zone_bottom", TWOCOL_SOLAR_RADIUS},
    {"convection_zone_top_rsun", "convection_zone_top", TWOCOL_SOLAR_RADIUS},
    {"overshoot_bottom_rsun", "overshoot_bottom", TWOCOL_SOLAR_RADIUS},
    {"cells", "cell_count"},
});

void print_json(const Envelope& envelope, const std::optional<std::string>& failure,
                double seconds) {
  using Json = nlohmann::ordered_json;
  const bool known = envelope.has_state();
  Json report{{"converged", !failure}, {"diagnosis", failure.value_or("")}};
  for (const Figure& figure : figures) {
    report[figure.key] = known ? Json(envelope.fetch_scalar(figure.result) / figure.unit) : Json();
  }
  for (const char* name :
       {"steps", "newton_iterations", "cells_outside_gas_range", "cells_outside_opacity_range"}) {
    report[name] = known ? static_cast<long>(envelope.fetch_scalar(name)) : 0;
  }
  for (const char* name : {"gas", "opacity"}) {
    report[name] = known ? Json(envelope.fetch_text(name)) : Json();
  }
  report["seconds"] = seconds;
  // File names in the texts need not be UTF-8.
  fmt::print("{}\n", report.dump(2, ' ', false, Json::error_handler_t::replace));
}

void print_summary(const Envelope& envelope, bool converged, double seconds) {
  const auto value = [&](const char* name) { return envelope.fetch_scalar(name); };
  const auto rsun = [&](const char* name) { return value(name) / TWOCOL_SOLAR_RADIUS; };

  fmt::print("{} after {:.0f} steps and {:.0f} Newton iterations ({:.2f} s)\n",
             converged ? "Stationary" : "NOT CONVERGED: the last good state,", value("steps"),
             value("newton_iterations"), seconds);
  fmt::print("  star             {:.4g} Msun, {:.6g} Lsun, X = {:g}, Z = {:g}\n",
             envelope.get("mass") / TWOCOL_SOLAR_MASS,
             envelope.get("luminosity") / TWOCOL_SOLAR_LUMINOSITY, envelope.get("x"),
             envelope.get("z"));
  fmt::print("  photosphere      {:.0f} K, {:.4g} Rsun\n", value("effective_temperature"),
             rsun("photosphere_radius"));
  if (value("convection_zone_top") > 0) {
    fmt::print("  convection zone  {:.4g} to {:.4g} Rsun, overshoot down to {:.4g} Rsun\n",
               rsun("convection_zone_bottom"), rsun("convection_zone_top"),
               rsun("overshoot_bottom"));
    fmt::print("  convective flux  {:.3f} to {:.3f} L; its kinetic part down to {:.3f} L\n",
               value("min_convective_flux"), value("peak_convective_flux"),
               value("min_kinetic_flux"));
    fmt::print("  fastest flow     {:.2f} km/s up, {:.2f} km/s down, in {:.0f} cells\n",
               value("max_updraft_speed") / kilometre, value("max_downdraft_speed") / kilometre,
               value("cell_count"));
  } else {
    fmt::print("  convection zone  none\n");
  }
  fmt::print("  flux error       at most {:.2g} %, on {} points\n", 100 * value("max_flux_error"),
             envelope.find_result("radius").length);
  fmt::print("  gas              {}\n", envelope.fetch_text("gas"));
  fmt::print("  opacity          {}\n", envelope.fetch_text("opacity"));
}

void warn_of_extrapolation(const Envelope& envelope) {
  for (const char* law : {"gas", "opacity"}) {
    const double cells = envelope.fetch_scalar(fmt::format("cells_outside_{}_range", law));
    if (cells > 0) {
      fmt::print(stderr, "twocol: warning: {:.0f} cells lie outside the range of the {}\n", cells,
                 law);
    }
  }
}

Exit run(const Arguments& arguments) {
  const Settings settings = star_settings(arguments);
  const auto output = arguments.find("output");
  const bool writes = output != arguments.end() && output->second != "/dev/null";
  if (writes) check_output(output->second, input_files(settings));

  const auto start = std::chrono::steady_clock::now();
  start_kokkos();
  Envelope envelope;
  const auto failure = relax(envelope, settings, arguments.contains("quiet"));
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;

  if (failure) fmt::print(stderr, "twocol: did not converge: {}\n", *failure);
  if (envelope.has_state()) warn_of_extrapolation(envelope);
  if (envelope.has_state() && writes) envelope.write(output->second);

  if (arguments.contains("json")) {
    print_json(envelope, failure, elapsed.count());
  } else if (envelope.has_state()) {
    print_summary(envelope, !failure, elapsed.count());
    fmt::print("  output           {}\n", writes ? output->second : "none; give -o FILE.nc");
  }
  return failure ? Exit::not_converged : Exit::done;
}

}  // namespace

Command relax_command() {
  std::vector<Option> options{{"-o,--output", "FILE", "The netCDF file to write"},
                              {"--json", "", "Print one JSON object in place of the summary"},
                              {"-q,--quiet", "", "Show no progress"}};
  for (const Option& option : star_options()) options.push_back(option);
  return {"relax", "Find the stationary convective envelope; by default, of Stoekl's Cepheid",
          options, run};
}

}  // namespace twocol::command
