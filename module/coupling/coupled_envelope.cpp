#include "coupling/coupled_envelope.hpp"

#include <fmt/core.h>

#include "coupling/profile_drive.hpp"
#include "numerics/error.hpp"

namespace twocol {
namespace {

Base base_of(const HostBase& given, const Coefficients& constants) {
  if (given.mass >= constants.total_mass) {
    throw InputError(
        fmt::format("the base encloses {:.6g} g, but the parameter mass is only {:.6g} g",
                    given.mass, constants.total_mass));
  }
  return {.radius = given.radius,
          .mass_above = constants.total_mass - given.mass,
          .velocity = given.velocity,
          .luminosity = given.luminosity,
          .moves_by_velocity = given.radius == 0};
}

}  // namespace

void validate(const HostBase& base) {
  const auto demand = [](bool holds, const char* name, const char* what, double value) {
    if (holds && std::isfinite(value)) return;
    throw InputError(fmt::format("the base's {} must be {}, not {}", name, what, value));
  };
  demand(base.mass > 0, "mass", "positive and finite", base.mass);
  demand(base.luminosity > 0, "luminosity", "positive and finite", base.luminosity);
  demand(base.radius >= 0, "radius", "positive and finite", base.radius);
  demand(std::abs(base.velocity) < constants::light_speed, "velocity", "less than that of light",
         base.velocity);
  demand(base.radius == 0 || base.velocity == 0, "velocity", "0 if its radius is given",
         base.velocity);
}

Drive CoupledEnvelope::drive(double duration) {
  const Model& model = envelope.model();
  const bool stationary = std::isinf(duration);
  if (coupling.profile && !stationary) {
    const bool was_linked = link.host != nullptr;
    link.host = coupling.profile;
    if (!was_linked) link.align(model);
    envelope.take_matter_from(*link.host);
    return profile_drive(envelope.parameters(), model, link, duration);
  }
  if (!coupling.base) return {};

  const Coefficients& constants = model.problem.constants;
  Base base = base_of(*coupling.base, constants);
  if (stationary && base.moves_by_velocity) {
    throw InputError("a stationary envelope needs the base's radius, not its velocity");
  }
  if (!stationary) {
    if (std::abs(base.mass_above - constants.base.mass_above) > 1e-13 * constants.total_mass) {
      throw InputError(fmt::format(
          "the base encloses {:.15g} g, and an advance cannot move it to {:.15g} g: relax first",
          constants.total_mass - constants.base.mass_above, coupling.base->mass));
    }
    base.mass_above = constants.base.mass_above;
  }
  return {.base = base, .differentiate = true, .force = {}};
}

Outcome CoupledEnvelope::relax(Matching matching, const Observer& observer) {
  if (coupling.profile) {
    link.host = coupling.profile;
    envelope.take_matter_from(*link.host);
  }
  const std::optional<Base> base = drive(INFINITY).base;
  if (base) matching.base = *base;
  Outcome outcome = base ? envelope.relax_on(matching, observer) : envelope.relax(observer);
  link.align(envelope.model());
  return outcome;
}

Outcome CoupledEnvelope::advance(double duration, const Observer& observer) {
  return envelope.advance(duration, drive(duration), observer);
}

}  // namespace twocol
