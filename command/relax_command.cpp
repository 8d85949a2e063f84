// twocol relax: the stationary convective envelope.
#include <fmt/core.h>

#include <chrono>
#include <cstdio>
#include <filesystem>
#include <map>
#include <optional>

#include "command.hpp"
#include "input/arguments.hpp"
#include "input/saved_model.hpp"
#include "input/star_options.hpp"
#include "interrupt.hpp"
#include "output/mode_report.hpp"
#include "output/output_check.hpp"
#include "output/progress_line.hpp"
#include "output/report.hpp"
#include "twocol.hpp"

namespace twocol::command {
namespace {

/// Returns the diagnosis of a failure to converge.
std::optional<std::string> relax(Envelope& envelope, const Settings& settings, bool needs_interior,
                                 bool quiet) {
  ProgressLine line;
  try {
    set_up(envelope, settings);
    if (needs_interior) envelope.load_interior(*settings.model);
    envelope.set_progress_callback([&](const twocol_progress& progress) {
      if (!quiet) line.show(progress);
      return !interrupted();
    });
    catch_interrupts();
    envelope.relax();
  } catch (const Error& error) {
    if (error.status() != TWOCOL_NOT_CONVERGED) throw;
    return error.what();
  }
  return std::nullopt;
}

Json magnitudes_of(const Envelope& envelope) {
  constexpr std::string_view mark = "magnitude_";
  Json all = Json::object();
  for (const twocol_result_info& result : envelope.results()) {
    if (!std::string_view(result.name).starts_with(mark)) continue;
    all[result.name + mark.size()] = envelope.fetch_scalar(result.name);
  }
  return all;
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
  fmt::print("  photosphere      {:.0f} K, {:.4g} Rsun\n", value("teff"),
             rsun("photosphere_radius"));
  for (const Json magnitudes = magnitudes_of(envelope); const auto& band : magnitudes.items()) {
    fmt::print("  {:16} {:.3f} mag\n", "in " + band.key(), band.value().get<double>());
  }
  if (value("convection_zone_top") > 0) {
    fmt::print("  convection zone  {:.4g} to {:.4g} Rsun, overshoot down to {:.4g} Rsun\n",
               rsun("convection_zone_bottom"), rsun("convection_zone_top"),
               rsun("overshoot_bottom"));
    fmt::print("  convective flux  {:.3f} to {:.3f} L; its kinetic part down to {:.3f} L\n",
               value("min_convective_flux"), value("peak_convective_flux"),
               value("min_kinetic_flux"));
    fmt::print("  fastest flow     {:.2f} km/s up, {:.2f} km/s down, in {:.0f} cells\n",
               value("max_updraft_speed") / kilometre, value("max_downdraft_speed") / kilometre,
               value("cells"));
  } else {
    fmt::print("  convection zone  none\n");
  }
  fmt::print("  base             {}, at {:.4g} Rsun and {:.3g} K\n", envelope.fetch_text("base"),
             envelope.fetch("radius").front() / TWOCOL_SOLAR_RADIUS,
             envelope.fetch("temperature").front());
  if (value("deep_entropy") != 0 && value("equivalent_alpha") > 0) {
    fmt::print("  deep adiabat     {:.5g} erg/g/K, that of a mixing length of {:.3f}\n",
               value("deep_entropy"), value("equivalent_alpha"));
  }
  fmt::print("  flux error       at most {:.2g} %, on {} points\n", 100 * value("max_flux_error"),
             envelope.find_result("radius").length);
  fmt::print("  started from     {}\n", envelope.fetch_text("origin"));
  if (has_result(envelope, "model_mass_ratio")) {
    fmt::print(
        "  against that     {:.3g} times its mass above the base, {:.3g} times its density\n",
        value("model_mass_ratio"), value("model_density_ratio"));
  }
  fmt::print("  gas              {}\n", envelope.fetch_text("gas"));
  fmt::print("  opacity          {}\n", envelope.fetch_text("opacity"));
}

void check_outputs(const Arguments& arguments, const Settings& settings) {
  std::map<std::filesystem::path, std::string> taken;
  for (const std::string option : {"output", "gyre", "whole-star"}) {
    const std::string path = value_of(arguments, option);
    if (!arguments.contains(option) || (option == "output" && path == "/dev/null")) continue;
    check_output(path, input_files(settings, arguments));
    const auto [first, is_new] =
        taken.emplace(std::filesystem::weakly_canonical(std::filesystem::absolute(path)), option);
    if (!is_new) {
      throw UsageError(fmt::format("--{} and --{} name the same file", option, first->second));
    }
  }
  if (arguments.contains("whole-star") && !settings.model) {
    throw UsageError("--whole-star takes its interior from --model, so give one");
  }
}

/// Null, and a diagnosis in `failure`, if the envelope cannot be joined to the interior.
Json write_whole_star(Envelope& envelope, const std::string& path,
                      std::optional<std::string>& failure) try {
  Json seam = report_of(envelope.write_whole_star(path));
  print_warnings(seam.at("warnings"));
  return seam;
} catch (const Error& error) {
  if (error.status() != TWOCOL_NOT_CONVERGED) throw;
  failure = error.what();
  fmt::print(stderr, "twocol: did not converge: {}\n", *failure);
  return {};
}

Exit run_relax(const Arguments& arguments) {
  const Settings settings = star_settings(arguments);
  const auto output = arguments.find("output");
  const bool writes = output != arguments.end() && output->second != "/dev/null";
  const auto gyre = arguments.find("gyre");
  const auto whole = arguments.find("whole-star");
  check_outputs(arguments, settings);

  const auto start = std::chrono::steady_clock::now();
  start_kokkos();
  Envelope envelope;
  envelope.set_band_table(value_of(arguments, "bands"));
  auto failure = relax(envelope, settings, whole != arguments.end(), arguments.contains("quiet"));
  envelope.set_progress_callback([](const twocol_progress&) { return !interrupted(); });
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;

  // A restored envelope holds no Jacobian, which leaves that memory to netCDF.
  if (!failure && writes) envelope.restore(envelope.save());

  if (failure) fmt::print(stderr, "twocol: did not converge: {}\n", *failure);
  print_warnings(warnings_report(envelope));
  if (envelope.has_state() && writes) envelope.write(output->second);
  // The format has no place to say that a state is not converged.
  if (gyre != arguments.end() && !failure) envelope.write_gyre(gyre->second);
  if (gyre != arguments.end() && failure) {
    fmt::print(stderr, "twocol: {} was not written\n", gyre->second);
  }
  const bool is_stationary = !failure;
  Json seam;
  if (whole != arguments.end()) {
    if (is_stationary) seam = write_whole_star(envelope, whole->second, failure);
    if (failure) fmt::print(stderr, "twocol: {} was not written\n", whole->second);
  }

  if (arguments.contains("json")) {
    Json report = relax_report(envelope, failure);
    for (const char* name : {"model_mass_ratio", "model_density_ratio"}) {
      if (envelope.has_state() && has_result(envelope, name))
        report[name] = envelope.fetch_scalar(name);
    }
    if (envelope.has_state() && arguments.contains("bands"))
      report["magnitudes"] = magnitudes_of(envelope);
    if (whole != arguments.end()) report["whole_star"] = seam;
    report["seconds"] = elapsed.count();
    fmt::print("{}", json_text(report));
  } else if (envelope.has_state()) {
    print_summary(envelope, is_stationary, elapsed.count());
    if (!seam.is_null()) fmt::print("  whole star       {}, {}\n", whole->second, seam_text(seam));
    fmt::print("  output           {}\n", writes ? output->second : "none; give -o FILE.nc");
  }
  return failure ? Exit::not_converged : Exit::done;
}

}  // namespace

Command relax_command() {
  std::vector<Option> options{
      {"-o,--output", "FILE", "The netCDF file to write"},
      {"--gyre", "FILE", "Write the mean structure as a GYRE model"},
      {"--whole-star", "FILE",
       "Write the interior of --model under this envelope, for GYRE or as .fgong"},
      bands_option(),
      {"--json", "", "Print one JSON object in place of the summary"},
      {"-q,--quiet", "", "Show no progress"}};
  for (const Option& option : star_options()) options.push_back(option);
  return {"relax", "Find the stationary convective envelope; by default, of Stoekl's Cepheid",
          options, run_relax};
}

}  // namespace twocol::command
