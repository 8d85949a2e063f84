#include "solver/newton/newton.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "numerics/error.hpp"
#include "scheme/photosphere.hpp"

namespace twocol {
namespace {

constexpr double largest_correction = 0.5;  // keeps every width positive
constexpr double hopeless_correction = 30;

/// The zones at the base that a correction leaves within `size`, and their neighbours too.
int quiet_zones(double size, const Coefficients& constants, const State& state,
                const BlockVector& correction) {
  constexpr int reach = 2;  // of an equation
  return std::max(zones_within(size, constants, state, correction) - reach, 0);
}

/// Where no stored heat resists, the digits that the block solver loses would drive a flow: a slow
/// one, whose columns hardly differ, or one through the base.
bool needs_every_digit(const Coefficients& constants, const TimeDerivative& time) {
  return time.rate[conserved::cell_energy] == 0 && (constants.slow_mach > 0 || constants.open_base);
}

}  // namespace

std::string NewtonResult::diagnosis(const State& state) const {
  if (status == refused) return refusal;
  const std::string place = describe_place(state, correction.zone);
  if (status == singular) return fmt::format("the equations are singular at {}", place);
  return fmt::format("Newton's method {} in the {} at {}",
                     status == diverged ? "diverges" : "stalls", unknown_name(correction.name),
                     place);
}

bool Newton::factorise(const Problem& problem, const TimeDerivative& time, const State& state) {
  kept_ = {};
  assembler_.linearise(problem, time, state);
  unknown_scales(problem.constants, state, scales_);
  return solver_.factorise(assembler_.jacobian(), scales_);
}

bool Newton::factorise_euler(const Problem& problem, double rate, const State& state) {
  TimeDerivative time;
  assembler_.evaluate(problem, time, state);
  assembler_.conserved(time.reference);
  time.rate.fill(rate);
  return factorise(problem, time, state);
}

void Newton::back_substitute(BlockVector& b) {
  remainder_ = b;
  solver_.solve(b);
  add_multiple(remainder_, -1, assembler_.jacobian() * b);
  solver_.solve(remainder_);
  add_multiple(b, 1, remainder_);
}

double Newton::shift_photosphere(const Problem& problem, const State& state, BlockVector& change,
                                 double shift) {
  mass_response_.assign(state.size(), {});
  mass_response_[0][equation::integrated_mass] = 1;
  solver_.solve(mass_response_);
  const double by_mass = photosphere_shift(problem, state, mass_response_);
  add_multiple(change, shift / by_mass, mass_response_);
  return by_mass;
}

bool Newton::begin_stationary(const Problem& problem, const State& state) {
  NewtonResult result;
  return begin_iteration(problem, {}, state, 0, 0, CellMatter::anew, result);
}

bool Newton::begin_iteration(const Problem& problem, const TimeDerivative& time, const State& state,
                             int first, int first_renewed, CellMatter matter,
                             NewtonResult& result) try {
  ++result.iterations;
  ++iterations_;
  work_ += static_cast<double>(state.size());
  kept_ = {};
  assembler_.update(problem, time, state, first, first_renewed, matter);
  if (first_renewed < std::ssize(state)) {
    unknown_scales(problem.constants, state, scales_);
    if (!solver_.factorise(assembler_.jacobian(), scales_, first_renewed)) {
      result = {NewtonResult::singular, result.iterations, {0, solver_.failed_block(), 0}};
      return false;
    }
  }
  correction_ = assembler_.residual();
  return true;
} catch (const OutOfRangeError& error) {
  result = {NewtonResult::refused, result.iterations, {}, error.what()};
  return false;
}

NewtonResult Newton::solve(const Problem& problem, const TimeDerivative& time, State& state,
                           const NewtonSettings& settings) {
  NewtonResult result;
  while (result.iterations < settings.max_iterations) {
    if (!begin_iteration(problem, time, state, 0, 0, CellMatter::anew, result)) break;
    if (settings.photosphere_radius > 0) correction_[0][equation::integrated_mass] = 0;
    if (needs_every_digit(problem.constants, time)) {
      back_substitute(correction_);
    } else {
      solver_.solve(correction_);
    }
    if (settings.photosphere_radius > 0) {
      const double miss = photosphere_radius(problem, state) -
                          photosphere_shift(problem, state, correction_) -
                          settings.photosphere_radius;
      shift_photosphere(problem, state, correction_, miss);
    }

    result.correction = largest_change(problem.constants, state, correction_);
    const double size = result.correction.size;
    if (size > hopeless_correction) {
      result.status = NewtonResult::diverged;
      break;
    }
    apply_change(state, correction_, size > largest_correction ? -largest_correction / size : -1);
    if (size <= settings.tolerance) {
      result.status = NewtonResult::converged;
      break;
    }
  }
  return result;
}

// The deep zones are almost linear. They converge within two iterations, with a Jacobian that is
// many steps old, so later iterations and most factorisations begin above them.
NewtonResult Newton::track(const Problem& problem, const TimeDerivative& time, State& state,
                           double tolerance, bool follows_last_step) {
  constexpr int most_iterations = 30;
  constexpr int most_jacobians = 7;     // a step that needs more is cheaper in two
  constexpr int worth_of_jacobian = 4;  // in iterations without one
  // A last full iteration would leave far less than the tolerance, and results should not tell.
  const double allowed = 0.002 * tolerance;
  const double negligible = 2e-5 * tolerance;  // in the deep, which holds nearly all the energy
  const int zones = static_cast<int>(state.size());
  const double rate = time.rate[conserved::cell_energy];
  Kept kept = follows_last_step && std::abs(kept_.rate / rate - 1) <= 0.02 ? kept_ : Kept{rate};
  NewtonResult result;
  bool renew = !kept.is_whole;
  int settled = 0;  // zones at the base that need no more iterations
  int uses = 0;     // of this Jacobian, in this step
  int renewals = 0;
  double last_size = 0;
  while (result.iterations < most_iterations) {
    if (renew && ++renewals > most_jacobians) break;
    const int first_renewed = renew ? std::max(settled, kept.deep_zones) : zones;
    const CellMatter matter = result.iterations > 0 ? CellMatter::where_changed : CellMatter::anew;
    if (!begin_iteration(problem, time, state, settled, first_renewed, matter, result)) break;
    uses = renew ? 1 : uses + 1;
    if (first_renewed == 0) kept.rate = rate;
    solver_.solve(correction_, settled);
    result.correction = largest_change(problem.constants, state, correction_);
    const double size = result.correction.size;
    const double contraction = last_size > 0 ? size / last_size : 1;
    const bool is_trusted = size <= allowed || (last_size > 0 ? contraction < 0.7 : size < 0.02);
    if (!renew && !is_trusted) {
      renew = true;
      continue;
    }
    if (size > hopeless_correction) {
      result.status = NewtonResult::diverged;
      break;
    }
    // What one iteration with old factors leaves in the deep would show in the energy's budget.
    if (last_size > 0 || first_renewed == 0) {
      settled = quiet_zones(negligible, problem.constants, state, correction_);
      const int most =
          result.iterations <= 2 ? problem.constants.grid.lagrangian_faces : kept.deep_zones;
      kept.deep_zones = std::min(settled, most);
    }
    apply_change(state, correction_, size > largest_correction ? -largest_correction / size : -1);
    if (size <= (renew ? tolerance : allowed) ||
        size * contraction <= allowed * (1 - contraction)) {
      result.status = NewtonResult::converged;
      // An old Jacobian takes an iteration or two more.
      kept.is_whole = renewals <= 1 && uses <= (renewals == 0 ? 4 : 3);
      kept_ = kept;
      break;
    }
    // Among tiny corrections, the first pair often makes the contraction look worse than it is.
    const bool knows_contraction = last_size > 0 && (result.iterations > 2 || size > 1e-6);
    renew = size > 0.05 || (!renew && knows_contraction &&
                            size * std::pow(contraction, worth_of_jacobian) > allowed);
    last_size = size;
  }
  return result;
}

}  // namespace twocol
