#include "solver/time/tangent.hpp"

#include <algorithm>

#include "numerics/error.hpp"
#include "solver/newton/correction.hpp"

namespace twocol {
namespace {

constexpr std::size_t zones_in_passing = 3000;  // of the steps that are worked on together

bool has_same_matter(const Problem& a, const Problem& b) {
  return a.composition == b.composition && a.microphysics.gas == b.microphysics.gas &&
         a.microphysics.opacity == b.microphysics.opacity;
}

/// Sets one strand to after - before.
template <class Row>
void set_difference(Sheaf& sheaf, int strand, const std::vector<Row>& before,
                    const std::vector<Row>& after) {
  Strands* entry = sheaf.data();
  for (std::size_t i = 0; i < before.size(); ++i) {
    for (std::size_t k = 0; k < before[i].size(); ++k, ++entry) {
      entry->values[strand] = after[i][k] - before[i][k];
    }
  }
}

}  // namespace

Tangent::Tangent(const Microphysics& matter, std::size_t room)
    : room_(room),
      second_hand_(has_second_core() && !matter.gas->calls_host() &&
                   !matter.opacity->calls_host()) {}

void Tangent::begin(std::shared_ptr<const Tape> tape) {
  second_hand_.cancel();
  tape_ = std::move(tape);
  kept_ = 0;
}

void Tangent::clear() {
  begin(nullptr);
  steps_.clear();
}

void Tangent::catch_up() {
  for (; kept_ < std::min(tape_->size(), room_ / tape_->start().size()); ++kept_) {
    if (kept_ == steps_.size()) steps_.emplace_back();
    post_linearisation(kept_, steps_[kept_]);
  }
}

void Tangent::post_linearisation(std::size_t n, Step& step) {
  // The last slope is a difference of two U, and the last derivative one of U and its reference.
  const Tape::Frame& frame = tape_->frames[n];
  double by_slope = 0;
  double by_derivative = 0;
  if (n > 1) {
    const Tape::Frame& last = tape_->frames[n - 1];
    by_slope = frame.time.slope_span / last.length;
    by_derivative = frame.time.derivative_span * last.time.rate[conserved::cell_energy];
  }
  step.of_reference = -by_derivative;
  step.of_last = 1 + by_slope + by_derivative;
  step.of_earlier = -by_slope;
  second_hand_.post([this, &frame, &step](int hand) { linearise(frame, work_.at(hand), step); });
}

void Tangent::linearise(const Tape::Frame& frame, Workspace& work, Step& step) const {
  const auto& [state, length, time] = frame;
  work.terms.evaluate(tape_->problem, time, state);
  work.terms.conserved(work.conserved);
  work.terms.linearise_again(tape_->problem, time, state, step.couplings);
  if (length == 0) return;
  unknown_scales(tape_->problem.constants, state, work.scales);
  if (!step.factors.factorise(work.terms.jacobian(), work.scales)) {
    throw ConvergenceError("the equations along the orbit are singular");
  }

  // The length enters only through rate (U - reference), as a change of the reference would.
  step.by_stretch.assign(state.size(), {});
  step.couplings.by_reference.for_each([&, &time = time](int i, BlockEntry entry, double value) {
    const int zone = i + entry.offset;
    step.by_stretch[i][entry.row] -=
        value * (work.conserved[zone][entry.column] - time.reference[zone][entry.column]);
  });
}

Tangent::Forcing Tangent::forcing_of(std::span<const Problem> equations, const Tape::Frame& frame,
                                     Workspace& work) const {
  const int zones = static_cast<int>(frame.state.size());
  Forcing forcing{{zones, block_size}, {zones, conserved_count}};
  work.terms.evaluate(tape_->problem, frame.time, frame.state);
  work.terms.conserved(work.conserved);
  for (int k = 0; k < std::ssize(equations); ++k) {
    const bool is_same = has_same_matter(equations[k], tape_->problem);
    if (is_same) work.varied_terms.matter() = work.terms.matter();
    work.varied_terms.evaluate(equations[k], frame.time, frame.state,
                               is_same ? CellMatter::as_last : CellMatter::anew);
    work.varied_terms.conserved(work.varied_conserved);
    set_difference(forcing.conserved, k, work.conserved, work.varied_conserved);
    set_difference(forcing.residual, k, work.terms.residual(), work.varied_terms.residual());
  }
  return forcing;
}

void Tangent::advance(const Step& step, const Forcing& forcing, bool is_start, Changes& changes,
                      Past& past) {
  const bool is_forced = !changes.equations.empty();
  if (!is_start) {
    past.reference.combine(step.of_reference, -step.of_last, past.last, -step.of_earlier,
                           past.earlier);
    changes.state.set_product(step.couplings.by_reference, past.reference);
    changes.state.add_multiples(changes.stretch, step.by_stretch[0].data());
    if (is_forced) changes.state.columns() -= forcing.residual.columns();
    step.factors.solve(changes.state);
  }
  std::swap(past.last, past.earlier);
  past.last.set_product(step.couplings.conserved, changes.state);
  if (is_forced) past.last.columns() += forcing.conserved.columns();
}

void Tangent::sweep(std::span<Changes> changes, const Watcher& watcher) {
  catch_up();
  const std::size_t zones = tape_->start().size();
  const Sheaf zeros(static_cast<int>(zones), conserved_count);
  std::vector<Past> pasts(changes.size(), {zeros, zeros, zeros});
  const std::size_t stretch = std::max<std::size_t>(zones_in_passing / zones / 2, 1) * 2;
  std::vector<Forcing> forcings(stretch * changes.size());
  if (kept_ < tape_->size()) steps_.resize(std::max(steps_.size(), kept_ + stretch));
  const auto step_at = [&](std::size_t n) -> Step& {
    return steps_[n < kept_ ? n : kept_ + n % stretch];
  };
  const auto forcing_at = [&](std::size_t n, std::size_t c) -> Forcing& {
    return forcings[c * stretch + n % stretch];
  };

  for (std::size_t first = 0; first < tape_->size(); first += stretch) {
    const std::size_t end = std::min(first + stretch, tape_->size());
    for (std::size_t n = first; n < end; ++n) {
      if (n >= kept_) post_linearisation(n, step_at(n));
      for (std::size_t c = 0; c < changes.size() && !changes[c].equations.empty(); ++c) {
        second_hand_.post([&, n, c](int hand) {
          forcing_at(n, c) = forcing_of(changes[c].equations, tape_->frames[n], work_.at(hand));
        });
      }
    }
    second_hand_.finish();
    const auto carry = [&](std::size_t c) {
      for (std::size_t n = first; n < end; ++n) {
        advance(step_at(n), forcing_at(n, c), n == 0, changes[c], pasts[c]);
        if (watcher) watcher(n, c, changes[c].state);
      }
    };
    if (changes.size() == 1) {
      carry(0);
      continue;
    }
    for (std::size_t c = 0; c < changes.size(); ++c) second_hand_.post([&, c](int) { carry(c); });
    second_hand_.finish();
  }
}

}  // namespace twocol
