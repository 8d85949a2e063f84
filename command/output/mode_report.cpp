#include "output/mode_report.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <numbers>

#include "input/saved_model.hpp"

namespace twocol::command {
namespace {

/// The order of the mode that a failure names. Any other failure would befall fewer modes too.
int modes_before(std::string_view diagnosis) {
  constexpr std::string_view mark = "mode ";
  int order = 0;
  if (diagnosis.starts_with(mark)) {
    std::from_chars(diagnosis.data() + mark.size(), diagnosis.data() + diagnosis.size(), order);
  }
  return order;
}

Json describe(const Envelope& envelope, std::size_t mode) {
  const auto value = [&](const char* name) { return envelope.fetch(name).at(mode); };
  Json report{{"period_days", value("mode_period") / day}, {"growth", value("mode_growth")}};
  report["growth_error"] =
      std::isnan(value("mode_growth_error")) ? Json() : Json(value("mode_growth_error"));
  const std::size_t surface = (mode + 1) * envelope.find_result("radius").length - 1;
  for (const std::string cause : {"gas", "radiation", "turbulent", "viscous"}) {
    report["growth_" + cause] = envelope.fetch("mode_work_" + cause).at(surface);
  }
  report["adiabatic_period_days"] = value("mode_adiabatic_period") / day;
  report["base_shift"] = value("mode_base_shift");
  report["likeness"] = value("mode_likeness");
  if (!has_result(envelope, "mode_inertia")) return report;
  const double frequency = 1e6 / value("mode_period");
  report["frequency_uhz"] = frequency;
  report["adiabatic_frequency_uhz"] = 1e6 / value("mode_adiabatic_period");
  report["linewidth_uhz"] = -value("mode_growth") * frequency / (2 * std::numbers::pi);
  report["inertia"] = value("mode_inertia");
  return report;
}

}  // namespace

Json seam_report(const Envelope& envelope) {
  Json seam = Json::object();
  for (const twocol_result_info& result : envelope.results()) {
    const std::string_view name = result.name;
    if (!name.starts_with("seam_") && !name.starts_with("whole_star_")) continue;
    seam[result.name] = envelope.fetch_scalar(result.name);
  }
  return seam;
}

std::string seam_text(const Json& seam) {
  const auto value = [&](const char* key) { return seam.at(key).get<double>(); };
  return fmt::format(
      "joined at {:.4f} R and {:.3g} K with a resistance of {:.3f}; {:.0f} K, {:.6g} Rsun",
      value("seam_radius") / value("whole_star_radius"), value("seam_interior_temperature"),
      value("seam_resistance"), value("whole_star_teff"),
      value("whole_star_radius") / TWOCOL_SOLAR_RADIUS);
}

ModeReport find_modes(Envelope& envelope, int count) {
  ModeReport report;
  while (count > 0) {
    try {
      envelope.find_modes(count);
      break;
    } catch (const Error& error) {
      if (error.status() != TWOCOL_NOT_CONVERGED) throw;
      report.diagnosis = error.what();
      count = std::min(count - 1, modes_before(report.diagnosis));
    }
  }
  for (int mode = 0; mode < count; ++mode) report.modes.push_back(describe(envelope, mode));
  return report;
}

}  // namespace twocol::command
