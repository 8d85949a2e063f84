// How a long computation tells its caller where it stands.
#pragma once

#include <functional>
#include <string>

namespace twocol {

struct Progress {
  const char* stage = "";  // a few words, such as "growing convection"
  int points = 0;
  int steps = 0;
  int newton_iterations = 0;
  double time = 0;                  // s
  double time_step = 0;             // s; infinite while solving for the stationary state
  double peak_convective_flux = 0;  // in units of the base luminosity
};

/// Returning false stops the computation, which then counts as unconverged.
using ProgressCallback = std::function<bool(const Progress&)>;

/// Either may be empty.
struct Observer {
  ProgressCallback progress;
  std::function<void(const std::string&)> log;
};

/// How a call ended. Checkpoints hold the first two numbers, and keep any other as a failure.
enum class Status {
  failed = 0,
  converged = 1,
  stopped,       // by the caller
  out_of_steps,  // max_steps was used up
};

/// What a call did. After a failure the envelope holds its last good state.
struct Outcome {
  Status status = Status::failed;
  std::string diagnosis = {};  // where and why it failed; empty on success
  int steps = 0;
  int newton_iterations = 0;
  double next_time_step = 0;  // s; a suggestion for the next advance()
  bool jumped = false;        // a relaxation on a base has ended on another branch of solutions
  bool stability_undecided = false;  // the search for growing disturbances did not converge

  [[nodiscard]] bool converged() const { return status == Status::converged; }
};

}  // namespace twocol
