#include "solver/newton/effort.hpp"

#include <fmt/core.h>

#include "numerics/error.hpp"
#include "scheme/transport.hpp"

namespace twocol {

void Effort::count_step(const char* stage, const Problem& problem, const State& state, double time,
                        double step, bool is_evaluated) {
  ++steps_;
  if (observer_.progress) {
    if (!is_evaluated) newton.assembler().evaluate(problem, {}, state);
    const Progress progress{
        .stage = stage,
        .points = static_cast<int>(state.size()),
        .steps = steps_,
        .newton_iterations = newton.iterations() - first_iteration_,
        .time = time,
        .time_step = step,
        .peak_convective_flux = peak_convective_flux(newton.assembler(), problem.constants)};
    if (!observer_.progress(progress))
      throw Stopped(Status::stopped, fmt::format("stopped by the caller while {}", stage));
  }
  if (steps_ > max_steps_) {
    throw Stopped(Status::out_of_steps,
                  fmt::format("max_steps = {} was used up while {}, at t = {:.3g} s on {} points",
                              max_steps_, stage, time, state.size()));
  }
  if (newton.work() > work_limit_) {
    throw ConvergenceError(fmt::format(
        "the flow was still changing on {} points after all the iterations allowed for {}",
        state.size(), stage));
  }
}

Outcome Effort::outcome(Status status, std::string diagnosis) const {
  return {.status = status,
          .diagnosis = std::move(diagnosis),
          .steps = steps_,
          .newton_iterations = newton.iterations() - first_iteration_,
          .stability_undecided = status == Status::converged && stability_undecided};
}

Outcome unless_stopped(Outcome outcome) {
  if (outcome.status == Status::stopped) throw Stopped(outcome.status, outcome.diagnosis);
  return outcome;
}

}  // namespace twocol
