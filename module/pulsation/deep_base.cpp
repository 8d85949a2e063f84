#include "pulsation/deep_base.hpp"

#include <fmt/core.h>

#include "numerics/error.hpp"
#include "scheme/transport.hpp"

namespace twocol {
namespace {

double base_over_surface(const Model& model) {
  return model.problem.constants.base.radius / model.state.back()[unknown::radius];
}

bool cuts_convection_zone(const Model& model, double deep_enough) {
  if (base_over_surface(model) <= deep_enough) return false;
  const Coefficients& constants = model.problem.constants;
  Assembler terms;
  terms.evaluate(model.problem, {}, model.state);
  return transport(terms, constants, 0).convective() > 0.01 * constants.base.luminosity;
}

}  // namespace

bool has_chosen_shallow_base(const Envelope& envelope) {
  return envelope.parameters().chooses_base() && cuts_convection_zone(envelope.model(), 0.2);
}

Envelope on_deep_base(Envelope envelope, const Observer& observer) {
  const double shallow = base_over_surface(envelope.model());
  const Envelope given = envelope;
  const auto relaxes_at = [&](double warmer) {
    Parameters star = given.parameters();
    star.choose_base = false;
    star.teff *= warmer;
    envelope.set_parameters(star, envelope.microphysics());
    return unless_stopped(envelope.relax(observer)).converged();
  };
  // At the edge of deep convection a search may fail by chance, where a neighbour's leads on to it.
  bool is_found = relaxes_at(1);
  for (const double warmer : {1.001, 1.01}) {
    if (is_found) break;
    envelope = given;
    is_found = relaxes_at(warmer) && relaxes_at(1);
  }
  if (!is_found) {
    throw InputError(fmt::format(
        "the base was put inside the deep convection zone, at {:.3f} R, so the envelope's modes "
        "would not be the star's, and no stationary state was found on a base below the zone; "
        "base_temperature places one between",
        shallow));
  }
  if (cuts_convection_zone(envelope.model(), 0.4)) {
    throw InputError(fmt::format(
        "the star's mass is used up at {:.2f} R, inside the convection zone, so it has no modes: "
        "it is too cool for its mass, luminosity and composition",
        base_over_surface(envelope.model())));
  }
  return envelope;
}

}  // namespace twocol
