// The work space and the running account of one call of the solver.
#pragma once

#include <limits>
#include <stdexcept>

#include "solver/newton/newton.hpp"
#include "solver/newton/progress.hpp"

namespace twocol {

/// The caller or the limit on steps has ended the call, so no other way should be tried.
class Stopped : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

class Effort {
 public:
  Effort(Newton& work, int max_steps, Observer observer)
      : newton(work),
        max_steps_(max_steps),
        first_iteration_(work.iterations()),
        observer_(std::move(observer)) {}

  /// Counts a step that has ended in `state`, and reports it. Throws Stopped, or
  /// ConvergenceError once the allowance is spent. `is_evaluated` says that the assembler holds the
  /// terms of that state already.
  void count_step(const char* stage, const Problem& problem, const State& state, double time,
                  double step, bool is_evaluated = false);

  /// Limits Newton::work() from now on.
  void allow(double work) { work_limit_ = newton.work() + work; }

  void log(const std::string& line) const {
    if (observer_.log) observer_.log(line);
  }

  /// An empty diagnosis means success.
  [[nodiscard]] Outcome outcome(std::string diagnosis = {}) const;

  Newton& newton;
  bool stability_undecided = false;  // of the state last examined

 private:
  int steps_ = 0;
  double work_limit_ = std::numeric_limits<double>::infinity();
  int max_steps_;
  int first_iteration_;
  Observer observer_;
};

/// Runs `work` under the observer. Throws Stopped if that ends it, which the outcome alone does not
/// tell from a failure.
Outcome unless_stopped(const Observer& observer,
                       const std::function<Outcome(const Observer&)>& work);

}  // namespace twocol
