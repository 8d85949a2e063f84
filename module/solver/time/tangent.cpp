#include "solver/time/tangent.hpp"

#include <algorithm>

#include "numerics/error.hpp"
#include "solver/newton/correction.hpp"

namespace twocol {
namespace {

std::size_t bytes_of(const BlockMatrix& matrix) {
  return matrix.blocks() * matrix.entries().size() * sizeof(double);
}

bool has_same_matter(const Problem& a, const Problem& b) {
  return a.composition == b.composition && a.microphysics.gas == b.microphysics.gas &&
         a.microphysics.opacity == b.microphysics.opacity;
}

/// Adds factor (after - before) to one strand.
template <class Row>
void add_difference(Sheaf& sum, int strand, double factor, const std::vector<Row>& before,
                    const std::vector<Row>& after) {
  Strands* entry = sum.data();
  for (std::size_t i = 0; i < before.size(); ++i) {
    for (std::size_t k = 0; k < before[i].size(); ++k, ++entry) {
      entry->values[strand] += factor * (after[i][k] - before[i][k]);
    }
  }
}

}  // namespace

void Tangent::begin(const Tape& tape) {
  tape_ = &tape;
  kept_ = bytes_ = 0;
}

void Tangent::linearise(std::size_t n, const Replay& replay, Step& step) {
  const State& state = tape_->states[n];
  const TimeDerivative& time = replay.time();
  terms_.linearise_again(tape_->problem, time, state, step.couplings);
  if (n == 0) return;
  unknown_scales(tape_->problem.constants, state, scales_);
  if (!step.factors.factorise(terms_.jacobian(), scales_)) {
    throw ConvergenceError("the equations along the orbit are singular");
  }

  // The last slope is a difference of two U, and the last derivative one of U and its reference.
  const double by_slope = n > 1 ? time.slope_span / tape_->lengths[n - 1] : 0;
  const double by_derivative = n > 1 ? time.derivative_span * replay.last_rate() : 0;
  step.of_reference = -by_derivative;
  step.of_last = 1 + by_slope + by_derivative;
  step.of_earlier = -by_slope;

  // The length enters only through rate (U - reference), as a change of the reference would.
  const std::vector<Conserved>& derivative = replay.history().derivative;
  const double span = 1 / time.rate[conserved::cell_energy];
  step.by_stretch.assign(state.size(), {});
  step.couplings.by_reference.for_each([&](int i, BlockEntry entry, double value) {
    step.by_stretch[i][entry.row] -= value * span * derivative[i + entry.offset][entry.column];
  });
}

const Tangent::Step& Tangent::step_at(std::size_t n, Replay& replay) {
  if (n < kept_) return steps_[n];
  replay.move_to(n);
  if (n > kept_ || bytes_ >= room_) {
    linearise(n, replay, passing_);
    return passing_;
  }
  if (kept_ == steps_.size()) steps_.emplace_back();
  Step& step = steps_[kept_];
  linearise(n, replay, step);
  ++kept_;
  bytes_ += step.factors.bytes() + bytes_of(step.couplings.by_reference) +
            bytes_of(step.couplings.conserved) + step.by_stretch.size() * sizeof(Block);
  return step;
}

void Tangent::vary_equations(std::size_t n, const Replay& replay, Changes& changes, Past& past) {
  past.by_equations.columns().setZero();
  varied_terms_.matter() = terms_.matter();
  bool holds_own_matter = true;
  for (int k = 0; k < std::ssize(changes.equations); ++k) {
    const auto& [problem, size] = changes.equations[k];
    const bool is_same = has_same_matter(problem, tape_->problem);
    if (is_same && !holds_own_matter) varied_terms_.matter() = terms_.matter();
    holds_own_matter = is_same;
    varied_terms_.evaluate(problem, replay.time(), tape_->states[n],
                           is_same ? CellMatter::as_last : CellMatter::anew);
    varied_terms_.conserved(conserved_);
    add_difference(past.by_equations, k, 1 / size, replay.history().value, conserved_);
    if (n > 0) add_difference(changes.state, k, -1 / size, residual_, varied_terms_.residual());
  }
}

void Tangent::sweep(std::span<Changes> changes, const Watcher& watcher) {
  const Sheaf zeros(static_cast<int>(tape_->states[0].size()), conserved_count);
  std::vector<Past> pasts(changes.size(), {zeros, zeros, zeros, zeros});
  const bool varies =
      std::ranges::any_of(changes, [](const Changes& c) { return !c.equations.empty(); });
  Replay replay(*tape_, terms_);
  for (std::size_t n = 0; n < tape_->size(); ++n) {
    if (varies) {
      replay.move_to(n);
      residual_ = terms_.residual();
    }
    const Step& step = step_at(n, replay);
    for (std::size_t c = 0; c < changes.size(); ++c) {
      Sheaf& state = changes[c].state;
      Past& past = pasts[c];
      const bool is_varied = !changes[c].equations.empty();
      if (n > 0) {
        past.reference.combine(step.of_reference, -step.of_last, past.last, -step.of_earlier,
                               past.earlier);
        state.set_product(step.couplings.by_reference, past.reference);
        state.add_multiples(changes[c].stretch, step.by_stretch[0].data());
      }
      if (is_varied) vary_equations(n, replay, changes[c], past);
      if (n > 0) step.factors.solve(state);
      std::swap(past.last, past.earlier);
      past.last.set_product(step.couplings.conserved, state);
      if (is_varied) past.last.combine(1, 1, past.by_equations, 0, zeros);
    }
    if (watcher) watcher(n, changes);
  }
}

}  // namespace twocol
