#include "studies/equivalent_alpha.hpp"

#include "solver/envelope.hpp"
#include "solver/setup/deep_adiabat.hpp"

namespace twocol {

Quantity equivalent_alpha(const Envelope& envelope) {
  const Model& model = envelope.model();
  Parameters star = with_eddington_atmosphere(envelope.parameters());
  star.luminosity = model.problem.constants.base.luminosity;
  star.teff = model.teff();
  const auto gas = envelope.stationary() ? deep_updraft(model) : std::nullopt;
  return {"equivalent_alpha",
          "1",
          "mixing length that gives a stationary state's adiabat, or 0",
          Location::scalar,
          {gas ? matching_alpha(star, envelope.microphysics(), *gas).value_or(0) : 0}};
}

}  // namespace twocol
