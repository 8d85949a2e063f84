#include "pulsation/cycle/nearby_cycles.hpp"

#include "numerics/error.hpp"
#include "pulsation/cycle/neighbour.hpp"

namespace twocol {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::RowVectorXd;

constexpr double deep_damping = 1e-4;  // layers slower than its inverse in periods stay as at rest
constexpr double linear_accuracy = 1e-5;  // of the linear solutions

/// The star at rest, moved as far as `start` is from `own`, with its shells' masses unchanged.
State displaced(Model rest, const State& own, const State& start) {
  borrow_orbit(rest, Orbit{.rest = own, .cut = start});
  return rest.state;
}

}  // namespace

std::vector<NearbyCycle> nearby_cycles(Pulsator& star, LapResponse& response,
                                       std::span<const Model> rests, double swell) {
  const Tape& tape = star.map().linearised();
  const Model& own = star.rest();
  const Index count = std::ssize(rests) + 1;

  // What the other equations and masses do by themselves.
  std::vector<Variation> equations;
  Oscillator::Changes first{MatrixXd::Zero(star.metric().size(), count), RowVectorXd::Zero(count)};
  const State origin = displaced(own, own.state, tape.states.front());
  for (Model rest : rests) {
    rest.problem.constants.grid.lagrangian_faces = own.problem.constants.grid.lagrangian_faces;
    first.state.col(std::ssize(equations)) =
        vector_between(origin, displaced(rest, own.state, tape.states.front()));
    equations.push_back({std::move(rest.problem)});
  }
  const Oscillator::Changes forced = star.map().derivative(first, equations);
  const MatrixXd mismatches = forced.state - first.state;
  const RowVectorXd to_cut = response.stretches_to_cut(mismatches);
  RowVectorXd swells = -forced.swell - response.swell_by_stretch() * to_cut;
  swells(count - 1) = swell;

  RowVectorXd sizes = response.lengths(response.in_cut(mismatches)).array() + 1e-12;
  sizes(count - 1) = swell * response.lengths(vector_between(own.state, origin))(0);
  const LapResponse::Steps steps =
      response.solve(mismatches, swells, deep_damping, linear_accuracy * sizes);
  if (!steps.is_accurate) throw ConvergenceError("the cycle's derivatives do not converge");
  first.state += star.keeping_masses(steps.start);
  first.stretch = to_cut + steps.stretch;

  std::vector<NearbyCycle> cycles(count, {tape});
  for (Index k = 0; k < count; ++k) {
    cycles[k].growth = steps.growth(k);
    if (k < std::ssize(equations)) cycles[k].tape.problem = equations[k].problem;
    for (double& length : cycles[k].tape.lengths) length *= 1 + first.stretch(k);
  }
  const auto move_states = [&](std::size_t n, std::span<const Tangent::Changes> now) {
    for (Index k = 0; k < count; ++k) {
      const auto change = now[k / strand_count].state.columns().col(k % strand_count);
      apply_change(cycles[k].tape.states[n], as_blocks(change), 1);
    }
  };
  static_cast<void>(star.map().derivative(first, equations, move_states));
  return cycles;
}

}  // namespace twocol
