#include "pulsation/cycle/orbit_map.hpp"

#include <fmt/core.h>

#include "numerics/error.hpp"
#include "pulsation/cycle/swing.hpp"

namespace twocol {
namespace {

constexpr int most_halvings = 8;

}  // namespace

OrbitMap::OrbitMap(Effort& effort, const OrbitSpace& space, const Problem& problem, int orientation,
                   std::size_t room)
    : effort_(effort),
      space_(space),
      tape_(std::make_shared<Tape>(Tape{problem})),
      tangent_(problem.microphysics, room) {
  now_.model.problem = problem;
  now_.orientation = orientation;
}

void OrbitMap::keep_step(const TimeDerivative& time) {
  tape_->frames.push_back({now_.model.state, now_.history.last_step, time});
  if (tangent_.tape() == tape_.get()) tangent_.catch_up();
}

void OrbitMap::take_step(Evolution& evolution, double length, int halvings_left) {
  if (evolution.step_exactly(length)) return keep_step(evolution.formula());
  if (halvings_left == 0) {
    throw ConvergenceError(fmt::format("no step could be solved at t = {:.6g} s", now_.time));
  }
  for (int half = 0; half < 2; ++half) take_step(evolution, length / 2, halvings_left - 1);
}

void OrbitMap::follow(const State& start, const Course& course) {
  std::vector<double> lengths;
  const double stretch = course.keeps_steps ? course.period / tape_->duration() : 0;
  for (std::size_t n = 1; n < tape_->size(); ++n) {
    lengths.push_back(stretch * tape_->frames[n].length);
  }
  now_.model.state = start;
  tape_ = std::make_shared<Tape>(Tape{tape_->problem, {{now_.model.state}}});
  if (course.is_linearised) tangent_.begin(tape_);
  if (!course.keeps_steps) {
    Swing swing{course.parameters, course.period};
    swing.after_step = [&](const TimeDerivative& time) { keep_step(time); };
    swing_to_cut(effort_, space_, swing, now_);
    return;
  }
  now_.time = 0;
  now_.next_step = course.period / course.parameters.steps_per_period;
  now_.history.restart(effort_.newton.assembler(), now_.model.problem, now_.model.state);
  Evolution evolution(effort_, course.parameters, now_, 2 * course.period, {});
  for (const double length : lengths) take_step(evolution, length, most_halvings);
}

// Twice its weight in the trapezoidal rule.
double OrbitMap::span_of(std::size_t n) const {
  return tape_->frames[n].length + (n + 1 < tape_->size() ? tape_->frames[n + 1].length : 0);
}

double OrbitMap::amplitude() const {
  double squares = 0;
  for (std::size_t n = 0; n < tape_->size(); ++n) {
    squares += span_of(n) * std::pow(space_.speed(tape_->frames[n].state), 2);
  }
  return std::sqrt(squares / tape_->duration());
}

void OrbitMap::linearise() {
  if (tangent_.tape() != tape_.get()) tangent_.begin(tape_);
  tangent_.catch_up();
  const double squares = std::pow(amplitude(), 2) * tape_->duration();
  swell_by_speed_.resize(tape_->size());
  for (std::size_t n = 0; n < tape_->size(); ++n) {
    swell_by_speed_[n] = span_of(n) * space_.speed(tape_->frames[n].state) / squares;
  }
}

OrbitMap::Changes OrbitMap::derivative(Changes changes, std::span<const Problem> equations,
                                       const Tangent::Watcher& watcher) {
  const Eigen::Index count = changes.state.cols();
  const auto width_at = [&](Eigen::Index first) {
    return std::min<Eigen::Index>(strand_count, count - first);
  };
  std::vector<Tangent::Changes> sheaves;
  for (Eigen::Index first = 0; first < count; first += strand_count) {
    Tangent::Changes& next =
        sheaves.emplace_back(Tangent::Changes{{now_.model.points(), block_size}});
    next.state.columns().leftCols(width_at(first)) =
        changes.state.middleCols(first, width_at(first));
    std::copy_n(&changes.stretch(first), width_at(first), next.stretch.values);
    next.equations = equations.first(std::min<std::size_t>(strand_count, equations.size()));
    equations = equations.subspan(next.equations.size());
  }

  changes.swell = Eigen::RowVectorXd::Zero(count);
  tangent_.sweep(sheaves, [&](std::size_t n, std::size_t sheaf, const Sheaf& now) {
    const auto first = static_cast<Eigen::Index>(sheaf * strand_count);
    changes.swell.segment(first, width_at(first)) +=
        swell_by_speed_[n] * space_.speeds(now).head(width_at(first));
    if (watcher) watcher(n, sheaf, now);
  });
  for (Eigen::Index first = 0; first < count; first += strand_count) {
    changes.state.middleCols(first, width_at(first)) =
        sheaves[first / strand_count].state.columns().leftCols(width_at(first));
  }
  return changes;
}

}  // namespace twocol
