#include "solver/relaxation/stability.hpp"

#include <algorithm>

#include "numerics/arnoldi.hpp"
#include "numerics/flat.hpp"
#include "scheme/transport.hpp"
#include "solver/newton/orientation.hpp"
#include "solver/setup/relaxation_plan.hpp"
#include "solver/setup/star.hpp"

namespace twocol {
namespace {

constexpr double slowest_growth = 1e-4;  // per dynamical time

/// A slow overshoot ends in a skin that no grid resolves. While the deep grid follows the gas, that
/// end may prefer another place within its cell, which says nothing about the star.
bool moves_end_of_overshoot(const Problem& problem, const State& state, const BlockVector& shape) {
  constexpr int reach = 4;  // faces
  const int zone = largest_change(problem.constants, state, shape).zone;
  const auto slip = [&](int face) {
    const Block& there = state[std::clamp<std::ptrdiff_t>(face, 0, std::ssize(state) - 1)];
    return there[unknown::velocity + up] - there[unknown::velocity + down];
  };
  return state[zone][unknown::temperature] > 1e5 &&
         slip(zone + reach) > 1e-3 * problem.constants.typical_speed &&
         std::abs(slip(zone - reach)) < 0.1 * slip(zone + reach);
}

/// A backward Euler step of length 1/s multiplies a mode of growth rate g by s / (s - g), so the
/// modes with g between s/5 and 5s stand out from all that decay. Arnoldi's method finds them.
Disturbance growth_near(double s, const BlockSolver& step, const BlockMatrix& inertia,
                        const Eigen::VectorXd& scales, int vectors, const auto& is_spurious) {
  BlockVector work(inertia.blocks());
  const auto advance = [&](const Eigen::VectorXd& x) -> Eigen::VectorXd {
    flat(work) = s * x;
    work = inertia * work;
    step.solve(work);
    return flat(work);
  };
  for (int i = 0; i < inertia.blocks(); ++i) {
    work[i][unknown::velocity + down] = 1 + 0.5 * std::sin(0.1 * i);
  }
  const Eigen::VectorXd push = flat(work);
  const Arnoldi<double> arnoldi(advance, push, scales.cwiseInverse().cwiseAbs2(), vectors);

  Disturbance fastest;
  for (const RitzPair& pair : arnoldi.pairs()) {
    const std::complex<double> gain = pair.value;
    if (std::abs(gain - 0.5) <= 0.6) continue;
    if (!(pair.residual < 1e-3)) {
      // Within its error, it might be one that does not oscillate.
      if (!(std::abs(gain.imag()) > pair.residual)) fastest.undecided = true;
      continue;
    }
    if (std::abs(gain.imag()) > 1e-8 * std::abs(gain)) continue;
    const double rate = s * (1 - 1 / gain.real());
    if (rate <= fastest.growth_rate) continue;
    flat(work) = arnoldi.vector(pair).real();
    if (!is_spurious(work)) fastest = {rate, work};
  }
  return fastest;
}

}  // namespace

Disturbance fastest_disturbance(Newton& newton, const Parameters& star, const Model& model,
                                int vectors) {
  const Problem problem = moving_problem(star, model);
  const State& state = model.state;
  const double dynamical_time = Star(star).dynamical_time;
  const auto is_spurious = [&, plan = RelaxationPlan(star)](const BlockVector& shape) {
    return plan.tolerates_hopping && moves_end_of_overshoot(problem, state, shape);
  };
  const BlockMatrix inertia =
      newton.assembler().inertia(problem, state, 1 / dynamical_time).pruned();
  BlockVector scales;
  unknown_scales(problem.constants, state, scales);
  for (Block& zone : scales) {  // a thin cell is no measure of a mode
    zone[unknown::radius] = problem.constants.typical_speed * dynamical_time;
    zone[unknown::mass_above] = problem.constants.base.mass_above;
  }

  const auto near = [&](double s) -> Disturbance {
    if (!newton.factorise_euler(problem, s, state)) return {s, BlockVector(state.size())};
    for (int size = vectors;; size *= 2) {
      Disturbance found = growth_near(s, newton.solver(), inertia, flat(scales), size, is_spurious);
      if (found.growth_rate > 0 || !found.undecided || size > 2 * vectors) return found;
    }
  };
  bool undecided = false;
  for (int power = 4; power >= 0; --power) {
    Disturbance found = near(5 * slowest_growth * std::pow(20, power) / dynamical_time);
    if (found.growth_rate > 0) {
      // Far from the shift, rounding and a passing amplification can both pose as a mode.
      const Disturbance again = near(1.1 * found.growth_rate);
      if (again.growth_rate > 0.8 * found.growth_rate) return found;
      found.undecided = again.undecided;
    }
    undecided = undecided || found.undecided;
  }
  return {0, {}, undecided};
}

bool has_lost_stability(Newton& newton, const Parameters& star, const Model& model) {
  const Problem problem = moving_problem(star, model);
  const State& state = model.state;
  const double dynamical_time = Star(star).dynamical_time;
  const int of_long_steps = orientation_at(newton, problem, state, slowest_growth / dynamical_time);
  return of_long_steps *
             orientation_at(newton, problem, state, 1 / (slowest_growth * dynamical_time)) <=
         0;
}

std::optional<int> reversed_face(Assembler& assembler, const Parameters& star, const Model& model) {
  const auto& [problem, state] = model;
  assembler.evaluate(problem, {}, state);
  const Coefficients& constants = problem.constants;
  const double notable = std::max(0.02 * peak_convective_flux(assembler, constants),
                                  RelaxationPlan(star).faintest_flux);
  for (int face = 0; face < assembler.zones(); ++face) {
    const double slip = state[face][unknown::velocity + up] - state[face][unknown::velocity + down];
    const double flux = transport(assembler, constants, face).convective();
    // The zone of the iron bump is deeper than a cell is wide, and may hold rolls of both senses.
    const bool is_deep = state[face][unknown::temperature] > 1e5;
    if (!is_deep && slip < 0 && flux > notable * constants.base.luminosity) return face;
  }
  return std::nullopt;
}

}  // namespace twocol
