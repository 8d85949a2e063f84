#include "solver/settling.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "numerics/error.hpp"
#include "physics/gas_with_radiation.hpp"
#include "scheme/shells.hpp"
#include "solver/history.hpp"
#include "solver/knob.hpp"

namespace twocol {
namespace {

constexpr double hot = 1e5;  // K; see lagrangian_faces()

/// How far the updraft's gradient exceeds the adiabatic one at a face, by Schwarzschild's
/// criterion.
double superadiabaticity(const Assembler& assembler, int face) {
  const auto matter = [&](int zone) {
    return with_radiation(assembler.gas(zone, up), assembler.conditions(zone, up));
  };
  const GasWithRadiation inner = matter(face);
  const GasWithRadiation outer = matter(face + 1);
  const double excess = (inner.entropy - outer.entropy) / inner.heat_capacity;
  const double scale_heights = std::abs(std::log(inner.pressure / outer.pressure));
  return excess <= 0 ? 0 : excess / std::max(excess, scale_heights);
}

/// The stirring force on each face, positive for the proper sense of rotation.
std::vector<double> stirring_force(const Assembler& assembler, const Coefficients& constants,
                                   const State& state, double acceleration) {
  std::vector<double> force(state.size());
  for (int i = 1; i + 1 < static_cast<int>(state.size()); ++i) {
    force[i] = acceleration * superadiabaticity(assembler, i) * cell_mass(constants, state, i);
  }
  return force;
}

/// The Kelvin-Helmholtz time of the envelope.
double thermal_time(const Assembler& assembler, const Coefficients& constants, const State& state) {
  double energy = 0;
  for (int i = 1; i < static_cast<int>(state.size()); ++i) {
    energy += assembler.gas(i, up).energy.value * cell_mass(constants, state, i);
  }
  return energy / constants.base.luminosity;
}

}  // namespace

int lagrangian_faces(const State& state, double temperature) {
  int face = 0;
  while (face + 2 < static_cast<int>(state.size()) &&
         state[face + 1][unknown::temperature] > temperature) {
    ++face;
  }
  return face;
}

void settle(Effort& effort, Problem problem, const Star& star, State& state,
            const SettlingSettings& settings) {
  Newton& newton = effort.newton;
  const Coefficients& constants = problem.constants;
  problem.constants.grid.lagrangian_faces = lagrangian_faces(state, KNOB("TL", hot));
  problem.constants.grid.delay *= KNOB("TAU", 1);

  History history;
  history.restart(newton.assembler(), problem, state);
  const double long_enough =
      std::max(KNOB("KH", 1) * thermal_time(newton.assembler(), constants, state),
               100 * star.dynamical_time);
  const double acceleration = settings.stirring * star.gravity * KNOB("SEED", 1);
  std::vector<double> force = stirring_force(newton.assembler(), constants, state, acceleration);

  TimeDerivative time;
  State trial;
  double step = settings.first_step * star.dynamical_time;
  double age = 0;
  int orientation = 0;
  std::string trouble = "the flow keeps changing";
  for (int attempt = 0; history.last_step < long_enough; ++attempt) {
    if (attempt == settings.max_steps || step < 1e-7 * star.dynamical_time) {
      throw ConvergenceError(fmt::format(
          "the envelope does not settle on {} points: after {:.3g} s, with steps of {:.3g} s, {}",
          state.size(), age, step, trouble));
    }
    history.backward_euler(step, time);
    for (std::size_t i = 0; i < state.size(); ++i) {
      time.reference[i][conserved::momentum + up] += step * force[i] * constants.fraction[down];
      time.reference[i][conserved::momentum + down] -= step * force[i] * constants.fraction[up];
    }
    trial = state;
    history.extrapolate(constants, std::min(step, history.last_step), trial);
    const NewtonResult result =
        newton.solve(problem, time, trial, {KNOB("TOL", 1e-2), int(KNOB("MAXIT", 8))});

    // A step longer than a disturbance's growth time would reverse it, and the determinant's sign.
    if (result && orientation == 0) orientation = newton.solver().determinant_sign();
    if (!result || (KNOB("DET", 1) && newton.solver().determinant_sign() != orientation)) {
      trouble = result ? "the flow is unstable" : result.diagnosis(state);
      if (KNOB("V", 0)) fmt::print("    fail {:.3g} {}\n", step, trouble);
      step *= KNOB("CUT", 0.3);
      continue;
    }

    history.record(newton.assembler(), problem, time, step, state, trial);
    state.swap(trial);
    age += step;
    force = stirring_force(newton.assembler(), constants, state, acceleration);
    effort.count_step("settling", problem, state, age, step);

    const Largest change = largest_change(constants, state, history.last_change);
    if (KNOB("V", 0))
      fmt::print("    it {} change {:.2g} {} {}\n", result.iterations, change.size,
                 unknown_name(change.name), describe_place(state, change.zone));
    const double by_effort = result.iterations <= 2   ? KNOB("G2", 2)
                             : result.iterations <= 3 ? 2
                             : result.iterations <= 5 ? 1.3
                                                      : 0.8;
    step *= std::max(0.5, KNOB("CH", 0.5) / std::max(change.size, KNOB("CH", 0.5) / by_effort));
  }
}

}  // namespace twocol
