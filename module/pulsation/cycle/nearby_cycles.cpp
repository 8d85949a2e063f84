#include "pulsation/cycle/nearby_cycles.hpp"

#include "numerics/error.hpp"
#include "pulsation/cycle/neighbour.hpp"
#include "pulsation/cycle/tape_record.hpp"
#include "scheme/shells.hpp"

namespace twocol {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::RowVectorXd;

constexpr double deep_damping = 1e-3;  // layers slower than its inverse in periods stay as at rest
constexpr double linear_accuracy = 3e-5;  // of the linear solutions

/// The star at rest, moved as far as `start` is from `own`, with its shells' masses unchanged.
State displaced(Model rest, const State& own, const State& start) {
  borrow_orbit(rest, Orbit{.rest = own, .cut = start});
  return rest.state;
}

/// Makes the densities of a finite change agree with its masses to first order, as the tangent
/// wants them. What they lack would else pass for heat that each period leaves in the deep.
/// With `varied` constants the same state has other masses, if the columns' shares differ.
Eigen::VectorXd with_linear_masses(const Coefficients& constants, const Coefficients& varied,
                                   const State& state, const Eigen::VectorXd& change) {
  BlockVector rest = as_blocks(change);
  BlockVector loading(rest.size());
  for (std::size_t i = 0; i < rest.size(); ++i) {
    loading[i][unknown::mass_above] = rest[i][unknown::mass_above];
    if (i == 0) continue;
    const double mass = cell_mass(constants, state, i);
    const double wanted = rest[i - 1][unknown::mass_above] - rest[i][unknown::mass_above];
    loading[i][unknown::density + up] = loading[i][unknown::density + down] =
        (wanted - (cell_mass(varied, state, i) - mass)) / mass;
  }
  add_multiple(rest, -1, loading);
  keep_masses(constants, state, rest);
  return flat(rest) + flat(loading);
}

}  // namespace

std::vector<NearbyCycle> nearby_cycles(Pulsator& star, LapResponse& response,
                                       std::span<const Model> rests, double swell) {
  const Tape& tape = star.map().linearised();
  const Model& own = star.rest();
  const Index count = std::ssize(rests) + 1;

  // What the other equations and masses do by themselves.
  std::vector<Problem> equations;
  Oscillator::Changes first{MatrixXd::Zero(star.metric().size(), count), RowVectorXd::Zero(count)};
  const State origin = displaced(own, own.state, tape.start());
  for (Model rest : rests) {
    rest.problem.constants.grid.lagrangian_faces = own.problem.constants.grid.lagrangian_faces;
    first.state.col(std::ssize(equations)) =
        with_linear_masses(tape.problem.constants, rest.problem.constants, tape.start(),
                           vector_between(origin, displaced(rest, own.state, tape.start())));
    equations.push_back(std::move(rest.problem));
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

  std::vector<SurfaceRecorder> recorders;
  for (Index k = 0; k < count; ++k) {
    recorders.emplace_back(tape, k + 1 < count ? equations[k] : tape.problem, 1 + first.stretch(k));
  }
  const auto record = [&](std::size_t n, std::size_t sheaf, const Sheaf& changes) {
    for (Index j = 0, k = Index{strand_count} * static_cast<Index>(sheaf);
         j < strand_count && k < count; ++j, ++k) {
      if (!recorders[k].advance_to(n)) continue;
      State state = tape.frames[n].state;
      apply_change(state, as_blocks(changes.columns().col(j)), 1);
      recorders[k].sample(std::move(state));
    }
  };
  static_cast<void>(star.map().derivative(first, equations, record));
  std::vector<NearbyCycle> cycles;
  for (Index k = 0; k < count; ++k) {
    cycles.push_back({std::move(recorders[k]).record(), steps.growth(k)});
  }
  return cycles;
}

OrbitSlopes cycle_slopes(Pulsator& star, LapResponse& response, const Pulsation& run,
                         std::span<const VariedRest> varied) {
  OrbitSlopes slopes;
  std::vector<Model> rests;
  for (const auto& [parameter, model] : varied) {
    slopes.parameters.push_back(parameter);
    rests.push_back(model);
  }
  const std::vector<NearbyCycle> nearby = nearby_cycles(star, response, rests, varied_share);
  const NearbyCycle& swollen = nearby.back();
  for (const NearbyCycle& other : std::span(nearby).first(varied.size())) {
    const double swells = -other.growth / swollen.growth;
    const auto slope = [&](std::vector<double> Pulsation::*curve, std::size_t j) {
      const double own = (run.*curve)[j];
      return ((other.run.*curve)[j] - own + swells * ((swollen.run.*curve)[j] - own)) /
             std::log1p(varied_share);
    };
    slopes.period.push_back(slope(&Pulsation::time, run.time.size() - 1));
    for (std::size_t j = 0; j < run.time.size(); ++j) {
      slopes.luminosity.push_back(slope(&Pulsation::luminosity, j));
      slopes.radius.push_back(slope(&Pulsation::radius, j));
      slopes.velocity.push_back(slope(&Pulsation::velocity, j));
    }
  }
  return slopes;
}

}  // namespace twocol
