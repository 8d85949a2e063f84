#include "pulsation/cycle/orbit_map.hpp"

#include <fmt/core.h>

#include "numerics/error.hpp"

namespace twocol {
namespace {

constexpr std::size_t room_for_factors = 600'000'000;  // bytes

}  // namespace

OrbitMap::OrbitMap(Effort& effort, const OrbitSpace& space, const Problem& problem, int orientation)
    : effort_(effort), space_(space), tangent_(room_for_factors) {
  now_.model.problem = tape_.problem = problem;
  now_.orientation = orientation;
}

void OrbitMap::begin_tape(const State& start) {
  now_.model.state = start;
  tape_.states.assign(1, now_.model.state);
  tape_.lengths.assign(1, 0);
}

void OrbitMap::keep_step() {
  tape_.states.push_back(now_.model.state);
  tape_.lengths.push_back(now_.history.last_step);
}

// Twice its weight in the trapezoidal rule.
double OrbitMap::span_of(std::size_t n) const {
  return tape_.lengths[n] + (n + 1 < tape_.size() ? tape_.lengths[n + 1] : 0);
}

double OrbitMap::amplitude() const {
  double squares = 0;
  for (std::size_t n = 0; n < tape_.size(); ++n) {
    squares += span_of(n) * std::pow(space_.speed(tape_.states[n]), 2);
  }
  return std::sqrt(squares / tape_.duration());
}

void OrbitMap::linearise() {
  linearised_ = tape_;
  tangent_.begin(linearised_);
  const double squares = std::pow(amplitude(), 2) * tape_.duration();
  swell_by_speed_.resize(tape_.size());
  for (std::size_t n = 0; n < tape_.size(); ++n) {
    swell_by_speed_[n] = span_of(n) * space_.speed(tape_.states[n]) / squares;
  }
}

void OrbitMap::choose_steps(const Parameters& parameters, const State& start, double period) {
  tape_.time_centring = parameters.time_centring;
  begin_tape(start);
  PeriodMap::Lap lap{parameters, period};
  lap.after_step = [&](const Trajectory& /*now*/) { keep_step(); };
  PeriodMap(effort_, space_).follow(now_, lap);
}

int OrbitMap::take_step(Evolution& evolution, double length, int halvings_left) {
  if (evolution.step_exactly(length, {})) {
    keep_step();
    return 0;
  }
  if (halvings_left == 0) {
    throw ConvergenceError(fmt::format("no step could be solved at t = {:.6g} s", now_.time));
  }
  const int halved = take_step(evolution, length / 2, halvings_left - 1);
  return 1 + halved + take_step(evolution, length / 2, halvings_left - 1);
}

int OrbitMap::follow(const Parameters& parameters, const State& start, double period) {
  const Tape last = tape_;
  const double stretch = period / last.duration();
  begin_tape(start);
  now_.time = 0;
  now_.next_step = period;
  now_.history.restart(effort_.newton.assembler(), now_.model.problem, now_.model.state);
  Evolution evolution(effort_, parameters, now_, 2 * period, {});
  int halved = 0;
  for (std::size_t n = 1; n < last.size(); ++n) {
    halved += take_step(evolution, stretch * last.lengths[n], 8);
  }
  return halved;
}

OrbitMap::Changes OrbitMap::derivative(Changes changes, std::span<const Variation> equations,
                                       const Tangent::Watcher& watcher) {
  const Eigen::Index count = changes.state.cols();
  const auto width_at = [&](Eigen::Index first) {
    return std::min<Eigen::Index>(strand_count, count - first);
  };
  std::vector<Tangent::Changes> sheaves;
  for (Eigen::Index first = 0; first < count; first += strand_count) {
    Tangent::Changes& next = sheaves.emplace_back(Sheaf(now_.model.points(), block_size));
    next.state.columns().leftCols(width_at(first)) =
        changes.state.middleCols(first, width_at(first));
    std::copy_n(&changes.stretch(first), width_at(first), next.stretch.values);
    next.equations = equations.first(std::min<std::size_t>(strand_count, equations.size()));
    equations = equations.subspan(next.equations.size());
  }

  changes.swell = Eigen::RowVectorXd::Zero(count);
  tangent_.sweep(sheaves, [&](std::size_t n, std::span<const Tangent::Changes> now) {
    for (Eigen::Index first = 0; first < count; first += strand_count) {
      changes.swell.segment(first, width_at(first)) +=
          swell_by_speed_[n] * space_.speeds(now[first / strand_count].state).head(width_at(first));
    }
    if (watcher) watcher(n, now);
  });
  for (Eigen::Index first = 0; first < count; first += strand_count) {
    changes.state.middleCols(first, width_at(first)) =
        sheaves[first / strand_count].state.columns().leftCols(width_at(first));
  }
  return changes;
}

}  // namespace twocol
