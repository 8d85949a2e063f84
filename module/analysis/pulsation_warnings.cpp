// The reasons not to trust a mode, a run or a limit cycle.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "analysis/answer.hpp"

namespace twocol {
namespace {

/// The first mode for which `is_doubtful` holds of this result, or -1.
int first_mode(const Answer& answer, const char* name, bool (*is_doubtful)(double)) {
  if (!answer.has(name)) return -1;
  const std::vector<double>& values = answer.values(name);
  const auto found = std::ranges::find_if(values, is_doubtful);
  return found == values.end() ? -1 : static_cast<int>(found - values.begin());
}

/// Against whole stars the estimate is a fifth too low, so this stands for 1 %.
std::string rigid_base(const Answer& answer) {
  const int mode =
      first_mode(answer, "mode_base_shift", [](double shift) { return shift > 0.008; });
  if (mode < 0) return "";
  return fmt::format(
      "the rigid base at {:.2f} R makes the period of mode {} too short, by about {:.2g} %; {}",
      answer.scalar("radius") / answer.scalar("photosphere_radius"), mode,
      100 * answer.values("mode_base_shift")[mode],
      answer.parameters.chooses_base() ? "it cannot go deeper than the star's core"
                                       : "the preset 'calibrated' puts it deeper");
}

std::string far_from_adiabatic(const Answer& answer) {
  const int mode = first_mode(answer, "mode_likeness", [](double like) { return like < 0.7; });
  if (mode < 0) return "";
  return fmt::format("mode {} has a likeness of only {:.2f} to the adiabatic mode of that order",
                     mode, answer.values("mode_likeness")[mode]);
}

/// With a growth of 2 pi, the amplitude changes half as fast as the phase.
std::string nonadiabatic_mode(const Answer& answer) {
  const int mode = first_mode(answer, "mode_growth",
                              [](double growth) { return std::abs(growth) > 2 * constants::pi; });
  if (mode < 0) return far_from_adiabatic(answer);
  return fmt::format(
      "mode {} has a growth of {:.3g}, so it hardly oscillates, and may not be the acoustic mode "
      "of that order",
      mode, answer.values("mode_growth")[mode]);
}

/// The time formula takes (2 theta - 1) (omega dt)^4 / 2 of the energy in each step.
std::string step_damping(const Answer& answer) {
  if (!answer.has("linear_growth")) return "";
  const Parameters& parameters = answer.parameters;
  const double damping = (2 * parameters.time_centring - 1) * std::pow(2 * constants::pi, 4) /
                         (2 * std::pow(parameters.steps_per_period, 3));
  const double growth = answer.scalar("linear_growth");
  if (damping < 0.1 * std::abs(growth)) return "";
  return fmt::format(
      "{} steps a period damp the pulsation by about {:.2g} a period, against a linear growth of "
      "{:.2g}; raise steps_per_period",
      parameters.steps_per_period, damping, growth);
}

/// Amplitude moves a period by a few per cent, and the next mode is a fifth or more away.
std::string mode_switch(const Answer& answer) {
  if (!answer.has("cycle_period")) return "";
  const std::vector<double>& periods = answer.values("cycle_period");
  constexpr int recent = 5;
  if (periods.size() < recent) return "";
  const double ratio = std::accumulate(periods.end() - recent, periods.end(), 0.0) / recent /
                       answer.scalar("linear_period");
  if (std::abs(std::log(ratio)) < 0.12) return "";
  return fmt::format(
      "the last cycles take {:.3g} times the period of the kicked mode, so another one has taken "
      "over",
      ratio);
}

std::string uncertain_growth(const Answer& answer) {
  if (!answer.has("mode_growth_error")) return "";
  const std::vector<double>& growth = answer.values("mode_growth");
  const std::vector<double>& errors = answer.values("mode_growth_error");
  for (std::size_t k = 0; k < errors.size(); ++k) {
    if (std::isnan(errors[k])) return "no other grid gave these modes, so their errors are unknown";
    if (errors[k] < std::max(0.01, 0.3 * std::abs(growth[k]))) continue;
    return fmt::format("the growth of mode {} is {:+.2g} +- {:.2g} on this grid; use more points{}",
                       k, growth[k], errors[k],
                       answer.parameters.eddy_conduction > 0 ? "" : ", or the preset 'calibrated'");
  }
  return "";
}

std::string oscillating_convection(const Answer& answer) {
  const char* name = "convective_oscillation_period";
  if (!answer.has(name) || answer.scalar(name) == 0) return "";
  return fmt::format(
      "the stationary convection is itself unstable: an oscillation of {:.3g} d grows by {:.2g} a "
      "period",
      answer.scalar(name) / constants::day, answer.scalar("convective_oscillation_growth"));
}

bool is_close_call(const Answer& answer) {
  const std::vector<double>& real = answer.values("multiplier_real");
  for (std::size_t k = 0; k < real.size(); ++k) {
    const double size = std::hypot(real[k], answer.values("multiplier_imag")[k]);
    if (size - answer.values("multiplier_error")[k] > 1) return false;
  }
  return true;
}

std::string unstable_cycle(const Answer& answer) {
  if (!answer.has("orbit_period") || answer.scalar("orbit_is_stable") != 0) return "";
  const double rival = answer.scalar("orbit_rival_mode");
  std::string fate = "a disturbance of the convection or the atmosphere would grow";
  if (answer.scalar("orbit_doubles") != 0) {
    fate = "the star would have only a doubled one, which 'pulsate' shows";
  } else if (rival >= 0) {
    fate = fmt::format("mode {:.0f} would grow, and join or replace it", rival);
  }
  return fmt::format("the cycle is unstable{}: {}",
                     is_close_call(answer) ? ", though by less than the multiplier's error" : "",
                     fate);
}

std::string irregular_cycle(const Answer& answer) {
  if (!answer.has("orbit_period") || answer.scalar("orbit_mismatch") < 0.02) return "";
  return fmt::format(
      "the outer layers differ by {:.2g} % from one period to the next, so the curves vary a "
      "little",
      100 * answer.scalar("orbit_mismatch"));
}

/// The kinds of cycle whose amplitude on 150 points was found to be 10-13 % off that on 300.
std::string coarse_cycle(const Answer& answer) {
  if (!answer.has("orbit_period") || answer.model.points() >= 300) return "";
  const bool is_weak = answer.values("cycle_light_amplitude").back() < 0.2;
  if (!is_weak && answer.scalar("orbit_period") < 30 * constants::day) return "";
  return fmt::format("the amplitude of so {} a cycle can be 13 % off on {} points; use 300",
                     is_weak ? "weak" : "long", answer.model.points());
}

std::string bands_extrapolated(const Answer& answer) {
  if (!answer.has("samples_outside_bands") || answer.scalar("samples_outside_bands") == 0)
    return "";
  return "the photosphere leaves the range of the bolometric corrections, so the curves in bands "
         "are less sure";
}

}  // namespace

std::span<const Check> pulsation_checks() {
  static constexpr Check all[] = {
      {"rigid_base", rigid_base},
      {"nonadiabatic_mode", nonadiabatic_mode},
      {"step_damping", step_damping},
      {"mode_switch", mode_switch},
      {"uncertain_growth", uncertain_growth},
      {"oscillating_convection", oscillating_convection},
      {"unstable_cycle", unstable_cycle},
      {"irregular_cycle", irregular_cycle},
      {"coarse_cycle", coarse_cycle},
      {"bands_extrapolated", bands_extrapolated},
  };
  return all;
}

}  // namespace twocol
