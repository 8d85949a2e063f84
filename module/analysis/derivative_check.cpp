#include "analysis/derivative_check.hpp"

#include <cmath>
#include <vector>

#include "numerics/error.hpp"

namespace twocol {
namespace {

constexpr int cells_probed = 12;
constexpr double probe_step = 1e-3;  // of the logarithms

/// Each cell itself, then denser and thinner, then hotter and cooler.
std::vector<Conditions> probes(const Model& model) {
  const double up_factor = std::exp(probe_step);
  std::vector<Conditions> all;
  for (int k = 0; k < cells_probed; ++k) {
    const Conditions cell = model.problem.conditions_of(
        model.state, (2 * k + 1) * model.points() / (2 * cells_probed), up);
    all.push_back(cell);
    for (const double factor : {up_factor, 1 / up_factor}) {
      all.push_back(conditions(factor * cell.density, cell.temperature, cell.composition));
    }
    for (const double factor : {up_factor, 1 / up_factor}) {
      all.push_back(conditions(cell.density, factor * cell.temperature, cell.composition));
    }
  }
  return all;
}

template <class State>
std::string inconsistency(const std::vector<State>& states, Response State::*quantity,
                          const std::string& name) {
  for (const bool by_temperature : {false, true}) {
    int wrong = 0;
    for (std::size_t k = 0; k < states.size(); k += 5) {
      const Response& own = states[k].*quantity;
      const std::size_t more = k + (by_temperature ? 3 : 1);
      const double found =
          std::log((states[more].*quantity).value / (states[more + 1].*quantity).value) /
          (2 * probe_step);
      const double given = (by_temperature ? own.d_ln_temperature : own.d_ln_density) / own.value;
      if (std::abs(given - found) > 0.05 + 0.1 * std::abs(found)) ++wrong;
    }
    if (3 * wrong >= cells_probed)
      return name + (by_temperature ? " by temperature" : " by density");
  }
  return "";
}

}  // namespace

std::string inconsistent_derivative(const Model& model) try {
  const std::vector<Conditions> cells = probes(model);
  std::vector<GasState> gas(cells.size());
  std::vector<OpacityState> opacity(cells.size());
  model.problem.microphysics.gas->evaluate(cells, gas);
  model.problem.microphysics.opacity->evaluate(cells, opacity);
  for (const std::string& found : {inconsistency(gas, &GasState::pressure, "pressure"),
                                   inconsistency(gas, &GasState::energy, "energy"),
                                   inconsistency(opacity, &OpacityState::rosseland, "opacity")}) {
    if (!found.empty()) return found;
  }
  return "";
} catch (const OutOfRangeError&) {
  return "";  // the state lies at the very edge of the host's tables
}

}  // namespace twocol
