#include "pulsation/cycle/period_map.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "numerics/error.hpp"

namespace twocol {

double PeriodMap::follow(Trajectory& trajectory, const Lap& lap) {
  const State& state = trajectory.model.state;
  const double longest = lap.period / lap.parameters.steps_per_period;
  trajectory.history.restart(effort_.newton.assembler(), trajectory.model.problem, state);
  trajectory.time = 0;
  trajectory.next_step = longest / 8;  // the first is of first order
  if (lap.is_linearised) {
    problem_ = trajectory.model.problem;
    count_ = 0;
    kept_ = trajectory.history;
    keep(trajectory, 0);
  }

  constexpr double without_end = 1e4;  // periods
  Drive drive;
  if (lap.pumping) {
    drive.is_gentle = true;
    drive.force = [&](const Model& model, double step, TimeDerivative& time) {
      space_.push(model, lap.pumping(trajectory.time + step) * space_.speed(model.state), time);
      return 0.0;
    };
  }
  Evolution evolution(effort_, lap.parameters, trajectory, without_end * lap.period, drive);
  double squares = 0;
  double speed = space_.speed(state);
  double unkept = 0;
  double time_left = INFINITY;
  const int most_steps = 2000 + 5 * lap.parameters.steps_per_period;
  for (int steps = 1;; ++steps) {
    // Two equal steps reach the cut, where one might have to be very short.
    const double allowed = time_left < longest ? time_left : std::min(longest, time_left / 2);
    const double step = evolution.step(allowed);
    if (lap.after_step) lap.after_step(trajectory);

    const double before = std::exchange(speed, space_.speed(state));
    squares += step * (before * before + speed * speed);
    const bool nears_cut =
        trajectory.time > lap.least_share * lap.period && before > 0 && speed < before;
    time_left = nears_cut ? step * speed / (before - speed) : INFINITY;
    const bool has_arrived = time_left < 0.02 * step;

    unkept += step;
    if (lap.is_linearised && (has_arrived || unkept + step / 2 > longest_kept(trajectory, lap))) {
      keep(trajectory, std::exchange(unkept, 0));
    }
    if (has_arrived) break;
    if (steps > most_steps * (1 + trajectory.time / lap.period) / 2) {
      throw ConvergenceError(fmt::format(
          "no limit cycle was found: shocks cut one period into over {} steps, and would not "
          "repeat. Raise wave_viscosity{}, or follow the star with 'pulsate'",
          steps, lap.parameters.wave_viscosity > 0 ? "" : ", as the preset 'calibrated' does"));
    }
    if (trajectory.time > (lap.least_share + 1.4) * lap.period) {
      throw ConvergenceError("the envelope does not swing back within two periods");
    }
  }
  amplitude_ = std::sqrt(squares / trajectory.time);
  if (lap.is_linearised) note_motion(trajectory);
  return trajectory.time + time_left;
}

// Where the state changes smoothly, the derivative takes several steps as one.
double PeriodMap::longest_kept(const Trajectory& trajectory, const Lap& lap) const {
  const double longest = std::min(lap.period / 110, 1.5 * kept_.last_step);
  BlockVector bend = trajectory.history.differences;
  bend.resize(trajectory.model.state.size());
  const double curvature = largest_change(problem_.constants, trajectory.model.state, bend).size;
  return std::min(longest, std::sqrt(lap.largest_bend / curvature));
}

// Factors take 5.5 kB a point, and the rest of a step a tenth of that. Together they get 250 MB, or
// as much a point as on 200.
std::size_t PeriodMap::steps_with_factors() const {
  const std::size_t room = std::max<std::size_t>(225, 45000 / steps_.front().state.size());
  return room - std::min(room, steps_.size() / 10);
}

void PeriodMap::keep(const Trajectory& trajectory, double length) {
  if (count_ == steps_.size()) steps_.emplace_back();
  Step& step = steps_[count_];
  step.length = length;
  step.speed = space_.speed(trajectory.model.state);
  step.time = {};
  if (count_ > 0) {
    kept_.centred(length, 1, step.time);
    kept_.slope = std::exchange(kept_.value, trajectory.history.value);
    kept_.difference(step.time, length);
  }
  step.state = trajectory.model.state;
  step.matter = effort_.newton.assembler().matter();
  step.matter.conditions = std::vector<Conditions>();
  const std::size_t most = steps_with_factors();
  if (most + 1 < steps_.size()) steps_[most + 1].factors = BlockSolver();
  if (count_ > 0 && count_ <= most) {
    factorise(step);
    effort_.newton.swap_solver(step.factors);
  }
  ++count_;
}

void PeriodMap::factorise(const Step& step) {
  if (!effort_.newton.factorise(problem_, step.time, step.state)) {
    throw ConvergenceError("the equations along the orbit are singular");
  }
}

void PeriodMap::note_motion(const Trajectory& trajectory) {
  const History& history = trajectory.history;
  const double instant = 1e-4 * history.last_step;
  BlockVector change;
  history.bend(problem_.constants, trajectory.model.state, instant, change);
  add_multiple(change, instant / history.last_step, history.last_change);
  motion_ = flat(change);
  motion_ /= space_.speed(motion_);
}

Eigen::VectorXd PeriodMap::in_cut(const Eigen::VectorXd& change) const {
  return change - space_.speed(change) * motion_;
}

PeriodMap::Echo PeriodMap::derivative(const Eigen::VectorXd& change) {
  Assembler& terms = effort_.newton.assembler();
  BlockVector now = as_blocks(change);
  keep_masses(problem_.constants, steps_[0].state, now);
  BlockVector correction;
  History history;  // of the changes
  TimeDerivative time;
  history.slope = history.derivative = time.reference = std::vector<Conserved>(now.size());
  double squares = 0;
  double products = 0;
  for (std::size_t n = 0; n < count_; ++n) {
    Step& step = steps_[n];
    const bool has_factors = n <= steps_with_factors();
    if (!has_factors) factorise(step);
    const auto perturb = [&] {
      std::swap(terms.matter(), step.matter);
      terms.perturb(problem_, step.time, step.state, now, time.reference, CellMatter::as_last);
      std::swap(terms.matter(), step.matter);
    };
    if (n > 0) {
      time = {step.time.rate, std::move(time.reference), step.time.slope_span,
              step.time.derivative_span};
      history.refer(time);
      perturb();
      correction = terms.residual();
      (has_factors ? step.factors : effort_.newton.solver()).solve(correction);
      add_multiple(now, -1, correction);
      history.slope.swap(history.value);
    }
    perturb();
    terms.conserved(history.value);
    if (n > 0) history.difference(time, step.length);
    squares += step.length * step.speed * step.speed;
    products += step.length * step.speed * space_.speed(flat(now));
  }
  return {in_cut(flat(now)), products / squares};
}

}  // namespace twocol
