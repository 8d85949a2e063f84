#include "output/pulsation_report.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "input/saved_model.hpp"
#include "output/cycle_report.hpp"

namespace twocol::command {
namespace {

constexpr std::ptrdiff_t cycles_averaged = 5;

double mean_of_last(const std::vector<double>& values) {
  const std::ptrdiff_t count = std::min(cycles_averaged, std::ssize(values));
  return std::accumulate(values.end() - count, values.end(), 0.0) / static_cast<double>(count);
}

double range_of(const std::vector<double>& values) {
  const auto [least, greatest] = std::minmax_element(values.begin(), values.end());
  return *greatest - *least;
}

/// The figures are null until the run is long enough to part the two.
Json two_modes_report(const Envelope& envelope) {
  Json modes = Json::array();
  for (const auto& [order, name] :
       {std::pair{"kicked_mode", "first_mode_"}, {"second_mode", "second_mode_"}}) {
    const auto figure = [&, prefix = std::string(name)](const char* part, double unit) {
      const std::string result = prefix + part;
      return has_result(envelope, result.c_str()) ? Json(envelope.fetch_scalar(result) / unit)
                                                  : Json();
    };
    modes.push_back({{"mode", static_cast<int>(envelope.fetch_scalar(order))},
                     {"period_days", figure("period", day)},
                     {"amplitude_kms", figure("amplitude", kilometre)},
                     {"growth", figure("growth", 1)}});
  }
  return modes;
}

}  // namespace

Json pulsation_report(const Envelope& envelope, const std::string& diagnosis) {
  const auto value = [&](const std::string& name) { return envelope.fetch_scalar(name); };
  const std::size_t cycles =
      has_result(envelope, "cycle_period") ? envelope.find_result("cycle_period").length : 0;
  const auto amplitude = [&](const char* by_cycle, const char* by_sample) {
    return cycles > 0 ? envelope.fetch(by_cycle).back() : range_of(envelope.fetch(by_sample));
  };
  const auto error_over = [&](const char* name) {
    return value(name) == 0 ? Json() : Json(std::abs(value("energy_error") / value(name)));
  };
  const double period =
      cycles > 0 ? mean_of_last(envelope.fetch("cycle_period")) : value("linear_period");

  Json report{
      {"converged", diagnosis.empty()},
      {"diagnosis", diagnosis},
      {"mode", static_cast<int>(value("kicked_mode"))},
      {"periods_done", static_cast<long>(value("periods_done"))},
      {"cycles", cycles},
      {"period_days", period / day},
      {"period_is_linear", cycles == 0},
      {"growth", cycles > 1 ? Json(value("mean_growth")) : Json()},
      {"last_cycle_growth", cycles > 1 ? Json(envelope.fetch("cycle_growth").back()) : Json()},
      {"linear_period_days", value("linear_period") / day},
      {"linear_growth", value("linear_growth")},
      {"limit_cycle", value("limit_cycle") != 0},
      {"amplitude_mag", amplitude("cycle_light_amplitude", "sample_magnitude")},
      {"amplitude_kms",
       amplitude("cycle_velocity_amplitude", "sample_radial_velocity") / kilometre},
      {"light_a1_mag", cycles > 0 ? Json(value("light_a1")) : Json()},
      {"velocity_a1_kms", cycles > 0 ? Json(value("velocity_a1") / kilometre) : Json()}};
  for (const std::string curve : {"light_", "velocity_"}) {
    for (const char* name : {"r21", "phi21", "r31", "phi31"}) {
      report[curve + name] = cycles > 0 ? Json(value(curve + name)) : Json();
    }
  }
  if (has_result(envelope, "second_mode")) report["modes"] = two_modes_report(envelope);
  report["bands"] = bands_report(envelope);
  report["relative_energy_error"] = error_over("total_energy");
  report["energy_error_over_radiated"] = error_over("energy_radiated");
  report.update(energy_budget(envelope));
  return report;
}

void print_pulsation_summary(const Json& report) {
  const auto value = [&](const std::string& key) { return report.at(key).get<double>(); };
  const auto has = [&](const char* key) { return !report.at(key).is_null(); };

  fmt::print("{:.0f} periods of mode {:.0f}: {}\n", value("periods_done"), value("mode"),
             report.at("limit_cycle").get<bool>() ? "a limit cycle" : "no limit cycle yet");
  fmt::print("  linear mode      {:.6g} d, growth {:+.3e} a period\n", value("linear_period_days"),
             value("linear_growth"));
  if (value("cycles") > 0) fmt::print("  period           {:.6g} d\n", value("period_days"));
  if (has("growth")) fmt::print("  growth           {:+.3e} a period\n", value("growth"));
  fmt::print("  full amplitude   {:.3g} mag, {:.3g} km/s\n", value("amplitude_mag"),
             value("amplitude_kms"));
  if (value("cycles") > 0) {
    for (const std::string curve : {"light", "velocity"}) {
      fmt::print("  {:16} R21 {:.3f}, phi21 {:.2f}, R31 {:.3f}, phi31 {:.2f}\n", curve + " curve",
                 value(curve + "_r21"), value(curve + "_phi21"), value(curve + "_r31"),
                 value(curve + "_phi31"));
    }
  }
  for (const Json& mode : report.value("modes", Json::array())) {
    if (mode.at("growth").is_null()) continue;
    fmt::print("  mode {:<11} {:.6g} d, {:.3g} km/s, growth {:+.2e} a period\n",
               mode.at("mode").get<int>(), mode.at("period_days").get<double>(),
               mode.at("amplitude_kms").get<double>(), mode.at("growth").get<double>());
  }
  print_bands(report.at("bands"));
  if (has("energy_error_over_radiated")) {
    fmt::print("  energy error     {:.1e} of the total, {:.1e} of that radiated\n",
               value("relative_energy_error"), value("energy_error_over_radiated"));
  }
}

}  // namespace twocol::command
