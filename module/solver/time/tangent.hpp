// The exact derivative of a tape's steps: what becomes of small changes of its start, of its
// duration and of its equations.
//
// Step n solves R(x, reference) = 0, and the reference is a sum over the conserved quantities U(x)
// of the steps before it. So J dx = -G d(reference) - dR, and dU = C dx.
#pragma once

#include <functional>
#include <span>

#include "numerics/block_solver.hpp"
#include "numerics/sheaf.hpp"
#include "solver/time/tape.hpp"

namespace twocol {

/// Other equations, which differ a little from the tape's, and by how much of a unit.
struct Variation {
  Problem problem;
  double size = 1;
};

class Tangent {
 public:
  /// Keeps the factors of as many steps as fit into this memory, and finds the others in each
  /// sweep.
  explicit Tangent(std::size_t bytes) : room_(bytes) {}

  /// Forgets the last tape. This one must outlast the sweeps.
  void begin(const Tape& tape);

  /// Several changes, as in solver/newton/correction.hpp.
  struct Changes {
    Sheaf state;
    Strands stretch = {};                       // of ln(length), the same for all steps
    std::span<const Variation> equations = {};  // one for each of the first strands
  };

  using Watcher = std::function<void(std::size_t step, std::span<const Changes>)>;

  /// Carries changes of the start to the end, and shows them to `watcher` at the start and after
  /// each step. Throws ConvergenceError if a step's equations are singular.
  void sweep(std::span<Changes> changes, const Watcher& watcher = {});

  /// Whether a sweep needs no factorisation, and so costs little.
  [[nodiscard]] bool keeps_all() const { return kept_ == tape_->size(); }

 private:
  struct Step {
    BlockSolver factors;
    StepCouplings couplings;
    BlockVector by_stretch;  // -dR / d ln(length)
    // The reference is these times the last reference, the last U and the U before that.
    double of_reference = 0;
    double of_last = 0;
    double of_earlier = 0;
  };
  struct Past {
    Sheaf reference;  // its negative
    Sheaf last;
    Sheaf earlier;
    Sheaf by_equations;  // what the change of the equations adds to U
  };

  const Step& step_at(std::size_t n, Replay& replay);
  void linearise(std::size_t n, const Replay& replay, Step& step);
  void vary_equations(std::size_t n, const Replay& replay, Changes& changes, Past& past);

  std::size_t room_;
  const Tape* tape_ = nullptr;
  std::vector<Step> steps_;  // more than are in use, to save allocations
  std::size_t kept_ = 0;
  std::size_t bytes_ = 0;  // of those
  Step passing_;
  Assembler terms_;
  Assembler varied_terms_;
  BlockVector scales_;
  std::vector<Conserved> conserved_;
  BlockVector residual_;
};

}  // namespace twocol
