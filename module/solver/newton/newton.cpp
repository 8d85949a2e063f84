#include "solver/newton/newton.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "numerics/error.hpp"
#include "scheme/photosphere.hpp"

namespace twocol {
namespace {

constexpr double largest_correction = 0.5;  // keeps every width positive
constexpr double hopeless_correction = 30;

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
  assembler_.linearise(problem, time, state);
  unknown_scales(problem.constants, state, scales_);
  return solver_.factorise(assembler_.jacobian(), scales_);
}

void Newton::back_substitute(BlockVector& b) {
  remainder_ = b;
  solver_.solve(b);
  add_multiple(remainder_, -1, assembler_.jacobian() * b);
  solver_.solve(remainder_);
  add_multiple(b, 1, remainder_);
}

void Newton::aim_at_photosphere(const Problem& problem, const State& state, double radius) {
  mass_response_.assign(state.size(), {});
  mass_response_[0][equation::integrated_mass] = 1;
  solver_.solve(mass_response_);
  const double miss =
      photosphere_radius(problem, state) - photosphere_shift(problem, state, correction_) - radius;
  const double excess_mass = miss / photosphere_shift(problem, state, mass_response_);
  add_multiple(correction_, excess_mass, mass_response_);
}

NewtonResult Newton::solve(const Problem& problem, const TimeDerivative& time, State& state,
                           const NewtonSettings& settings) {
  NewtonResult result;
  while (result.iterations < settings.max_iterations) {
    ++result.iterations;
    ++iterations_;
    work_ += static_cast<double>(state.size());
    try {
      if (!factorise(problem, time, state)) {
        return {NewtonResult::singular, result.iterations, {0, solver_.failed_block(), 0}};
      }
    } catch (const OutOfRangeError& error) {
      return {NewtonResult::refused, result.iterations, {}, error.what()};
    }
    correction_ = assembler_.residual();
    if (settings.photosphere_radius > 0) correction_[0][equation::integrated_mass] = 0;
    // Where no stored heat resists, the lost digits would drive a flow through an open base.
    if (problem.constants.open_base && time.rate[conserved::cell_energy] == 0) {
      back_substitute(correction_);
    } else {
      solver_.solve(correction_);
    }
    if (settings.photosphere_radius > 0) {
      aim_at_photosphere(problem, state, settings.photosphere_radius);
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

}  // namespace twocol
