#include "solver/relaxation/settling.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "numerics/error.hpp"
#include "physics/gas_with_radiation.hpp"
#include "scheme/shells.hpp"
#include "solver/newton/orientation.hpp"

namespace twocol {
namespace {

constexpr int most_attempts = 1000;
constexpr double change_per_step = 0.5;  // by largest_change()

}  // namespace

double superadiabaticity(const Assembler& assembler, int face) {
  const Conditions& inner = assembler.conditions(face, up);
  const Conditions& outer = assembler.conditions(face + 1, up);
  const GasWithRadiation below = with_radiation(assembler.gas(face, up), inner);
  const GasWithRadiation above = with_radiation(assembler.gas(face + 1, up), outer);
  const double scale_heights = std::log(below.pressure / above.pressure);
  const double excess = inner.ln_temperature - outer.ln_temperature -
                        (below.nabla_ad + above.nabla_ad) / 2 * scale_heights;
  return excess <= 0 ? 0 : excess / std::max(excess, std::abs(scale_heights));
}

Settler::Settler(Effort& effort, const Parameters& parameters, Model& model, const Manner& manner)
    : effort_(effort),
      star_(parameters),
      plan_(parameters),
      problem_(model.problem),
      state_(model.state),
      step_(manner.first_step),
      stirring_(manner.stirring),
      calming_(manner.calming),
      force_(state_.size()) {
  // Accuracy does not matter here. The grid should follow the overshoot, but not every transient.
  problem_.constants.grid.delay = (plan_.brakes_sound ? 0.002 : 0.06) * star_.dynamical_time;
  problem_.constants.grid.lagrangian_faces =
      lagrangian_faces(state_, std::max(parameters.grid_lagrangian_temperature, 1e5));
  if (plan_.brakes_sound) {
    const double acoustic_rate = star_.sound_speed / star_.scale_height;
    problem_.constants.viscosity.brake = acoustic_rate;
    orientation_ = orientation_at(effort_.newton, problem_, state_, 1e3 * acoustic_rate);
  }
  history_.restart(effort_.newton.assembler(), problem_, state_);
  take_stock();
}

void Settler::take_stock() {
  const Assembler& assembler = effort_.newton.assembler();
  thermal_time_ = 0;
  for (int i = 1; i + 1 < assembler.zones(); ++i) {
    const double mass = cell_mass(problem_.constants, state_, i);
    force_[i] = stirring_ * star_.gravity * superadiabaticity(assembler, i) * mass;
    thermal_time_ += assembler.gas(i, up).energy.value * mass / problem_.constants.base.luminosity;
  }
}

void Settler::reach_step(double length) {
  // The end of a deep overshoot may hop between cells for ever, and keep the steps short.
  const int first_attempt = attempts_;
  const auto has_waited = [&] {
    return plan_.tolerates_hopping && attempts_ > first_attempt + 50 && age_ > 10 * length;
  };
  while (history_.last_step < length && !has_waited()) {
    if (++attempts_ > most_attempts || step_ < 1e-7 * star_.dynamical_time) {
      throw ConvergenceError(fmt::format(
          "the envelope does not settle on {} points: after {:.3g} s, with steps of {:.3g} s, {}",
          state_.size(), age_, step_, trouble_));
    }
    if (!try_step()) step_ *= 0.3;
  }
}

bool Settler::try_step() {
  Newton& newton = effort_.newton;
  const Coefficients& constants = problem_.constants;
  history_.backward_euler(step_, time_);
  problem_.constants.viscosity.deep = calming_ * std::exp(-age_ / star_.dynamical_time);
  for (std::size_t i = 0; i < state_.size(); ++i) {
    time_.reference[i][conserved::momentum + up] += step_ * force_[i] * constants.fraction[down];
    time_.reference[i][conserved::momentum + down] -= step_ * force_[i] * constants.fraction[up];
  }
  trial_ = state_;
  history_.extrapolate(constants, std::min(step_, history_.last_step), trial_);
  const NewtonResult result = newton.solve(problem_, time_, trial_, {1e-2, 8});
  if (!result) {
    trouble_ = result.diagnosis(state_);
    return false;
  }
  if (orientation_ == 0) orientation_ = newton.solver().determinant_sign();
  if (hides_growth(newton, orientation_)) {
    trouble_ = "the flow is unstable";
    return false;
  }

  history_.record(newton.assembler(), problem_, time_, step_, state_, trial_);
  state_.swap(trial_);
  age_ += step_;
  take_stock();
  effort_.count_step("settling", problem_, state_, age_, step_);

  const Largest change = largest_change(constants, state_, history_.last_change);
  const double by_effort = result.iterations <= 3 ? 2 : (result.iterations <= 5 ? 1.3 : 0.8);
  step_ *= std::max(0.5, change_per_step / std::max(change.size, change_per_step / by_effort));
  return true;
}

}  // namespace twocol
