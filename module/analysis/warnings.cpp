#include "analysis/warnings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/answer.hpp"
#include "analysis/derivative_check.hpp"
#include "analysis/model_agreement.hpp"
#include "analysis/whole_star_results.hpp"
#include "numerics/error.hpp"
#include "scheme/shells.hpp"
#include "solver/setup/base_choice.hpp"
#include "solver/setup/star.hpp"
#include "solver/setup/static_envelope.hpp"

namespace twocol {
namespace {

std::string not_converged(const Answer& answer) {
  return answer.outcome.converged() ? "" : "this is no solution: " + answer.outcome.diagnosis;
}

std::string extrapolated(double cells, const char* law) {
  return cells > 0 ? fmt::format("{:.0f} cells lie outside the range of the {}", cells, law) : "";
}

std::string gas_extrapolated(const Answer& answer) {
  return extrapolated(answer.scalar("cells_outside_gas_range"), "gas");
}

/// Where convection carries all the flux, as deep in the Sun, the opacity has no effect.
std::string opacity_extrapolated(const Answer& answer) {
  const Problem& problem = answer.model.problem;
  const State& state = answer.model.state;
  const std::vector<double>& radiated = answer.values("radiative_luminosity");
  int cells = 0;
  for (std::size_t i = 1; i < state.size(); ++i) {
    const auto covers = [&](Column c) {
      return problem.microphysics.opacity->covers(problem.conditions_of(state, i, c));
    };
    const bool matters = std::abs(radiated[i]) > 0.02 * problem.constants.base.luminosity;
    if (matters && !(covers(up) && covers(down))) ++cells;
  }
  return extrapolated(cells, "opacity");
}

std::string wrong_derivatives(const Answer& answer) {
  const std::string which = inconsistent_derivative(answer.model);
  if (which.empty()) return "";
  return fmt::format(
      "the derivative of the {} disagrees with its values, so modes and responses are wrong",
      which);
}

/// A fully convective layer is smooth. The fronts of a weaker one need points.
std::string coarse_grid(const Answer& answer) {
  const double peak = answer.scalar("peak_convective_flux");
  if (answer.model.points() >= 100 || !answer.outcome.converged() || peak < 0.01 || peak > 0.99)
    return "";
  return fmt::format("on {} points the convective flux may be off by a third; use 150 or more",
                     answer.model.points());
}

const char* way_to_deepen(const Answer& answer) {
  if (answer.coupled.coupling.base) return "match deeper";
  const Parameters& star = answer.parameters;
  const double base = answer.scalar("radius");
  const HostStructure* host = answer.coupled.link.host.get();
  if (host == nullptr) {
    const bool is_as_asked = base < 1.01 * star.base_fraction * Star(star).radius ||
                             answer.scalar("temperature") > 0.5 * star.base_temperature;
    if (is_as_asked) return "lower base_fraction, raise base_temperature";
  } else {
    const auto face =
        std::ranges::lower_bound(host->radius, 0.999999 * base) - host->radius.begin();
    if (face == 0) return "the model ends there, so give one that reaches deeper";
    if (host->mass[face - 1] > least_core_fraction * host->total_mass)
      return "lower base_fraction, raise base_temperature";
  }
  return "a fifth of the mass must lie below the base, so it can go no deeper";
}

/// Gas cannot cross a closed base, so a flow that comes close to it is turned back by the wall.
std::string convection_at_closed_base(const Answer& answer) {
  const double bottom = answer.scalar("overshoot_bottom");
  const double base = answer.scalar("radius");
  if (answer.parameters.open_base || !answer.outcome.converged() || bottom == 0 ||
      bottom - base >= 0.05 * (answer.scalar("photosphere_radius") - base)) {
    return "";
  }
  return fmt::format(
      "convection reaches the base of the envelope at {:.4g} Rsun, which sets its depth; {}. "
      "The preset 'calibrated' (--preset calibrated) lets it cross",
      base / constants::solar_radius, way_to_deepen(answer));
}

/// The paper's cells carry far less heat than those of real stars, which sets a deep zone's
/// adiabat.
std::string paper_adiabat(const Answer& answer) {
  const Parameters paper;
  if (!answer.envelope.stationary() || answer.parameters.cell_size != paper.cell_size ||
      answer.parameters.updraft_fraction != paper.updraft_fraction ||
      answer.scalar("peak_convective_flux") <= 0.9) {
    return "";
  }
  return "the paper's parameters give a deep convection zone too high an entropy; use the preset "
         "'calibrated' (--preset calibrated)";
}

/// The conditions at the base take the gas there to be opaque, and the columns to be nearly alike.
std::string shallow_base(const Answer& answer) {
  constexpr double least_depth = 20;
  constexpr double greatest_contrast = 0.025;  // which makes T wrong by about 2 %
  constexpr double ionised_helium = 7e4;       // K
  const State& state = answer.model.state;
  const std::vector<double>& opacity = answer.values("opacity");
  const std::vector<double>& density = answer.values("density");
  double depth = 0;
  for (std::size_t i = 1; i < state.size(); ++i) {
    depth += opacity[i - 1] * density[i - 1] * cell_width(state, i);
  }
  if (depth < least_depth) {
    return fmt::format("the base lies at an optical depth of only {:.3g}; put it deeper", depth);
  }
  const double temperature = answer.scalar("temperature");
  const double contrast = std::abs(answer.scalar("temperature_contrast")) / temperature;
  const double flux = std::abs(answer.scalar("base_convective_flux"));
  const bool cuts_zone_short = temperature < ionised_helium && flux > 0.002 && flux < 0.99;
  if (!answer.parameters.open_base || (contrast < greatest_contrast && !cuts_zone_short)) return "";
  return fmt::format(
      "the base lies at {:.3g} K, where convection is not yet adiabatic, so its pressure and "
      "temperature may be off by several per cent; put it deeper",
      temperature);
}

/// The last resort of a relaxation leaves out the layers that it cannot solve.
std::string raised_base(const Answer& answer) try {
  const double temperature = answer.scalar("temperature");
  const HostStructure* host = answer.coupled.link.host.get();
  const bool is_chosen = answer.parameters.chooses_base() && !answer.coupled.coupling.base &&
                         !answer.coupled.coupling.profile &&
                         (host == nullptr || host->radius.front() < 0.9 * answer.scalar("radius"));
  if (!is_chosen || temperature > 2 * adiabatic_temperature ||
      answer.scalar("base_convective_flux") > 0.01) {
    return "";
  }
  const BaseChoice wanted = base_choices(answer.parameters, answer.envelope.microphysics()).back();
  if (wanted.is_deep || wanted.temperature < 2 * temperature) return "";
  return fmt::format(
      "no envelope was found that reaches below {:.3g} K, so any convection further in is left out",
      temperature);
} catch (const InputError&) {  // the star has no static envelope to compare with
  return "";
}

std::string flux_error(const Answer& answer) {
  const double error = answer.scalar("max_flux_error");
  if (!answer.envelope.stationary() || error < 0.01) return "";
  return fmt::format(
      "the luminosity departs from that of the base by up to {:.3g} %{}", 100 * error,
      answer.parameters.paper_advection ? ", because the paper's advection does not conserve energy"
                                        : "");
}

std::string stability_undecided(const Answer& answer) {
  if (!answer.outcome.stability_undecided) return "";
  return "a growing disturbance could not be ruled out, so a star might not stay in this state; "
         "advance it to see";
}

std::string branch_jump(const Answer& answer) {
  if (!answer.outcome.jumped) return "";
  return fmt::format(
      "the stationary solutions of the last state ended or became unstable, and this one, of "
      "{:.0f} K, lies on another branch: the answer has jumped, and its derivatives do not show "
      "that",
      answer.scalar("teff"));
}

/// The heat that holds twocol to the host's structure should be a small part of the luminosity.
std::string profile_mismatch(const Answer& answer) {
  const HostStructure* host = answer.coupled.coupling.profile.get();
  if (host == nullptr) return "";
  const double surface = answer.scalar("surface_luminosity") / host->surface_luminosity;
  double brightest = host->surface_luminosity;
  for (const double luminosity : host->luminosity) brightest = std::max(brightest, luminosity);
  const double peak = std::ranges::max(answer.values("convective_luminosity")) / brightest;
  if (std::abs(surface - 1) < 0.3 && peak < 1.5) return "";
  return fmt::format(
      "the host's structure does not suit the flow, which makes the surface {:.3g} times as bright "
      "as the host's, and convects up to {:.3g} times its luminosity; do not use these fluxes",
      surface, peak);
}

std::string departs_from_model(const Answer& answer) {
  if (!answer.envelope.stationary() || !answer.has("model_mass_ratio")) return "";
  if (answer.has("seam_radius")) return "";  // such modes are those of the model's own interior
  const double mass = answer.scalar("model_mass_ratio");
  const double density = answer.scalar("model_density_ratio");
  // Another opacity changes both alike, by tens of per cent, and leaves the periods as they were.
  if (std::abs(std::log(mass)) < 0.5 && std::abs(std::log(density / mass)) < 0.25) return "";
  return fmt::format(
      "the envelope has {:.3g} times the loaded model's mass above the base, and {:.3g} times its "
      "density near 0.8 R, so it is not that model's structure and has other periods",
      mass, density);
}

std::string rotating_model(const Answer& answer) {
  const HostStructure* host = loaded_model(answer.coupled);
  if (host == nullptr || host->notes.spin < 0.02) return "";
  return fmt::format(
      "the model rotates, which lowers its gravity at the equator by {:.2g} %; twocol ignores that",
      100 * host->notes.spin);
}

/// A loaded model's layers above 100,000 K, which hold too little heat for most stars' evolution to
/// show in them.
struct OuterLayers {
  explicit OuterLayers(const HostStructure& host)
      : surface_luminosity(host.surface_luminosity), deep_luminosity(host.surface_luminosity) {
    for (std::size_t i = host.radius.size(); i-- > 0 && host.temperature[i] < 1e5;) {
      speed = std::max(speed, std::abs(host.velocity[i]));
      deep_luminosity = host.luminosity[i];
    }
  }

