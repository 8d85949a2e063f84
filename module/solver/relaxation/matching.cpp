#include "solver/relaxation/matching.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "numerics/error.hpp"
#include "scheme/photosphere.hpp"
#include "scheme/shells.hpp"
#include "solver/relaxation/stationary.hpp"
#include "solver/setup/base_choice.hpp"
#include "solver/setup/star.hpp"
#include "solver/setup/static_envelope.hpp"

namespace twocol {
namespace {

constexpr double small_drift = 0.01;  // moves the peak flux by about 0.3 %
constexpr double large_drift = 0.1;

double distance(double a, double b) { return std::abs(std::log(a / b)); }

/// The star with this radius, whose envelope reaches down to the base's.
Parameters star_above(Parameters star, const Base& base, double radius) {
  star.luminosity = base.luminosity;
  star.teff = effective_temperature(base.luminosity, radius);
  star.base_fraction = base.radius / radius;
  star.base_temperature = 1e8;
  star.choose_base = false;
  star.match_teff = true;
  return star;
}

/// By bisection: the radius for which a mixing-length envelope holds the mass above the base.
double estimate_radius(const Parameters& parameters, const Microphysics& matter, const Base& base) {
  double low = 1e-3;  // ln(R / r)
  double high = 6;
  while (high > 1.0005 * low) {
    const double middle = std::sqrt(low * high);
    const Parameters star = star_above(parameters, base, base.radius * std::exp(middle));
    bool too_light = star.teff > 20000;  // if there is no such envelope at all
    try {
      too_light = static_envelope(star, matter, star.open_base ? guessed_mixing_length : 1.5)
                      .layers.front()
                      .mass_above < base.mass_above;
    } catch (const InputError&) {  // NOLINT(bugprone-empty-catch)
    }
    (too_light ? low : high) = middle;
  }
  return base.radius * std::exp(low);
}

/// Relaxes the model without moving its base.
void relax_in_place(Effort& effort, Parameters parameters, Model& model, Start start) {
  if (parameters.open_base) {
    parameters = star_above(parameters, model.problem.constants.base,
                            photosphere_radius(model.problem, model.state));
  }
  parameters.match_teff = false;
  relax(effort, parameters, model, start);
}

void shift_base(Effort& effort, const Parameters& parameters, Model& model, const Base& base) {
  move_base(effort, model, base);
  relax_in_place(effort, parameters, model, Start::stationary);
}

/// Relaxes a star that is close to the solution, and then moves its base.
void approach(Effort& effort, const Parameters& parameters, Model& model, const Base& base,
              double radius) {
  const Parameters star = star_above(parameters, base, radius);
  effort.log(fmt::format("approaching the base from a star of {:.0f} K", star.teff));
  try {
    model = first_model(star, model.problem.microphysics);
  } catch (const InputError& error) {
    throw ConvergenceError(fmt::format("no envelope fits on this base: {}", error.what()));
  }
  relax(effort, star, model, Start::afresh);
  shift_base(effort, star, model, base);
}

void reach_base(Effort& effort, const Parameters& parameters, Model& model, Start start,
                const Base& base) {
  const Base present = model.problem.constants.base;
  const double radius = photosphere_radius(model.problem, model.state);
  try {
    if (start != Start::afresh && distance(present.mass_above, base.mass_above) < 0.5 &&
        distance(present.radius, base.radius) < 0.2) {
      if (start != Start::stationary) relax_in_place(effort, parameters, model, start);
      return shift_base(effort, parameters, model, base);
    }
    if (start != Start::afresh && radius > 1.01 * base.radius &&
        distance(present.luminosity, base.luminosity) < 0.2) {
      return approach(effort, parameters, model, base, radius);
    }
  } catch (const ConvergenceError& error) {
    effort.log(error.what());
  }
  approach(effort, parameters, model, base,
           estimate_radius(parameters, model.problem.microphysics, base));
}

}  // namespace

bool renew_scales(Parameters& parameters, Model& model, double tolerated_drift) {
  Coefficients& constants = model.problem.constants;
  parameters.luminosity = constants.base.luminosity;
  parameters.teff = model.teff();
  Coefficients renewed = coefficients_for(parameters);
  const double drift =
      std::max({distance(renewed.cells, constants.cells),
                distance(renewed.typical_flux, constants.typical_flux) / 2,
                distance(renewed.grid.delay + 1e-30, constants.grid.delay + 1e-30)});
  if (drift <= tolerated_drift) return false;

  try {
    renewed.outer_pressure =
        static_atmosphere(parameters, model.problem.microphysics).outer_pressure;
  } catch (const InputError& error) {
    throw ConvergenceError(error.what());
  }
  renewed.base = constants.base;
  renewed.grid.lagrangian_faces = constants.grid.lagrangian_faces;
  constants = renewed;
  return true;
}

void relax_on_base(Effort& effort, Parameters& parameters, Model& model, Start start,
                   const Base& base, bool is_trial) {
  if (start == Start::stationary) renew_scales(parameters, model, small_drift);
  reach_base(effort, parameters, model, start, base);
  const double tolerated = is_trial && start == Start::stationary ? large_drift : small_drift;
  for (int round = 0; renew_scales(parameters, model, round == 0 ? tolerated : small_drift);
       ++round) {
    if (round == 20)
      throw ConvergenceError("Teff and the size of the cells do not settle together");
    shift_base(effort, parameters, model, base);
  }
}

}  // namespace twocol
