#include "analysis/cycle_warnings.hpp"

#include <fmt/core.h>

#include <cmath>

namespace twocol {
namespace {

std::string undecided_cycle(const Answer& answer) {
  if (!answer.has("orbit_period") || answer.scalar("orbit_stability") != 0) return "";
  const auto k = static_cast<std::size_t>(answer.scalar("orbit_deciding_multiplier"));
  const double size =
      std::hypot(answer.values("multiplier_real")[k], answer.values("multiplier_imag")[k]);
  const double margin = answer.values("multiplier_margin")[k];
  const double mode = answer.values("multiplier_mode")[k];
  return fmt::format(
      "the cycle's stability is undecided: {} has a modulus of {:.4f} +- {:.4f}{}; follow the "
      "cycle with 'pulsate' to see",
      mode < 0 ? "a multiplier" : fmt::format("the multiplier of mode {:.0f}", mode), size, margin,
      size - margin > 1
          ? ", but one of its kind comes and goes with the grid, and spoils any derivatives"
          : "");
}

/// A negative multiplier comes from a resonance, which makes it sensitive to the grid.
std::string near_doubling(const Answer& answer) {
  if (!answer.has("multiplier_real")) return "";
  const double by_grid = 0.012 + 500 / std::pow(answer.model.points(), 2);
  const std::vector<double>& real = answer.values("multiplier_real");
  for (std::size_t k = 0; k < real.size(); ++k) {
    if (answer.values("multiplier_imag")[k] != 0 || std::abs(real[k] + 1) > by_grid) continue;
    return fmt::format(
        "a multiplier of {:.3f} is so close to -1 that other points or steps may decide otherwise "
        "whether the periods alternate",
        real[k]);
  }
  return "";
}

std::string unstable_cycle(const Answer& answer) {
  if (!answer.has("orbit_period") || answer.scalar("orbit_is_stable") != 0) return "";
  const double rival = answer.scalar("orbit_rival_mode");
  std::string fate = "a disturbance of the convection or the atmosphere would grow";
  if (answer.scalar("orbit_doubles") != 0) {
    fate = "the star would have only a doubled one, which 'pulsate' shows";
  } else if (rival == answer.scalar("kicked_mode")) {
    fate = "a smaller pulsation would die away, and a larger one grow";
  } else if (rival >= 0) {
    fate = fmt::format("mode {:.0f} would grow, and join or replace it", rival);
  }
  return fmt::format("the cycle {} unstable: {}",
                     answer.scalar("orbit_stability") < 0 ? "is" : "may be", fate);
}

std::string irregular_cycle(const Answer& answer) {
  if (!answer.has("orbit_period")) return "";
  const double error = answer.has("orbit_error") ? answer.scalar("orbit_error") : 0;
  if (error < 0.01 && answer.scalar("orbit_mismatch") < 0.02) return "";
  return fmt::format(
      "the outer layers never quite repeat, so the curves vary by about {:.2g} % from one period "
      "to the next, and any derivatives are unsure",
      100 * std::max(error, answer.scalar("orbit_mismatch")));
}

/// The kinds of cycle whose amplitude was found to be 10 % or more off that on a finer grid.
std::string coarse_cycle(const Answer& answer) {
  const int points = answer.model.points();
  if (!answer.has("orbit_period") || points >= 300) return "";
  const double range = answer.values("cycle_light_amplitude").back();
  const bool is_weak = range < 0.2;
  if (is_weak || answer.scalar("orbit_period") >= 30 * constants::day) {
    return fmt::format("the amplitude of so {} a cycle can be 13 % off on {} points; use 300",
                       is_weak ? "weak" : "long", points);
  }
  if (range < 0.9 || points >= 150) return "";
  return fmt::format(
      "on {} points the amplitude of so strong a cycle can be 16 % too large, and depends on the "
      "first guess; use 150 or more",
      points);
}

}  // namespace

std::span<const Check> cycle_checks() {
  static constexpr Check all[] = {
      {"coarse_cycle", coarse_cycle},       {"undecided_cycle", undecided_cycle},
      {"near_doubling", near_doubling},     {"unstable_cycle", unstable_cycle},
      {"irregular_cycle", irregular_cycle},
  };
  return all;
}

}  // namespace twocol
