#include "solver/relaxation/nearby_rest.hpp"

#include "numerics/error.hpp"
#include "scheme/photosphere.hpp"
#include "solver/setup/star.hpp"
#include "solver/setup/static_envelope.hpp"

namespace twocol {

Model nearby_rest(const Envelope& stationary, const Parameters& star, const Microphysics& matter) {
  const Model& known = stationary.model();
  if (known.problem.constants.grid.lagrangian_faces > 0) {
    throw ConvergenceError("a state on a held grid has no derivatives");
  }
  const double stretch = Star(star).radius / Star(stationary.parameters()).radius;
  Coefficients constants = coefficients_for(star);
  constants.outer_pressure = outer_pressure(star, matter);
  constants.base.radius = stretch * known.problem.constants.base.radius;
  constants.base.mass_above = known.problem.constants.base.mass_above;
  Model model{{constants, matter, composition_of(star)}, known.state};
  for (Block& zone : model.state) zone[unknown::radius] *= stretch;

  const double radius = stretch * photosphere_radius(known.problem, known.state);
  const NewtonResult result = Newton().solve(model.problem, {}, model.state, {1e-6, 12, radius});
  // At a kink of the equations the corrections may wander, well below the change that is sought.
  if (!result && !(result.status == NewtonResult::too_slow && result.correction.size < 3e-5))
    throw ConvergenceError("for a star close by, " + result.diagnosis(model.state));
  model.problem.constants.base.mass_above = model.state[0][unknown::mass_above];
  return model;
}

}  // namespace twocol
