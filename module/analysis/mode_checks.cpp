#include "analysis/mode_checks.hpp"

#include <cmath>

#include "numerics/error.hpp"
#include "pulsation/convective_oscillation.hpp"

namespace twocol {
namespace {

/// Slow flows converge in the first order, so that is assumed. Empty if this grid has no solution.
std::vector<double> errors_against(CoupledEnvelope star, const std::vector<LinearMode>& modes,
                                   double refinement) try {
  Parameters parameters = star.envelope.parameters();
  parameters.points = static_cast<int>(refinement * parameters.points);
  star.envelope.set_parameters(parameters, star.envelope.microphysics());
  if (!star.relax({}, {}).converged) return {};
  const std::vector<LinearMode> others = linear_modes(
      star.envelope.parameters(), star.envelope.model(), 0, static_cast<int>(modes.size()) - 1);
  std::vector<double> errors;
  for (std::size_t k = 0; k < modes.size(); ++k) {
    errors.push_back(std::abs((others[k].growth() - modes[k].growth()) / (1 / refinement - 1)));
  }
  return errors;
} catch (const ConvergenceError&) {
  return {};
} catch (const InputError&) {  // more points than are allowed
  return {};
}

}  // namespace

Results mode_checks(const CoupledEnvelope& star, const std::vector<LinearMode>& modes) {
  const Model& model = star.envelope.model();
  std::vector<double> errors;
  if (model.points() >= 200) errors = errors_against(star, modes, 0.6);
  if (errors.empty()) errors = errors_against(star, modes, 1.6);
  errors.resize(modes.size(), NAN);

  const auto sigma =
      convective_oscillation(star.envelope.parameters(), model, modes[0].sigma.imag());
  const double period = sigma ? 2 * constants::pi / sigma->imag() : 0;
  return {{"mode_growth_error", "1", "estimated error of the growth, from the grid", Location::mode,
           errors},
          {"convective_oscillation_period",
           "s",
           "period of a growing oscillation of the convection, or 0",
           Location::scalar,
           {period}},
          {"convective_oscillation_growth",
           "1",
           "its relative gain of kinetic energy in that period",
           Location::scalar,
           {sigma ? 2 * sigma->real() * period : 0}}};
}

}  // namespace twocol
