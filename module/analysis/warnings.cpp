#include "analysis/warnings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "scheme/shells.hpp"

namespace twocol {
namespace {

struct Answer {
  const CoupledEnvelope& coupled;
  const Outcome& outcome;
  const Results& results;
  const Envelope& envelope = coupled.envelope;
  const Parameters& parameters = envelope.parameters();
  const Model& model = envelope.model();

  [[nodiscard]] const std::vector<double>& values(const char* name) const {
    return find_result(results, name).values;
  }
  [[nodiscard]] double scalar(const char* name) const { return values(name).front(); }
};

// Each of these returns its text, which is empty if all is well.

std::string not_converged(const Answer& answer) {
  return answer.outcome.converged ? "" : "this is no solution: " + answer.outcome.diagnosis;
}

std::string extrapolated(double cells, const char* law) {
  return cells > 0 ? fmt::format("{:.0f} cells lie outside the range of the {}", cells, law) : "";
}

std::string gas_extrapolated(const Answer& answer) {
  return extrapolated(answer.scalar("cells_outside_gas_range"), "gas");
}

/// Where convection carries all the flux, as deep in the Sun, the opacity has no effect.
std::string opacity_extrapolated(const Answer& answer) {
  const auto& [problem, state] = answer.model;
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

/// Gas cannot cross a closed base, so a flow that comes close to it is turned back by the wall.
std::string convection_at_closed_base(const Answer& answer) {
  const double bottom = answer.scalar("overshoot_bottom");
  const double base = answer.scalar("radius");
  if (answer.parameters.open_base || !answer.outcome.converged || bottom == 0 ||
      bottom - base >= 0.05 * (answer.scalar("photosphere_radius") - base)) {
    return "";
  }
  return fmt::format(
      "convection reaches the base of the envelope at {:.4g} Rsun, which sets its depth; {}, or "
      "let "
      "it cross with the preset 'calibrated' (--preset calibrated)",
      base / constants::solar_radius,
      answer.coupled.coupling.base ? "match deeper"
                                   : "lower base_fraction, raise base_temperature");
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

std::string flux_error(const Answer& answer) {
  const double error = answer.scalar("max_flux_error");
  if (!answer.envelope.stationary() || error < 0.01) return "";
  return fmt::format(
      "the luminosity departs from that of the base by up to {:.3g} %{}", 100 * error,
      answer.parameters.paper_advection ? ", because the paper's advection does not conserve energy"
                                        : "");
}

std::string branch_jump(const Answer& answer) {
  if (!answer.outcome.jumped) return "";
  return fmt::format(
      "the stationary solutions of the last state ended or became unstable, and this one, of "
      "{:.0f} "
      "K, lies on another branch: the answer has jumped, and its derivatives do not show that",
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

struct Check {
  const char* name;
  std::string (*text)(const Answer&);
};

constexpr Check checks[] = {
    {"not_converged", not_converged},
    {"gas_extrapolated", gas_extrapolated},
    {"opacity_extrapolated", opacity_extrapolated},
    {"convection_at_closed_base", convection_at_closed_base},
    {"paper_adiabat", paper_adiabat},
    {"shallow_base", shallow_base},
    {"flux_error", flux_error},
    {"branch_jump", branch_jump},
    {"profile_mismatch", profile_mismatch},
};

}  // namespace

std::vector<Warning> find_warnings(const CoupledEnvelope& coupled, const Outcome& outcome,
                                   const Results& results) {
  const Answer answer{coupled, outcome, results};
  std::vector<Warning> found;
  for (const Check& check : checks) {
    std::string text = check.text(answer);
    if (!text.empty()) found.push_back({check.name, std::move(text)});
  }
  return found;
}

}  // namespace twocol
