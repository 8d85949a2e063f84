#include "pulsation/adiabatic_modes.hpp"

#include <algorithm>

#include "numerics/error.hpp"
#include "physics/gas_with_radiation.hpp"
#include "scheme/shells.hpp"

namespace twocol {
namespace {

/// The faces as masses on springs (Castor 1971, ApJ 166, 109), with swept volumes y as unknowns:
/// stiffness[i+1] (y[i+1] - y[i]) = stiffness[i] (y[i] - y[i-1]) - (w^2 + 4 g/r) inertia[i] y[i].
struct Chain {
  std::vector<double> stiffness;  // Gamma1 P / V of each cell
  std::vector<double> inertia;    // mass over area squared
  std::vector<double> gravity;    // 4 g / r

  /// Integrates from the rigid base, and returns how many modes lie below this squared frequency.
  int shoot(double squared, std::vector<double>& y) const {
    y.assign(inertia.size(), 0);
    int nodes = 0;
    double tension = 1;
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
  Chain chain{{0}, face_masses(state), {0}};
  for (int i = 1; i < terms.zones(); ++i) {
    const double radius = state[i][unknown::radius];
    double modulus = 0;
    for (const Column c : {up, down}) {
      const GasWithRadiation matter = with_radiation(terms.gas(i, c), terms.conditions(i, c));
      modulus += constants.fraction[c] * matter.gamma1 * matter.pressure;
    }
    const double mass = constants.total_mass - state[i][unknown::mass_above];
    chain.stiffness.push_back(modulus / shell_volume(state[i - 1][unknown::radius], radius));
    chain.inertia[i] /= sphere_area(radius) * sphere_area(radius);
    chain.gravity.push_back(4 * constants::gravitation * mass / (radius * radius * radius));
  }

  std::vector<double> y;
  if (chain.shoot(0, y) > 0) throw ConvergenceError("the envelope is dynamically unstable");
  std::vector<AdiabaticMode> modes;
  for (int k = 0; k < count; ++k) {
    double low = 0;
    double high = chain.gravity.back();
    while (chain.shoot(high, y) <= k) high *= 2;
    while (high - low > 1e-14 * high) {
      const double middle = (low + high) / 2;
      (chain.shoot(middle, y) <= k ? low : high) = middle;
    }
    for (std::size_t i = 0; i < y.size(); ++i) y[i] /= sphere_area(state[i][unknown::radius]);
    for (double& value : y) value /= y.back();
    modes.push_back({std::sqrt(high), y});
  }
  return modes;
}

}  // namespace twocol
