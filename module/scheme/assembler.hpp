// Evaluates the discrete equations, and their exact Jacobian, for a state.
#pragma once

#include <vector>

#include "numerics/processor.hpp"
#include "scheme/execution.hpp"
#include "scheme/problem.hpp"
#include "scheme/state.hpp"

namespace twocol {

enum class Derivatives;

/// Holds work space only. Nothing is allocated while the number of zones stays the same.
class Assembler {
 public:
  explicit Assembler(Instructions instructions = best_instructions());

  /// The residual alone. Afterwards conserved() and stored() describe this state.
  void evaluate(const Problem& problem, const TimeDerivative& time, const State& state);

  /// The residual and the Jacobian.
  void linearise(const Problem& problem, const TimeDerivative& time, const State& state);

  /// Afterwards residual(), conserved() and stored() give the first-order changes that follow from
  /// these of the state and of the time formula's references.
  void perturb(const Problem& problem, const TimeDerivative& time, const State& state,
               const BlockVector& change, const std::vector<Conserved>& reference_change);

  /// M in the linearised equations M dx/dt + K x = 0 about a stationary state, where K is the
  /// stationary Jacobian. `rate` is a typical 1/t, which keeps rounding errors small. Ends with
  /// evaluate().
  BlockMatrix inertia(const Problem& problem, const State& state, double rate);

  [[nodiscard]] int zones() const { return static_cast<int>(residual_.size()); }
  [[nodiscard]] const BlockVector& residual() const { return residual_; }
  [[nodiscard]] const BlockMatrix& jacobian() const { return jacobian_; }

  [[nodiscard]] const Conditions& conditions(int zone, Column c) const {
    return conditions_[2 * zone + c];
  }
  [[nodiscard]] const GasState& gas(int zone, Column c) const { return gas_[2 * zone + c]; }
  [[nodiscard]] const OpacityState& opacity(int zone, Column c) const {
    return opacity_[2 * zone + c];
  }

  void conserved(std::vector<Conserved>& values) const;

  /// A stored term by its number; term_value() in term_value.hpp gives it by name.
  [[nodiscard]] double stored(int term, int zone) const;

 private:
  struct alignas(32) Lanes {
    std::array<double, 4> values;
  };

  void evaluate_microphysics(const Problem& problem, const State& state);
  template <Derivatives Wanted>
  void run(const Problem& problem, const TimeDerivative& time, const State& state,
           const double* change = nullptr, const double* reference_change = nullptr);

  int lanes_;
  int rows_ = 0;
  int numbers_a_term_ = 1;  // in values_
  std::vector<Conditions> conditions_;
  std::vector<GasState> gas_;
  std::vector<OpacityState> opacity_;
  std::vector<double> particle_ratio_;
  std::vector<Lanes> values_;          // the terms, without derivatives
  std::vector<Lanes> differentiated_;  // the terms, with them
  std::vector<Conserved> zeros_;       // the reference of the stationary equations
  BlockVector residual_;
  BlockMatrix jacobian_;
  ThreadChoice values_choice_;
  ThreadChoice differentiated_choice_;
};

}  // namespace twocol
