// The steps that an envelope has taken, kept so that they can be differentiated.
#pragma once

#include <deque>

#include "scheme/problem.hpp"
#include "scheme/state.hpp"

namespace twocol {

struct Tape {
  struct Frame {
    State state;
    double length = 0;         // s, of the step that led to it
    TimeDerivative time = {};  // that step's formula
  };

  Problem problem;
  /// The first is the start, which has no past. They stay in place while more are added.
  std::deque<Frame> frames = {};

  [[nodiscard]] std::size_t size() const { return frames.size(); }
  [[nodiscard]] const State& start() const { return frames.front().state; }
  [[nodiscard]] const State& end() const { return frames.back().state; }
  [[nodiscard]] double duration() const {
    double sum = 0;
    for (const Frame& frame : frames) sum += frame.length;
    return sum;
  }
};

}  // namespace twocol
