#include "output/cycle_report.hpp"

#include <fmt/format.h>

#include <cmath>

#include "input/saved_model.hpp"

namespace twocol::command {
namespace {

constexpr std::array fourier_names{"r21", "phi21", "r31", "phi31"};

Json multipliers_report(const Envelope& envelope) {
  Json list = Json::array();
  if (!has_result(envelope, "multiplier_real")) return list;
  for (std::size_t k = 0; k < envelope.find_result("multiplier_real").length; ++k) {
    const auto value = [&](const std::string& part) {
      return envelope.fetch("multiplier_" + part).at(k);
    };
    list.push_back({{"modulus", std::hypot(value("real"), value("imag"))},
                    {"real", value("real")},
                    {"imag", value("imag")},
                    {"error", value("error")},
                    {"margin", value("margin")},
                    {"mode", value("mode") < 0 ? Json() : Json(static_cast<int>(value("mode")))}});
  }
  return list;
}

const char* stability_of(const Envelope& envelope) {
  const double verdict = envelope.fetch_scalar("orbit_stability");
  if (verdict == 0) return "undecided";
  return verdict > 0 ? "stable" : "unstable";
}

/// The figures of the curves, or with a `suffix` their derivatives.
Json curves_report(const Envelope& envelope, const std::string& suffix) {
  const auto value = [&](const std::string& name) { return envelope.fetch_scalar(name + suffix); };
  Json report{{"period_days", value("orbit_period") / day},
              {"amplitude_mag", value("cycle_light_amplitude")},
              {"amplitude_kms", value("cycle_velocity_amplitude") / kilometre},
              {"bands", bands_report(envelope, suffix)}};
  for (const std::string curve : {"light_", "velocity_"}) {
    for (const char* name : fourier_names) report[curve + name] = value(curve + name);
  }
  return report;
}

Json describe_cycle(const Envelope& envelope, const std::vector<std::string>& varied) {
  const auto value = [&](const std::string& name) { return envelope.fetch_scalar(name); };
  Json report = curves_report(envelope, "");
  report.update(
      {{"stable", value("orbit_is_stable") != 0},
       {"stability", stability_of(envelope)},
       {"doubled", value("orbit_doubles") != 0},
       {"rival_mode",
        value("orbit_rival_mode") < 0 ? Json() : Json(static_cast<int>(value("orbit_rival_mode")))},
       {"multipliers", multipliers_report(envelope)},
       {"mismatch", value("orbit_mismatch")},
       {"error", value("orbit_error")},
       {"linear_period_days", value("linear_period") / day},
       {"linear_growth", value("linear_growth")},
       {"steps", static_cast<long>(value("steps"))}});
  for (const std::string& name : varied) {
    report["derivatives"][name] = curves_report(envelope, "_by_ln_" + name);
  }
  return report;
}

void solve_cycle(Envelope& envelope, const CycleTask& task) {
  if (task.seeks_threshold) return envelope.find_threshold(task.mode);
  envelope.differentiate_cycle(task.mode, fmt::format("{}", fmt::join(task.varied, " ")),
                               task.neighbour);
}

}  // namespace

Json find_cycle(Envelope& envelope, const CycleTask& task) {
  Json report{{"converged", true}, {"exists", true}, {"diagnosis", ""}, {"mode", task.mode}};
  try {
    solve_cycle(envelope, task);
    report.update(describe_cycle(envelope, task.varied));
  } catch (const Error& error) {
    const bool has_none = error.status() == TWOCOL_NO_CYCLE;
    if (!has_none && error.status() != TWOCOL_NOT_CONVERGED) throw;
    report.update({{"converged", false},
                   {"exists", has_none ? Json(false) : Json()},
                   {"diagnosis", error.what()}});
    for (const char* key :
         {"period_days", "amplitude_mag", "amplitude_kms", "stable", "stability", "bands"}) {
      report[key] = nullptr;
    }
    if (!task.varied.empty()) report["derivatives"] = nullptr;
  }
  return report;
}

Json bands_report(const Envelope& envelope, const std::string& suffix) {
  Json bands = Json::object();
  constexpr std::string_view mark = "sample_magnitude_";
  for (const twocol_result_info& result : envelope.results()) {
    if (!std::string_view(result.name).starts_with(mark)) continue;
    const std::string band = result.name + mark.size();
    const std::string curve = "band_" + band + "_";
    if (!has_result(envelope, (curve + "amplitude").c_str())) continue;
    const auto value = [&](const char* name) {
      return envelope.fetch_scalar(fmt::format("{}{}{}", curve, name, suffix));
    };
    bands[band] = {{"amplitude_mag", value("amplitude")},
                   {"mean_mag", value("mean")},
                   {"intensity_mean_mag", value("intensity_mean")}};
    for (const char* name : fourier_names) bands[band][name] = value(name);
  }
  return bands;
}

void print_bands(const Json& bands) {
  for (const auto& band : bands.items()) {
    const auto value = [&](const char* key) { return band.value().at(key).get<double>(); };
    fmt::print("  {:16} R21 {:.3f}, phi21 {:.2f}, R31 {:.3f}, phi31 {:.2f}, range {:.3f} mag\n",
               "in " + band.key(), value("r21"), value("phi21"), value("r31"), value("phi31"),
               value("amplitude_mag"));
    fmt::print("  {:16} mean intensity {:.3f} mag, mean of the magnitudes {:.3f}\n", "",
               value("intensity_mean_mag"), value("mean_mag"));
  }
}

void print_cycle_summary(const Json& report) {
  const auto value = [&](const char* key) { return report.at(key).get<double>(); };
  const std::string stability = report.at("stability");
  if (stability == "undecided") {
    fmt::print("A limit cycle in mode {:.0f}, whose stability is undecided\n", value("mode"));
  } else {
    fmt::print("{} limit cycle in mode {:.0f}\n",
               stability == "stable" ? "A stable" : "An unstable", value("mode"));
  }
  fmt::print("  period           {:.6g} d\n", value("period_days"));
  fmt::print("  full amplitude   {:.3g} mag, {:.3g} km/s\n", value("amplitude_mag"),
             value("amplitude_kms"));
  print_bands(report.at("bands"));
  std::string multipliers;
  for (const Json& one : report.at("multipliers")) {
    if (one.at("mode").is_null()) continue;
    multipliers += fmt::format("{}{:.4f} (mode {})", multipliers.empty() ? "" : ", ",
                               one.at("modulus").get<double>(), one.at("mode").get<int>());
  }
  fmt::print("  Floquet moduli   {}\n", multipliers);
  if (!report.contains("derivatives")) return;
  fmt::print("Derivatives by the logarithm of   period, d   light, mag   velocity, km/s\n");
  for (const auto& slopes : report.at("derivatives").items()) {
    const auto slope = [&](const char* key) { return slopes.value().at(key).get<double>(); };
    fmt::print("  {:30} {:+10.4g} {:+12.3g} {:+16.3g}\n", slopes.key(), slope("period_days"),
               slope("amplitude_mag"), slope("amplitude_kms"));
  }
}

}  // namespace twocol::command
