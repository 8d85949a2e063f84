// What a time step needs to know of the steps before it.
#pragma once

#include <vector>

#include "scheme/assembler.hpp"
#include "scheme/transport.hpp"

namespace twocol {

/// What has crossed the boundaries, summed with the time formula of the energy itself.
struct EnergyAccount {
  double initial = 0;  // erg
  Exchange value = {};
  Exchange slope = {};
  Exchange derivative = {};

  void add(const TimeDerivative& time, double step, const Exchange& power);
};

struct History {
  std::vector<Conserved> value;       // now
  std::vector<Conserved> slope;       // the mean rate of change over the last step
  std::vector<Conserved> derivative;  // the rate of change now
  BlockVector last_change;            // of the state, for the next first guess
  double last_step = 0;               // s; zero before the first step
  EnergyAccount account;
  /// The state's divided differences of second and third order, one whole state after
  /// another, and the steps before the last, from the latest back.
  BlockVector differences;
  std::vector<double> earlier_steps;

  /// Forgets the past, as after a change of the grid.
  void restart(Assembler& assembler, const Problem& problem, const State& state);

  /// First order, and damps everything that it does not resolve.
  void backward_euler(double step, TimeDerivative& time) const;

  /// Second order and A-stable for any weight of the new time level from 1/2, the trapezoidal
  /// rule, to 1, the backward differentiation formula. The first step is backward Euler.
  void centred(double step, double weight, TimeDerivative& time) const;

  /// Sets the reference of `time` from its two spans.
  void refer(TimeDerivative& time) const;

  /// Carries the state on along its last change, as a first guess.
  void extrapolate(const Coefficients& constants, double step, State& state) const;

  /// What the earlier steps add to that, as far as the state has been smooth.
  void bend(const Coefficients& constants, const State& state, double step,
            BlockVector& change) const;

  /// Takes note of a step from `before` to `after`, during which a host added `heat` erg/s.
  void record(Assembler& assembler, const Problem& problem, const TimeDerivative& time, double step,
              const State& before, const State& after, double heat = 0);

  /// The part of record() that follows once `slope` holds the old values and `value` the new.
  void difference(const TimeDerivative& time, double step);

 private:
  void raise_differences(const BlockVector& change, double step);
};

}  // namespace twocol