  [[nodiscard]] bool is_unbalanced() const {
    return std::abs(surface_luminosity / deep_luminosity - 1) >= 0.02;
  }

  /// Even at its turning point some layer of a pulsating star moves far faster than evolution does.
  [[nodiscard]] bool pulsates(double sound_speed) const {
    return speed >= (is_unbalanced() ? 0.01 : 0.2) * sound_speed;
  }

  [[nodiscard]] std::string luminosities() const {
    return fmt::format("its surface has {:.4g} Lsun where its deeper layers have {:.4g}",
                       surface_luminosity / constants::solar_luminosity,
                       deep_luminosity / constants::solar_luminosity);
  }

  double speed = 0;  // the greatest
  double surface_luminosity;
  double deep_luminosity;
};

std::string pulsating_model(const Answer& answer) {
  const HostStructure* host = loaded_model(answer.coupled);
  if (host == nullptr || !answer.envelope.stationary()) return "";
  const OuterLayers layers(*host);
  if (!layers.pulsates(Star(answer.parameters).sound_speed)) return "";
  return fmt::format(
      "the model moves at up to {:.3g} km/s, and {}: L and Teff are those of a moment, so give the "
      "mean star's",
      layers.speed / 1e5, layers.luminosities());
}

std::string unbalanced_model(const Answer& answer) {
  const HostStructure* host = loaded_model(answer.coupled);
  if (host == nullptr || !answer.envelope.stationary()) return "";
  const OuterLayers layers(*host);
  if (!layers.is_unbalanced() || layers.pulsates(Star(answer.parameters).sound_speed)) return "";
  return fmt::format(
      "the model is out of thermal balance: {}. twocol's envelope has the surface's luminosity "
      "throughout",
      layers.luminosities());
}

std::string inferred_teff(const Answer& answer) {
  const HostStructure* host = loaded_model(answer.coupled);
  if (host == nullptr || !host->notes.teff_is_inferred) return "";
  return fmt::format(
      "the file gives neither L nor Teff; {:.0f} K is what an Eddington atmosphere with its top "
      "temperature would have",
      answer.parameters.teff);
}

constexpr Check checks[] = {
    {"not_converged", not_converged},
    {"gas_extrapolated", gas_extrapolated},
    {"opacity_extrapolated", opacity_extrapolated},
    {"wrong_derivatives", wrong_derivatives},
    {"coarse_grid", coarse_grid},
    {"convection_at_closed_base", convection_at_closed_base},
    {"paper_adiabat", paper_adiabat},
    {"shallow_base", shallow_base},
    {"raised_base", raised_base},
    {"flux_error", flux_error},
    {"stability_undecided", stability_undecided},
    {"branch_jump", branch_jump},
    {"profile_mismatch", profile_mismatch},
    {"departs_from_model", departs_from_model},
    {"rotating_model", rotating_model},
    {"pulsating_model", pulsating_model},
    {"unbalanced_model", unbalanced_model},
    {"inferred_teff", inferred_teff},
};

}  // namespace

std::vector<Warning> find_warnings(const CoupledEnvelope& coupled, const Outcome& outcome,
                                   const Results& results) {
  const Answer answer{coupled, outcome, results};
  std::vector<Warning> found;
  for (const auto list : {std::span<const Check>(checks), pulsation_checks()}) {
    for (const Check& check : list) {
      std::string text = check.text(answer);
      if (!text.empty()) found.push_back({check.name, std::move(text)});
    }
  }
  add_warnings(found, seam_warnings(results));
  return found;
}

}  // namespace twocol
