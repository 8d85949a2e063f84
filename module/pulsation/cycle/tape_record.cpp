#include "pulsation/cycle/tape_record.hpp"

namespace twocol {

SurfaceRecorder::SurfaceRecorder(const Tape& tape, Problem problem, double stretch)
    : tape_(tape), duration_(tape.duration()), stretch_(stretch) {
  now_.model.problem = std::move(problem);
}

bool SurfaceRecorder::advance_to(std::size_t n) {
  constexpr double most_samples = 450;
  time_ += tape_.frames[n].length;
  return time_ - last_time_ > duration_ / most_samples || n + 1 == tape_.size();
}

void SurfaceRecorder::sample(State state) {
  last_time_ = time_;
  now_.time = stretch_ * time_;
  now_.model.state = std::move(state);
  sample_surface(now_, terms_, run_);
}

Pulsation SurfaceRecorder::record() && {
  run_.time.insert(run_.time.begin(), 0);
  for (auto* curve : {&run_.luminosity, &run_.radius, &run_.velocity, &run_.kinetic_energy}) {
    curve->insert(curve->begin(), double{curve->back()});
  }
  return std::move(run_);
}

Pulsation surface_record(const Tape& tape) {
  SurfaceRecorder recorder(tape, tape.problem);
  for (std::size_t n = 0; n < tape.size(); ++n) {
    if (recorder.advance_to(n)) recorder.sample(tape.frames[n].state);
  }
  return std::move(recorder).record();
}

void record_depths(const Tape& tape, Pulsation& run) {
  const double interval = tape.duration() / phases_a_period;
  Assembler terms;
  Trajectory now;
  now.model.problem = tape.problem;
  for (const Tape::Frame& frame : tape.frames) {
    now.time += frame.length;
    if (now.time + frame.length / 2 < interval * static_cast<double>(run.phase_time.size() + 1)) {
      continue;
    }
    now.model.state = frame.state;
    sample_depths(now, terms, run);
  }
}

}  // namespace twocol
