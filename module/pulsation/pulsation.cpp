#include "pulsation/pulsation.hpp"

#include <algorithm>

#include "pulsation/adiabatic_modes.hpp"
#include "scheme/photosphere.hpp"
#include "scheme/shells.hpp"
#include "scheme/transport.hpp"

namespace twocol {
namespace {

constexpr int samples_a_period = 200;

/// Whether step number `step` of `steps` is the nearest to one of `count` evenly spaced times.
bool is_due(int step, int steps, int count) {
  return step * count / steps > (step - 1) * count / steps;
}

}  // namespace

void sample_surface(const Trajectory& now, Assembler& terms, Pulsation& run) {
  const auto& [problem, state] = now.model;
  terms.evaluate(problem, {}, state);
  const std::vector<double> masses = face_masses(state);
  const double radius = photosphere_radius(problem, state);
  double kinetic_energy = 0;
  for (std::size_t i = 1; i < state.size(); ++i) {
    const double velocity = mean_velocity(terms, problem.constants, static_cast<int>(i));
    kinetic_energy += masses[i] * velocity * velocity / 2;
  }
  run.time.push_back(now.time);
  run.luminosity.push_back(column_mean(problem.constants, state.back(), unknown::luminosity));
  run.radius.push_back(radius);
  run.velocity.push_back(mean_velocity_at(terms, problem.constants, state, radius));
  run.kinetic_energy.push_back(kinetic_energy);
}

void sample_depths(const Trajectory& now, Assembler& terms, Pulsation& run) {
  const auto& [problem, state] = now.model;
  terms.evaluate(problem, {}, state);
  run.phase_time.push_back(now.time);
  for (int i = 0; i < terms.zones(); ++i) {
    const auto temperature = [&problem = problem, &state = state](int cell) {
      return column_mean(problem.constants, state[cell], unknown::temperature);
    };
    run.phase_convective_luminosity.push_back(transport(terms, problem.constants, i).convective());
    run.phase_radius.push_back(state[i][unknown::radius]);
    run.phase_mass_above.push_back(state[i][unknown::mass_above]);
    run.phase_temperature.push_back(
        std::sqrt(temperature(i) * temperature(std::min(i + 1, terms.zones() - 1))));
  }
}

void set_moving(Model& model, const LinearMode& linear, double speed) {
  // The whole eigenfunction starts the mode alone, but holds only while it is small. The rest of
  // the kick is velocity. The imaginary part is the moment at which the surface passes its place.
  const double amplitude = speed / (linear.sigma.imag() * model.state.back()[unknown::radius]);
  const double size = largest_change(model.problem.constants, model.state, linear.change[1]).size;
  const double small = std::copysign(std::min(std::abs(amplitude), 0.02 / size), amplitude);
  apply_change(model.state, linear.change[1], small);
  for (std::size_t i = 0; i < model.state.size(); ++i) {
    for (const Column c : {up, down}) {
      model.state[i][unknown::velocity + c] +=
          (amplitude - small) * linear.sigma.imag() * linear.displacement[i].real();
    }
  }
  integrate_mass(model.problem.constants, model.state);
  model.problem.constants.base.mass_above = model.state[0][unknown::mass_above];
}

Pulsation kick(Envelope& envelope, Kick first, std::optional<Kick> second) {
  EnvelopeState start = envelope.state();
  const auto start_mode = [&](Kick push) {
    LinearMode found = linear_modes(start.parameters, envelope.model(), push.mode, push.mode)[0];
    set_moving(start.trajectory.model, found, push.speed);
    return found;
  };
  Pulsation run;
  const LinearMode linear = start_mode(first);
  if (second) {
    run.second_mode = second->mode;
    run.second_period = start_mode(*second).period();
  }
  start.phase = Phase::moving;
  envelope = Envelope(std::move(start));

  run.mode = first.mode;
  run.linear_period = linear.period();
  run.linear_growth = linear.growth();
  Assembler terms;
  sample_surface(envelope.state().trajectory, terms, run);
  return run;
}

Outcome pulsate(Envelope& envelope, Pulsation& run, int periods, const Observer& observer) {
  const int steps = envelope.parameters().steps_per_period;
  Assembler terms;
  Outcome total;
  for (int period = 0; period < periods; ++period, ++run.periods_done) {
    for (auto* table : {&run.phase_time, &run.phase_convective_luminosity, &run.phase_radius,
                        &run.phase_mass_above, &run.phase_temperature}) {
      table->clear();
    }
    for (int step = 1; step <= steps; ++step) {
      Drive drive;
      drive.keeps_jacobian = step > 1;
      Outcome outcome = envelope.advance(run.linear_period / steps, drive, observer);
      outcome.steps += total.steps;
      outcome.newton_iterations += total.newton_iterations;
      total = outcome;
      if (!total.converged()) return total;
      if (is_due(step, steps, samples_a_period))
        sample_surface(envelope.state().trajectory, terms, run);
      if (is_due(step, steps, phases_a_period))
        sample_depths(envelope.state().trajectory, terms, run);
    }
  }
  return total;
}

}  // namespace twocol
