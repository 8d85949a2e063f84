// The exact derivative of a tape's steps: what becomes of small changes of its start, of its
// duration and of its equations.
//
// Step n solves R(x, reference) = 0, and the reference is a sum over the conserved quantities U(x)
// of the steps before it. So J dx = -G d(reference) - dR, and dU = C dx.
#pragma once

#include <array>
#include <functional>
#include <span>

#include "numerics/block_solver.hpp"
#include "numerics/second_hand.hpp"
#include "numerics/sheaf.hpp"
#include "scheme/assembler.hpp"
#include "solver/time/tape.hpp"

namespace twocol {

class Tangent {
 public:
  /// Keeps the factors of as many steps as have `room` zones together, at up to 9 kB each, and
  /// finds the others in every sweep. It uses a second core if the matter allows that.
  Tangent(const Microphysics& matter, std::size_t room);

  /// Forgets the last tape. This one may still grow.
  void begin(std::shared_ptr<const Tape> tape);
  /// Starts work on the steps that the tape has gained.
  void catch_up();
  /// Forgets the tape, and gives back the memory.
  void clear();

  [[nodiscard]] const Tape* tape() const { return tape_.get(); }

  /// Several changes, as in solver/newton/correction.hpp.
  struct Changes {
    Sheaf state;
    Strands stretch = {};  // of ln(length), the same for all steps
    /// Equations that differ a little from the tape's, one for each of the first strands.
    std::span<const Problem> equations = {};
  };

  /// Different sheaves may be shown at once, on different threads.
  using Watcher = std::function<void(std::size_t step, std::size_t sheaf, const Sheaf&)>;

  /// Carries changes of the start to the end, and shows them to `watcher` at the start and after
  /// each step. Throws ConvergenceError if a step's equations are singular.
  void sweep(std::span<Changes> changes, const Watcher& watcher = {});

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
  /// What other equations add in one step.
  struct Forcing {
    Sheaf residual;
    Sheaf conserved;
  };
  struct Past {
    Sheaf reference;  // its negative
    Sheaf last;
    Sheaf earlier;
  };
  struct Workspace {
    Assembler terms;
    Assembler varied_terms;
    BlockVector scales;
    std::vector<Conserved> conserved;
    std::vector<Conserved> varied_conserved;
  };

  void post_linearisation(std::size_t n, Step& step);
  void linearise(const Tape::Frame& frame, Workspace& work, Step& step) const;
  Forcing forcing_of(std::span<const Problem> equations, const Tape::Frame& frame,
                     Workspace& work) const;
  static void advance(const Step& step, const Forcing& forcing, bool is_start, Changes& changes,
                      Past& past);

  std::size_t room_;
  std::shared_ptr<const Tape> tape_;
  std::deque<Step> steps_;  // more than are kept, to save allocations
  std::size_t kept_ = 0;
  std::array<Workspace, 2> work_;
  SecondHand second_hand_;  // last, so that it ends first
};

}  // namespace twocol
