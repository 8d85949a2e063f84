// The steps that an envelope has taken, kept so that they can be differentiated.
#pragma once

#include <vector>

#include "solver/time/history.hpp"

namespace twocol {

struct Tape {
  Problem problem;
  double time_centring = 1;
  std::vector<State> states;    // the first is the start, which has no past
  std::vector<double> lengths;  // s, of the step that led to each state; the first is zero

  [[nodiscard]] std::size_t size() const { return states.size(); }
  [[nodiscard]] double duration() const;
};

/// Poses the equations of a tape's steps again, one after another.
class Replay {
 public:
  Replay(const Tape& tape, Assembler& terms) : tape_(tape), terms_(terms) {}

  /// Goes on to step n, or to the start for 0. The assembler then holds its state, evaluated.
  void move_to(std::size_t n);

  [[nodiscard]] const TimeDerivative& time() const { return time_; }
  /// Of the time formula in the step before, s^-1.
  [[nodiscard]] double last_rate() const { return last_rate_; }
  [[nodiscard]] const History& history() const { return history_; }

 private:
  const Tape& tape_;
  Assembler& terms_;
  std::size_t next_ = 0;
  History history_;
  TimeDerivative time_;
  double last_rate_ = 0;
};

}  // namespace twocol
