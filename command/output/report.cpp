#include "output/report.hpp"

#include <fmt/core.h>

#include <array>
#include <cstdio>

namespace twocol::command {
namespace {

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
    {"surface_luminosity", "surface_flux"},
    {"max_updraft_kms", "max_updraft_speed", kilometre},
    {"max_downdraft_kms", "max_downdraft_speed", kilometre},
    {"teff", "teff"},
    {"photosphere_radius_rsun", "photosphere_radius", TWOCOL_SOLAR_RADIUS},
    {"convection_zone_bottom_rsun", "convection_zone_bottom", TWOCOL_SOLAR_RADIUS},
    {"convection_zone_top_rsun", "convection_zone_top", TWOCOL_SOLAR_RADIUS},
    {"overshoot_bottom_rsun", "overshoot_bottom", TWOCOL_SOLAR_RADIUS},
    {"cells", "cells"},
});

}  // namespace

Json relax_report(const Envelope& envelope, const std::optional<std::string>& failure) {
  const bool known = envelope.has_state();
  Json report{{"converged", !failure}, {"diagnosis", failure.value_or("")}};
  for (const Figure& figure : figures) {
    report[figure.key] = known ? Json(envelope.fetch_scalar(figure.result) / figure.unit) : Json();
  }
  for (const char* name :
       {"steps", "newton_iterations", "cells_outside_gas_range", "cells_outside_opacity_range"}) {
    report[name] = known ? static_cast<long>(envelope.fetch_scalar(name)) : 0;
  }
  for (const char* name : {"origin", "gas", "opacity"}) {
    report[name] = known ? Json(envelope.fetch_text(name)) : Json();
  }
  report.update(energy_budget(envelope));
  for (const char* name : {"deep_entropy", "equivalent_alpha"}) {
    const double value = known ? envelope.fetch_scalar(name) : 0;
    report[name] = value != 0 ? Json(value) : Json();
  }
  report["base"] = known ? Json(envelope.fetch_text("base")) : Json();
  report["warnings"] = warnings_report(envelope);
  return report;
}

Json warnings_report(const Envelope& envelope) {
  Json list = Json::array();
  if (!envelope.has_state()) return list;
  for (const auto& [name, text] : envelope.warnings()) {
    list.push_back({{"name", name}, {"text", text}});
  }
  return list;
}

void print_warnings(const Json& warnings) {
  for (const Json& warning : warnings) {
    const std::string name = warning.at("name");
    if (name == "not_converged") continue;
    fmt::print(stderr, "twocol: warning: {} [{}]\n", warning.value("text", ""), name);
  }
}

Json energy_budget(const Envelope& envelope) {
  Json budget;
  for (const char* name : {"total_energy", "energy_received", "energy_radiated", "base_work",
                           "surface_work", "energy_error"}) {
    budget[name] = envelope.has_state() ? Json(envelope.fetch_scalar(name)) : Json();
  }
  return budget;
}

std::string json_text(const Json& json) {
  // File names in the texts need not be UTF-8.
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace twocol::command
