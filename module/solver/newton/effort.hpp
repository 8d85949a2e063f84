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
  Stopped(Status why, const std::string& diagnosis) : std::runtime_error(diagnosis), status(why) {}

  Status status;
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

  [[nodiscard]] Outcome outcome(Status status = Status::converged,
                                std::string diagnosis = {}) const;

  Newton& newton;
  bool stability_undecided = false;  // of the state last examined

 private:
  int steps_ = 0;
  double work_limit_ = std::numeric_limits<double>::infinity();
  int max_steps_;
  int first_iteration_;
  Observer observer_;
};

/// For a step of a longer study, which may survive a failure. Throws Stopped if the caller ended
/// it.
Outcome unless_stopped(Outcome outcome);

}  // namespace twocol
