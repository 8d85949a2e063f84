// The reasons not to trust a mode or a run.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "analysis/cycle_warnings.hpp"
#include "analysis/sky_warnings.hpp"
#include "numerics/error.hpp"
#include "pulsation/adiabatic_modes.hpp"
#include "pulsation/cycle/limit_cycle.hpp"
#include "pulsation/held_grid.hpp"
#include "solver/setup/star.hpp"
#include "solver/setup/static_envelope.hpp"

namespace twocol {
namespace {

/// The first mode for which `is_doubtful` holds of this result, or -1.
int first_mode(const Answer& answer, const char* name, bool (*is_doubtful)(double)) {
  if (!answer.has(name)) return -1;
  const std::vector<double>& values = answer.values(name);
  const auto found = std::ranges::find_if(values, is_doubtful);
  return found == values.end() ? -1 : static_cast<int>(found - values.begin());
}

/// What holds the base where it is. It lies at the first of several limits, which a relaxation
/// finds in its first guess, so the temperature there is only roughly the limit's.
std::string what_holds_base(const Answer& answer) {
  const Parameters& star = answer.parameters;
  if (answer.coupled.coupling.base) return "match deeper";
  const double radius = answer.scalar("radius");
  const HostStructure* host = answer.coupled.link.host.get();
  if (host != nullptr && std::abs(radius / host->radius.front() - 1) < 1e-4) {
    return "the model ends there, so give one that reaches deeper";
  }
  const double core = answer.scalar("enclosed_mass") / star.mass;
  if (core < 1.1 * least_core_fraction) {
    return fmt::format("only {:.0f} % of the mass lies below it, so it can go no deeper",
                       100 * core);
  }
  const double heat = answer.scalar("temperature") / star.base_temperature;
  const std::string hotter =
      fmt::format("raise base_temperature (--base-temperature) from {:g} K", star.base_temperature);
  if (radius < 1.1 * star.base_fraction * Star(star).radius) {
    return fmt::format(
        "lower base_fraction (--base-fraction) from {:g}{}{}", star.base_fraction,
        heat > 0.3 ? ", and " + hotter : "",
        has_held_grid(answer.envelope) ? ", and relax anew with choose_base set after that" : "");
  }
  if (star.chooses_base() && heat < 0.9 && answer.scalar("temperature") > 4e6) {
    return "it stays above the star's convective core";
  }
  return heat > 0.5 ? hotter : "no envelope was found that reaches deeper";
}

/// By how much the base shortens each mode that was found, or the one that is followed.
std::vector<double> base_shifts(const Answer& answer) try {
  if (answer.has("mode_base_shift")) return answer.values("mode_base_shift");
  if (!answer.has("kicked_mode")) return {};
  const auto& [problem, state] = answer.model;
  Assembler terms;
  terms.evaluate(problem, {}, state);
  const int count = static_cast<int>(answer.scalar("kicked_mode")) + 1;
  std::vector<double> shifts(count);
  shifts.back() = adiabatic_modes(terms, problem.constants, state, count).back().base_shift;
  return shifts;
} catch (const ConvergenceError&) {  // a moment of a violent run has no modes
  return {};
}

/// Against whole stars the estimate is a fifth too low, so this stands for 1 %.
std::string rigid_base(const Answer& answer) {
  const std::vector<double> shifts = base_shifts(answer);
  const auto first = std::ranges::find_if(shifts, [](double shift) { return shift > 0.008; });
  if (first == shifts.end()) return "";
  return fmt::format(
      "the rigid base at {:.2f} R makes the period of mode {} too short, by about {:.2g} %; {}",
      answer.scalar("radius") / answer.scalar("photosphere_radius"), first - shifts.begin(),
      100 * *first, what_holds_base(answer));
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
  // The search for a cycle makes up for what exceeds a ninth of the growth. That of release 0.2.0,
  // which gave no error, did not.
  const bool is_solved = answer.has("orbit_error") && answer.scalar("periods_done") == 0;
  if (!answer.has("linear_growth") || is_solved) return "";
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
  if (!answer.has("cycle_period") || answer.has("second_mode")) return "";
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
                       answer.parameters.eddy_conduction > 0
                           ? ""
                           : ", or some eddy_conduction, as in the preset 'calibrated'");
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

/// The amplitude's error goes as the square of the step. A small pulsation has only step_damping.
std::string few_steps(const Answer& answer) {
  const int steps = answer.parameters.steps_per_period;
  if (steps >= enough_steps || !answer.has("cycle_velocity_amplitude")) return "";
  const bool has_shocks = answer.values("cycle_velocity_amplitude").back() >
                          3 * answer.model.problem.constants.typical_speed;
  if (!has_shocks && !answer.has("orbit_period")) return "";
  return fmt::format(
      "with {} steps a period the amplitude can be {:.0f} % off, and the stability another; raise "
      "steps_per_period to 200 or more",
      steps, 7 * std::pow(100.0 / steps, 2));
}

}  // namespace

std::span<const Check> pulsation_checks() {
  static const std::vector<Check> all = [] {
    std::vector<Check> list{
        {"rigid_base", rigid_base},
        {"nonadiabatic_mode", nonadiabatic_mode},
        {"step_damping", step_damping},
        {"few_steps", few_steps},
        {"mode_switch", mode_switch},
        {"uncertain_growth", uncertain_growth},
        {"oscillating_convection", oscillating_convection},
    };
    for (const auto more : {cycle_checks(), sky_checks()}) {
      list.insert(list.end(), more.begin(), more.end());
    }
    return list;
  }();
  return all;
}

}  // namespace twocol
