#include "pulsation/cycle/pulsator.hpp"

#include <algorithm>

#include "pulsation/cycle/deep_heat.hpp"
#include "pulsation/cycle/first_guess.hpp"
#include "pulsation/cycle/neighbour.hpp"
#include "pulsation/cycle/step_loss.hpp"
#include "pulsation/linearised.hpp"
#include "solver/newton/orientation.hpp"
#include "solver/setup/star.hpp"

namespace twocol {

Pulsator::Pulsator(const Envelope& envelope, int mode, Effort& effort, std::size_t room)
    : star_(envelope.parameters()),
      rest_{moving_problem(star_, envelope.model()), envelope.model().state},
      linear_(linear_modes(star_, envelope.model(), mode, mode).front()),
      growth_scale_(twocol::growth_scale(star_, envelope.model(), mode, linear_)),
      space_(rest_, mode),
      effort_(effort),
      orientation_(orientation_at(effort.newton, rest_.problem, rest_.state,
                                  1e5 / Star(star_).dynamical_time)),
      map_(effort_, space_, rest_.problem, orientation_, room),
      metric_(space_.metric()),
      start_(rest_),
      period_(linear_.period()) {
  // The eddies remember their past too.
  for (Eigen::Index first = 0; first < metric_.size(); first += block_size) {
    metric_.segment<2>(first + unknown::eddy_speed) = metric_.segment<2>(first + unknown::velocity);
  }
}

void Pulsator::start_afresh(double share) {
  Trajectory now{.model = rest_, .history = {}, .orientation = orientation_};
  period_ = pump_up(effort_, space_, star_, linear_, share, now);
  start_.state = std::move(now.model.state);
}

void Pulsator::start_from(const Orbit& neighbour) {
  start_ = rest_;
  borrow_orbit(start_, neighbour);
  period_ = linear_.period();
}

Oscillator::Lap Pulsator::follow(const Manner& manner) {
  OrbitMap::Course course{star_, period_, manner.keeps_steps, manner.is_linearised};
  course.parameters.time_centring = gentle_centring(star_, growth_scale_);
  course.parameters.tolerance = std::min(10 * manner.tolerance, 3e-3);
  map_.follow(start_.state, course);
  end_ = map_.tape().end();
  duration_ = map_.tape().duration();
  return {vector_between(start_.state, end_), space_.from_rest(end_), map_.amplitude(),
          loss_to_make_up(map_.tape(), linear_.growth() / 2, growth_scale_)};
}

double Pulsator::move(const Eigen::VectorXd& change, double stretch) {
  const BlockVector blocks = as_blocks(change);
  const double share =
      std::min(1.0, 1 / largest_change(rest_.problem.constants, end_, blocks).size);
  start_.state = end_;
  shift_state(start_, blocks, share);
  period_ = duration_ * std::exp(share * stretch);
  return share;
}

Eigen::MatrixXd Pulsator::linearise() {
  map_.linearise();
  Eigen::MatrixXd seeds(metric_.size(), strand_count - 1);
  seeds.col(0) = space_.interior(space_.from_rest(end_));
  seeds.col(1) = space_.interior(vector_between(start_.state, end_));
  seeds.col(2) = space_.from_rest(end_);
  seeds.col(3) = vector_between(start_.state, end_);
  Eigen::Index count = 4;
  for (int order = 0; count < seeds.cols(); ++order) {
    if (order == mode()) continue;
    seeds.col(count++) = as_velocities(space_.modes()[order].displacement).real();
  }
  return seeds;
}

Eigen::MatrixXd Pulsator::keeping_masses(Eigen::MatrixXd changes) const {
  for (auto column : changes.colwise()) {
    BlockVector blocks = as_blocks(column);
    keep_masses(rest_.problem.constants, map_.linearised().start(), blocks);
    column = flat(blocks);
  }
  return changes;
}

Oscillator::Changes Pulsator::derivative(Changes changes) {
  changes.state = keeping_masses(std::move(changes.state));
  return map_.derivative(std::move(changes));
}

Eigen::MatrixXd Pulsator::slow_responses(const Eigen::MatrixXd& drifts, double damping) {
  const Tape& tape = map_.linearised();
  return settled_heat(deep_newton_, {tape.problem, tape.end()}, drifts, tape.duration(),
                      1 / damping);
}

}  // namespace twocol
