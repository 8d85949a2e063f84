// Evaluates the discrete equations, and their exact Jacobian, for a state.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "numerics/processor.hpp"
#include "scheme/assembly/kernels.hpp"
#include "scheme/problem.hpp"
#include "scheme/state.hpp"

namespace twocol {

/// A host's gas and opacity are dear, and need not be asked again about the same state.
/// With `where_changed`, cells that have hardly changed follow their derivatives.
enum class CellMatter { anew, as_last, where_changed };

/// What the microphysics says of a state. There are two cells a zone.
struct MatterValues {
  std::vector<Conditions> conditions;
  std::vector<GasState> gas;
  std::vector<OpacityState> opacity;
  std::vector<double> particle_ratio;  // as in Pass
};

/// What ties a time step to those before and after it, for small changes.
struct StepCouplings {
  BlockMatrix by_reference;  // of the equations, by the references of the time formula
  BlockMatrix conserved;     // of the conserved quantities, by the unknowns
};

/// Holds work space only. Nothing is allocated while the number of zones stays the same.
class Assembler {
 public:
  /// Runs on Kokkos' device if that has been started, and otherwise on the host.
  explicit Assembler(Instructions instructions = best_instructions())
      : instructions_(instructions) {}
  /// Runs these kernels only.
  explicit Assembler(std::unique_ptr<Kernels> kernels) : host_(std::move(kernels)) {}

  /// The residual alone. Afterwards conserved() and stored() describe this state.
  void evaluate(const Problem& problem, const TimeDerivative& time, const State& state,
                CellMatter matter = CellMatter::anew);

  /// The residual and the Jacobian.
  void linearise(const Problem& problem, const TimeDerivative& time, const State& state);

  /// The same and the step's couplings, for the state that has just been evaluated.
  void linearise_again(const Problem& problem, const TimeDerivative& time, const State& state,
                       StepCouplings& couplings);

  /// For iterations that leave the deep zones alone: the residual from zone `first` up, and the
  /// Jacobian from `first_linearised` up. Other rows, and the stored terms, are of no use after it.
  void update(const Problem& problem, const TimeDerivative& time, const State& state, int first,
              int first_linearised, CellMatter matter);

  /// Afterwards residual(), conserved() and stored() give the first-order changes that follow from
  /// these of the state and of the time formula's references.
  void perturb(const Problem& problem, const TimeDerivative& time, const State& state,
               const BlockVector& change, const std::vector<Conserved>& reference_change,
               CellMatter matter = CellMatter::anew);

  /// M in the linearised equations M dx/dt + K x = 0 about a stationary state, where K is the
  /// stationary Jacobian. `rate` is a typical 1/t, which keeps rounding errors small. Ends with
  /// evaluate().
  BlockMatrix inertia(const Problem& problem, const State& state, double rate);

  [[nodiscard]] Equations equations() const { return equations_; }
  [[nodiscard]] int zones() const { return static_cast<int>(residual_.size()); }
  [[nodiscard]] const BlockVector& residual() const { return residual_; }
  [[nodiscard]] const BlockMatrix& jacobian() const { return jacobian_; }

  [[nodiscard]] const Conditions& conditions(int zone, Column c) const {
    return matter_.conditions[2 * zone + c];
  }
  [[nodiscard]] const GasState& gas(int zone, Column c) const { return matter_.gas[2 * zone + c]; }
  [[nodiscard]] const OpacityState& opacity(int zone, Column c) const {
    return matter_.opacity[2 * zone + c];
  }

  /// Of the last pass, and for the next with CellMatter::as_last.
  [[nodiscard]] MatterValues& matter() { return matter_; }

  void conserved(std::vector<Conserved>& values) const;

  /// A stored term by its number; term_value() in term_value.hpp gives it by name.
  [[nodiscard]] double stored(int term, int zone) const { return stored_.at(term, zone); }

 private:
  void choose_kernels(const Coefficients& constants);
  void find_matter(const Problem& problem, const State& state, CellMatter which);
  void update_matter(const Problem& problem, const State& state);
  Pass pass_over(const Problem& problem, const TimeDerivative& time, const State& state,
                 BlockMatrix& matrix);
  Kernels& run(Derivatives wanted, const Pass& pass);

  std::optional<Instructions> instructions_;  // none if the kernels were given
  Equations equations_ = Equations::plain;
  std::unique_ptr<Kernels> host_;
  std::unique_ptr<Kernels> device_;  // null unless Kokkos has one
  StoredValues stored_;
  MatterValues matter_;
  MatterValues changed_;  // the cells that are evaluated again
  std::vector<std::size_t> changed_places_;
  std::vector<Conserved> zeros_;  // the reference of the stationary equations
  BlockVector residual_;
  BlockMatrix jacobian_;
};

}  // namespace twocol
