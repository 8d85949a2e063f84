#include "solver/envelope.hpp"

#include <fmt/core.h>

#include "numerics/error.hpp"
#include "scheme/photosphere.hpp"
#include "solver/relaxation/settling.hpp"
#include "solver/relaxation/stability.hpp"
#include "solver/setup/base_choice.hpp"
#include "solver/setup/parameter_table.hpp"
#include "solver/setup/regrid.hpp"
#include "solver/setup/scales.hpp"
#include "solver/setup/static_envelope.hpp"

namespace twocol {
namespace {

/// Identical columns would stay so for ever. This turns the unstable layers over, slowly.
void seed_convection(Assembler& assembler, Model& model) {
  const Coefficients& constants = model.problem.constants;
  assembler.evaluate(model.problem, {}, model.state);
  for (int i = 1; i + 1 < model.points(); ++i) {
    const double slip = 0.03 * constants.typical_speed * superadiabaticity(assembler, i);
    model.state[i][unknown::velocity + up] += slip * constants.fraction[down];
    model.state[i][unknown::velocity + down] -= slip * constants.fraction[up];
  }
}

Problem stationary_problem(Problem problem, const Drive& drive) {
  if (drive.base) problem.constants.base = *drive.base;
  problem.constants.base.moves_by_velocity = false;
  problem.constants.grid.lagrangian_faces = 0;
  return problem;
}

}  // namespace

bool same_equations(Parameters a, const Parameters& b) {
  a.profile_delay = b.profile_delay;
  a.time_centring = b.time_centring;
  a.tolerance = b.tolerance;
  a.step_tolerance = b.step_tolerance;
  a.steps_per_period = b.steps_per_period;
  a.max_steps = b.max_steps;
  a.refine_modes = b.refine_modes;
  a.mist_bands = b.mist_bands;
  a.seam_temperature = b.seam_temperature;
  return a == b;
}

Parameters parameters_of(const HostStructure& host, Parameters parameters) {
  const Composition surface = host.surface_composition(composition_of(parameters));
  parameters.mass = host.total_mass;
  parameters.luminosity = host.surface_luminosity;
  parameters.teff = effective_temperature(host.surface_luminosity, host.photosphere_radius);
  parameters.x = surface.x;
  parameters.z = surface.z;
  validate(parameters);
  return parameters;
}

Envelope::Envelope(const Parameters& parameters, const Microphysics& microphysics) {
  validate(parameters);
  state_.parameters = parameters;
  state_.trajectory.model = first_model(parameters, microphysics);
}

Envelope::Envelope(const Parameters& parameters, Microphysics microphysics,
                   const HostStructure& host) {
  state_.parameters = parameters_of(host, parameters);
  state_.phase = Phase::loaded;
  microphysics.layers = host.layers(composition_of(state_.parameters));
  const Parameters star = parameters.chooses_base()
                              ? base_choices(state_.parameters, microphysics).front().star
                              : state_.parameters;
  state_.trajectory.model = host_model(star, microphysics, host, parameters.points);
}

Envelope Envelope::awaiting_base(const Parameters& parameters, const Microphysics& microphysics) {
  validate(parameters);
  EnvelopeState state{parameters, {}};
  state.trajectory.model.problem = {coefficients_for(parameters), microphysics,
                                    composition_of(parameters)};
  return Envelope(std::move(state));
}

template <class Work>
Outcome Envelope::attempt(const Observer& observer, Work work) {
  Effort effort(*newton_, state_.parameters.max_steps, observer);
  Outcome outcome;
  try {
    work(effort);
    outcome = effort.outcome();
  } catch (const ConvergenceError& error) {
    outcome = effort.outcome(Status::failed, error.what());
  } catch (const Stopped& stop) {
    outcome = effort.outcome(stop.status, stop.what());
  }
  outcome.next_time_step = state_.trajectory.next_step;
  effort.log(fmt::format("{} after {} steps and {} Newton iterations",
                         outcome.converged() ? "converged" : "gave up", outcome.steps,
                         outcome.newton_iterations));
  return outcome;
}

void Envelope::stop_the_clock() {
  Trajectory& trajectory = state_.trajectory;
  trajectory = {.model = std::move(trajectory.model), .history = {}, .time = trajectory.time};
  trajectory.model.problem.constants.base.moves_by_velocity = false;
}

Start Envelope::begin_relaxing() {
  stop_the_clock();
  const Phase phase = std::exchange(state_.phase, Phase::moving);
  if (phase == Phase::radiative) return Start::afresh;
  if (phase == Phase::loaded) return Start::host;
  return phase == Phase::moving ? Start::moving : Start::stationary;
}

void Envelope::aim_base() {
  if (state_.aimed_base) return;
  state_.aimed_base = model().problem.constants.base;
  state_.aimed_base->radius /= Star(state_.parameters).radius;
}

Outcome Envelope::relax(const Observer& observer) {
  return attempt(observer, [&](Effort& effort) {
    // A host may have driven the base and the scales away from the parameters' star.
    Model& model = state_.trajectory.model;
    const Parameters& star = state_.parameters;
    Base& base = model.problem.constants.base;
    base.luminosity = star.luminosity;
    base.velocity = 0;
    aim_base();
    const Start start = begin_relaxing();
    Coefficients goal = rescaled(model.problem, star, star.luminosity, star.teff);
    if (start == Start::stationary) model.problem.constants = goal;
    goal.base.radius = state_.aimed_base->radius * Star(star).radius;
    goal.base.mass_above = state_.aimed_base->mass_above;
    twocol::relax(effort, star, model, start, goal);
    state_.aimed_base.reset();
    state_.phase = Phase::stationary;
  });
}

Outcome Envelope::relax_on(const Matching& matching, const Observer& observer) {
  bool jumped = false;
  Outcome outcome = attempt(observer, [&](Effort& effort) {
    jumped = relax_on_base(effort, state_.parameters, state_.trajectory.model, begin_relaxing(),
                           matching);
    state_.aimed_base.reset();
    state_.phase = Phase::stationary;
  });
  outcome.jumped = jumped;
  return outcome;
}

void Envelope::begin_moving(double duration, const Drive& drive) {
  const Phase phase = std::exchange(state_.phase, Phase::moving);
  if (phase == Phase::radiative || phase == Phase::loaded) {
    seed_convection(newton_->assembler(), state_.trajectory.model);
  }
  // A host that takes such long steps is evolving the star, not pulsating it.
  if (drive.base && duration > 100 * Star(state_.parameters).dynamical_time) {
    renew_scales(state_.parameters, state_.trajectory.model, 0.01);
  }
}

Outcome Envelope::advance(double duration, const Drive& drive, const Observer& observer) {
  if (!(std::isfinite(duration) && duration > 0)) {
    throw InputError(fmt::format("duration must be positive and finite, not {}", duration));
  }
  return attempt(observer, [&](Effort& effort) {
    begin_moving(duration, drive);
    Evolution(effort, state_.parameters, state_.trajectory, duration, drive).run();
  });
}

std::pair<Problem, TimeDerivative> Envelope::equations(double duration, const Drive& drive) const {
  if (std::isinf(duration)) return {stationary_problem(model().problem, drive), {}};
  Trajectory trajectory = state_.trajectory;
  Effort effort(*newton_, 1, {});
  TimeDerivative time =
      Evolution(effort, state_.parameters, trajectory, duration, drive).pose(duration);
  return {std::move(trajectory.model.problem), std::move(time)};
}

Outcome Envelope::adopt(double duration, const Drive& drive, State solution) {
  return attempt({}, [&](Effort& effort) {
    Model& model = state_.trajectory.model;
    const auto check = [&](const Problem& problem, const TimeDerivative& time) {
      const NewtonResult result =
          newton_->solve(problem, time, solution, {100 * state_.parameters.tolerance, 1});
      if (result) return;
      throw ConvergenceError(
          fmt::format("the unknowns do not solve the equations: the {} is off by {:.2g} at {}",
                      unknown_name(result.correction.name), result.correction.size,
                      describe_place(model.state, result.correction.zone)));
    };
    if (std::isfinite(duration)) {
      Evolution evolution(effort, state_.parameters, state_.trajectory, duration, drive);
      check(model.problem, evolution.pose(duration));
      state_.phase = Phase::moving;
      state_.trajectory.next_step = duration;
      return evolution.accept(duration, solution);
    }
    Model solved{stationary_problem(model.problem, drive), {}};
    check(solved.problem, {});
    solved.state = std::move(solution);
    if (!is_stable(effort, state_.parameters, solved)) {
      throw ConvergenceError("the unknowns are a stationary state that is unstable or reversed");
    }
    model = std::move(solved);
    stop_the_clock();
    state_.phase = Phase::stationary;
  });
}

void Envelope::set_parameters(const Parameters& parameters, Microphysics microphysics) {
  validate(parameters);
  const Parameters& old = state_.parameters;
  const Microphysics& matter = this->microphysics();
  if (composition_of(parameters) == composition_of(old)) microphysics.layers = matter.layers;
  if (same_equations(parameters, old) && microphysics.gas == matter.gas &&
      microphysics.opacity == matter.opacity) {
    state_.parameters = parameters;
    return;
  }
  if (state_.phase == Phase::radiative || parameters.base_fraction != old.base_fraction ||
      parameters.base_temperature != old.base_temperature ||
      parameters.open_base != old.open_base || parameters.chooses_base() != old.chooses_base()) {
    *this = Envelope(parameters, microphysics);
    return;
  }

  Model next = model();
  Coefficients constants = coefficients_for(parameters);
  constants.outer_pressure = outer_pressure(parameters, microphysics);
  constants.base.radius = next.problem.constants.base.radius;
  constants.base.mass_above = next.problem.constants.base.mass_above;
  next.problem = {constants, std::move(microphysics), composition_of(parameters)};
  for (Block& zone : next.state) {
    if (!constants.is_turbulent()) std::fill(zone.begin() + unknown::plain_count, zone.end(), 0);
  }
  if (parameters.points != next.points()) {
    next.state = regrid(next.problem, next.state, parameters.points);
  }
  if (parameters.keeps_teff()) aim_base();
  state_.parameters = parameters;
  state_.trajectory.model = std::move(next);
  stop_the_clock();
  if (stationary()) state_.phase = Phase::outdated;
}

void Envelope::take_matter_from(const HostStructure& host) {
  Problem& problem = state_.trajectory.model.problem;
  problem.composition = host.surface_composition(problem.composition);
  problem.microphysics.layers = host.layers(problem.composition);
  state_.parameters.x = problem.composition.x;
  state_.parameters.z = problem.composition.z;
  if (host.total_mass != problem.constants.total_mass) {
    state_.parameters.mass = problem.constants.total_mass = host.total_mass;
    state_.trajectory.history = {};  // its gravitational energies are those of the old mass
  }
}

}  // namespace twocol
