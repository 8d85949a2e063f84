// Damped Newton iteration on the discrete equations.
#pragma once

#include <string>

#include "numerics/block_solver.hpp"
#include "scheme/assembler.hpp"
#include "solver/newton/correction.hpp"

namespace twocol {

struct NewtonSettings {
  double tolerance = 1e-7;  // of the last correction, by largest_change()
  int max_iterations = 12;
  /// If set, the envelope's mass is not prescribed but found, to put the photosphere here.
  double photosphere_radius = 0;
};

struct NewtonResult {
  enum Status { converged, singular, diverged, too_slow, refused };

  Status status = too_slow;
  int iterations = 0;
  Largest correction;        // the last one
  std::string refusal = {};  // why the host's gas or opacity refused

  explicit operator bool() const { return status == converged; }
  /// Where and why it failed.
  [[nodiscard]] std::string diagnosis(const State& state) const;
};

/// Holds work space, and the factorised Jacobian of the last iteration.
class Newton {
 public:
  /// After a failure `state` is of no use.
  NewtonResult solve(const Problem& problem, const TimeDerivative& time, State& state,
                     const NewtonSettings& settings);

  /// The same for a time step with a good guess. It keeps a Jacobian for as long as that pays, and
  /// may start with the last step's. It ends when 1/500 of the tolerance is all the error left.
  NewtonResult track(const Problem& problem, const TimeDerivative& time, State& state,
                     double tolerance, bool follows_last_step);

  /// Assembles and factorises the Jacobian. Returns false if it is singular.
  [[nodiscard]] bool factorise(const Problem& problem, const TimeDerivative& time,
                               const State& state);
  /// The same for a backward Euler step of 1 / rate that starts from this state.
  [[nodiscard]] bool factorise_euler(const Problem& problem, double rate, const State& state);
  /// The same for the stationary equations, as one iteration of a method that the caller steers.
  [[nodiscard]] bool begin_stationary(const Problem& problem, const State& state);

  /// Adds to `change` the response to as much more mass in the envelope as moves the photosphere by
  /// `shift`. Returns its shift for one gram.
  double shift_photosphere(const Problem& problem, const State& state, BlockVector& change,
                           double shift);

  /// Replaces b by the solution of J x = b. Pivoting inside blocks loses digits, which Newton's
  /// method does not miss; this wins them back by one round of iterative refinement.
  void back_substitute(BlockVector& b);

  [[nodiscard]] Assembler& assembler() { return assembler_; }
  [[nodiscard]] const BlockSolver& solver() const { return solver_; }
  /// Gives the factors away, in exchange for any other work space.
  void swap_solver(BlockSolver& other) {
    std::swap(solver_, other);
    kept_ = {};
  }
  /// All iterations so far, those of failed attempts included.
  [[nodiscard]] int iterations() const { return iterations_; }
  /// The same, each times its number of zones.
  [[nodiscard]] double work() const { return work_; }

 private:
  /// What the factors are worth to the next time step.
  struct Kept {
    double rate = 0;        // of the time formula in them; zero if they are of no use
    int deep_zones = 0;     // in which two iterations with them were enough
    bool is_whole = false;  // they served the other zones well too
  };

  /// Counts an iteration, and finds the residual from zone `first` up and the factors from
  /// `first_renewed` up. False on failure.
  bool begin_iteration(const Problem& problem, const TimeDerivative& time, const State& state,
                       int first, int first_renewed, CellMatter matter, NewtonResult& result);

  Assembler assembler_;
  BlockSolver solver_;
  BlockVector scales_;
  BlockVector correction_;
  BlockVector remainder_;
  BlockVector mass_response_;
  Kept kept_;
  int iterations_ = 0;
  double work_ = 0;
};

}  // namespace twocol
