#include "solver/setup/scales.hpp"

#include <algorithm>

#include "numerics/error.hpp"
#include "scheme/photosphere.hpp"
#include "solver/setup/star.hpp"
#include "solver/setup/static_envelope.hpp"

namespace twocol {

Coefficients rescaled(const Problem& problem, Parameters star, double luminosity, double teff) {
  star.luminosity = luminosity;
  star.teff = teff;
  Coefficients constants = coefficients_for(star);
  try {
    constants.outer_pressure = outer_pressure(star, problem.microphysics);
  } catch (const InputError& error) {
    throw ConvergenceError(error.what());
  }
  constants.base = problem.constants.base;
  constants.grid.lagrangian_faces = problem.constants.grid.lagrangian_faces;
  return constants;
}

double teff_of_scales(const Coefficients& constants) {
  return std::sqrt(std::sqrt(constants.typical_flux / constants::stefan_boltzmann));
}

bool renew_scales(Parameters& parameters, Model& model, double tolerated_drift) {
  Coefficients& constants = model.problem.constants;
  parameters.luminosity = constants.base.luminosity;
  parameters.teff = model.teff();
  const Coefficients renewed = coefficients_for(parameters);
  const auto distance = [](double a, double b) { return std::abs(std::log(a / b)); };
  const double drift =
      std::max({distance(renewed.cells, constants.cells),
                distance(renewed.typical_flux, constants.typical_flux) / 2,
                distance(renewed.grid.delay + 1e-30, constants.grid.delay + 1e-30)});
  if (drift <= tolerated_drift) return false;
  constants = rescaled(model.problem, parameters, parameters.luminosity, parameters.teff);
  return true;
}

BlockVector shift_with_scales(Newton& newton, const Parameters& star, const Model& model,
                              double ln_luminosity, double ln_teff) {
  constexpr double step = 1e-4;  // of a central difference
  BlockVector change(model.state.size());
  Problem problem = model.problem;
  for (const double side : {step, -step}) {
    problem.constants =
        rescaled(problem, star, problem.constants.base.luminosity * std::exp(side * ln_luminosity),
                 teff_of_scales(model.problem.constants) * std::exp(side * ln_teff));
    newton.assembler().evaluate(problem, {}, model.state, CellMatter::as_last);
    add_multiple(change, -0.5 / side, newton.assembler().residual());
  }
  newton.back_substitute(change);
  return change;
}

double ln_teff_shift(const Model& model, const BlockVector& change) {
  return -0.5 * photosphere_shift(model.problem, model.state, change) /
         photosphere_radius(model.problem, model.state);
}

}  // namespace twocol
