#include "solver/envelope.hpp"

#include <fmt/core.h>

#include "numerics/error.hpp"
#include "scheme/photosphere.hpp"
#include "solver/parameter_table.hpp"
#include "solver/regrid.hpp"
#include "solver/relaxation.hpp"
#include "solver/star.hpp"
#include "solver/static_envelope.hpp"

namespace twocol {

Envelope::Envelope(const Parameters& parameters, const Microphysics& microphysics)
    : parameters_(parameters), is_static_(true) {
  validate(parameters_);
  trajectory_.model = static_model(parameters_, microphysics, parameters_.points, 0);
}

Envelope::Envelope(const Parameters& parameters, const Microphysics& microphysics,
                   const HostStructure& host)
    : parameters_(parameters) {
  parameters_.mass = host.total_mass;
  parameters_.luminosity = host.surface_luminosity;
  parameters_.teff = effective_temperature(host.surface_luminosity, host.photosphere_radius);
  validate(parameters_);
  trajectory_.model = host_model(parameters_, microphysics, host, parameters_.points);
}

template <class Work>
Outcome Envelope::attempt(const ProgressCallback& callback, Work work) {
  Effort effort(*newton_, parameters_.max_steps, callback);
  stationary_ = false;
  std::string diagnosis;
  try {
    work(effort);
  } catch (const ConvergenceError& error) {
    diagnosis = error.what();
  } catch (const Stopped& stop) {
    diagnosis = stop.what();
  }
  Outcome outcome = effort.outcome(diagnosis);
  outcome.next_time_step = trajectory_.next_step;
  return outcome;
}

Outcome Envelope::relax(const ProgressCallback& callback) {
  return attempt(callback, [&](Effort& effort) {
    trajectory_.history = {};
    trajectory_.next_step = 0;
    const Start start = has_relaxed_ ? Start::stationary
                        : is_static_ ? Start::afresh
                                     : Start::given;
    is_static_ = has_relaxed_ = false;
    twocol::relax(effort, parameters_, trajectory_.model, start);
    stationary_ = has_relaxed_ = true;
  });
}

Outcome Envelope::advance(double duration, const ProgressCallback& callback) {
  if (!(std::isfinite(duration) && duration > 0)) {
    throw InputError(
        fmt::format("the time to advance must be positive and finite, not {}", duration));
  }
  is_static_ = has_relaxed_ = false;
  return attempt(callback,
                 [&](Effort& effort) { evolve(effort, parameters_, trajectory_, duration); });
}

void Envelope::set_parameters(const Parameters& parameters, Microphysics microphysics) {
  validate(parameters);
  const bool moves_base = parameters.base_fraction != parameters_.base_fraction ||
                          parameters.base_temperature != parameters_.base_temperature;
  if (is_static_ || moves_base) {
    *this = Envelope(parameters, microphysics);
    return;
  }
  Model model = trajectory_.model;
  Coefficients constants = coefficients_for(parameters);
  constants.outer_pressure = static_atmosphere(parameters, microphysics).outer_pressure;
  constants.base.radius = model.problem.constants.base.radius;
  constants.base.mass_above = model.problem.constants.base.mass_above;
  model.problem = {constants, std::move(microphysics), {composition_of(parameters)}};
  if (parameters.points != model.points())
    model.state = regrid(model.problem, model.state, parameters.points);

  parameters_ = parameters;
  trajectory_ = {.model = std::move(model), .history = {}, .time = trajectory_.time};
  stationary_ = false;
}

}  // namespace twocol
