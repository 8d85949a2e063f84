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
      throw Stopped(fmt::format("stopped by the caller while {}", stage));
  }
  if (steps_ > max_steps_) {
    throw Stopped(fmt::format("max_steps = {} was used up while {}, at t = {:.3g} s on {} points",
                              max_steps_, stage, time, state.size()));
  }
  if (newton.work() > work_limit_) {
    throw ConvergenceError(fmt::format(
        "the flow was still changing on {} points after all the iterations allowed for {}",
        state.size(), stage));
  }
}

Outcome Effort::outcome(std::string diagnosis) const {
  const bool converged = diagnosis.empty();
  return {.converged = converged,
          .diagnosis = std::move(diagnosis),
          .steps = steps_,
          .newton_iterations = newton.iterations() - first_iteration_,
          .stability_undecided = converged && stability_undecided};
}

Outcome unless_stopped(const Observer& observer,
                       const std::function<Outcome(const Observer&)>& work) {
  bool was_stopped = false;
  Observer watcher = observer;
  if (observer.progress) {
    watcher.progress = [&](const Progress& now) {
      was_stopped = !observer.progress(now);
      return !was_stopped;
    };
  }
  Outcome outcome = work(watcher);
  if (was_stopped) throw Stopped(outcome.diagnosis);
  return outcome;
}

}  // namespace twocol
