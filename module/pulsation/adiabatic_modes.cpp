#include "pulsation/adiabatic_modes.hpp"

#include <algorithm>
#include <optional>

#include "numerics/error.hpp"
#include "physics/gas_with_radiation.hpp"
#include "scheme/shells.hpp"

namespace twocol {
namespace {

/// What lies below the base, where dr / r is taken to go as a power of r.
struct Core {
  double gamma1;
  double steepness;  // V = -dln(P)/dln(r)

  /// That power, from the wave equation with constant coefficients; `frequency` is w^2 r / g.
  [[nodiscard]] double power(double frequency) const {
    const double half = (steepness - 3) / 2;
    const double restoring = steepness * (3 * gamma1 - 4 - frequency) / gamma1;
    return half + std::sqrt(std::max(half * half + restoring, 0.0));
  }
};

/// The faces as masses on springs (Castor 1971, ApJ 166, 109), with swept volumes y as unknowns:
/// stiffness[i+1] (y[i+1] - y[i]) = stiffness[i] (y[i] - y[i-1]) - (w^2 + 4 g/r) inertia[i] y[i].
struct Chain {
  std::vector<double> stiffness;  // Gamma1 P / V of each cell
  std::vector<double> inertia;    // mass over area squared
  std::vector<double> gravity;    // 4 g / r

  std::optional<Core> core = {};  // without one the base is rigid

  /// The squared frequency of mode k, whose shape is left in y.
  double solve(int k, std::vector<double>& y) const {
    double low = 0;
    double high = gravity.back();
    while (shoot(high, y) <= k) high *= 2;
    while (high - low > 1e-14 * high && high > 1e-6 * gravity.back()) {
      const double middle = (low + high) / 2;
      (shoot(middle, y) <= k ? low : high) = middle;
    }
    return high;
  }

  /// Integrates from the base, and returns how many modes lie below this squared frequency.
  int shoot(double squared, std::vector<double>& y) const {
    y.assign(inertia.size(), 0);
    int nodes = 0;
    double tension = 1;
    if (core) {
      y[0] = tension / (stiffness[0] * (1 + core->power(4 * squared / gravity[0]) / 3));
      tension -= (squared + gravity[0]) * inertia[0] * y[0];
    }
    for (std::size_t i = 1; i < y.size(); ++i) {
      y[i] = y[i - 1] + tension / stiffness[i];
      if (y[i] * y[i - 1] < 0) ++nodes;
      tension -= (squared + gravity[i]) * inertia[i] * y[i];
    }
    return nodes + (tension * y.back() < 0 ? 1 : 0);  // a free surface has no tension
  }
};

}  // namespace

std::vector<double> face_masses(const State& state) {
  std::vector<double> masses(state.size());
  for (std::size_t i = 1; i < state.size(); ++i) {
    const double half = (state[i - 1][unknown::mass_above] - state[i][unknown::mass_above]) / 2;
    masses[i - 1] += half;
    masses[i] += half;
  }
  return masses;
}

std::vector<AdiabaticMode> adiabatic_modes(const Assembler& terms, const Coefficients& constants,
                                           const State& state, int count) {
  Chain chain{{}, face_masses(state), {}};
  for (int i = 0; i < terms.zones(); ++i) {
    const double radius = state[i][unknown::radius];
    double modulus = 0;
    for (const Column c : {up, down}) {
      const GasWithRadiation matter = with_radiation(terms.gas(i, c), terms.conditions(i, c));
      modulus += constants.fraction[c] * matter.gamma1 * matter.pressure;
    }
    const double mass = constants.total_mass - state[i][unknown::mass_above];
    const double inner = i > 0 ? state[i - 1][unknown::radius] : 0;
    chain.stiffness.push_back(modulus / shell_volume(inner, radius));
    chain.inertia[i] /= sphere_area(radius) * sphere_area(radius);
    chain.gravity.push_back(4 * constants::gravitation * mass / (radius * radius * radius));
  }

  std::vector<double> y;
  if (chain.shoot(0, y) > 0) throw ConvergenceError("the envelope is dynamically unstable");
  Chain on_core = chain;
  const GasWithRadiation deepest = with_radiation(terms.gas(0, up), terms.conditions(0, up));
  const double base = state[0][unknown::radius];
  on_core.core = {deepest.gamma1, terms.conditions(0, up).density * chain.gravity[0] / 4 * base *
                                      base / deepest.pressure};
  std::vector<AdiabaticMode> modes;
  for (int k = 0; k < count; ++k) {
    const double softer = on_core.solve(k, y);
    const double squared = chain.solve(k, y);
    for (std::size_t i = 0; i < y.size(); ++i) y[i] /= sphere_area(state[i][unknown::radius]);
    for (double& value : y) value /= y.back();
    modes.push_back(
        {std::sqrt(squared), y, std::sqrt(squared / std::max(softer, squared / 100)) - 1});
  }
  return modes;
}

}  // namespace twocol
