// What an observer sees of a period that has been taped.
#pragma once

#include "pulsation/pulsation.hpp"
#include "solver/time/tape.hpp"

namespace twocol {

/// Takes the samples of a tape, or of one close to it. The first repeats the last, since the start
/// itself solves no step.
class SurfaceRecorder {
 public:
  /// The steps are the tape's, with their lengths multiplied by `stretch`.
  SurfaceRecorder(const Tape& tape, Problem problem, double stretch = 1);

  /// Whether step n is to be sampled. Call it for each step in turn.
  [[nodiscard]] bool advance_to(std::size_t n);
  void sample(State state);
  [[nodiscard]] Pulsation record() &&;

 private:
  const Tape& tape_;
  double duration_;
  double stretch_;
  double time_ = 0;  // s, on the tape
  double last_time_ = 0;
  Trajectory now_;
  Assembler terms_;
  Pulsation run_;
};

[[nodiscard]] Pulsation surface_record(const Tape& tape);

/// Adds the tables of phases.
void record_depths(const Tape& tape, Pulsation& run);

}  // namespace twocol
