#include "pulsation/deep_base.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "numerics/error.hpp"
#include "pulsation/held_grid.hpp"
#include "scheme/photosphere.hpp"
#include "scheme/transport.hpp"
#include "solver/relaxation/stationary.hpp"
#include "solver/setup/base_choice.hpp"
#include "solver/setup/deep_adiabat.hpp"
#include "solver/setup/static_envelope.hpp"

namespace twocol {
namespace {

constexpr double highest_base = 0.4;  // in R; a period on it is a fifth too short

double base_over_surface(const Model& model) {
  return model.problem.constants.base.radius / model.state.back()[unknown::radius];
}

double core_fraction(const Model& model) {
  const Coefficients& constants = model.problem.constants;
  return 1 - constants.base.mass_above / constants.total_mass;
}

bool cuts_convection_zone(const Model& model, double deep_enough) {
  if (base_over_surface(model) <= deep_enough) return false;
  const Coefficients& constants = model.problem.constants;
  Assembler terms;
  terms.evaluate(model.problem, {}, model.state);
  return transport(terms, constants, 0).convective() > 0.01 * constants.base.luminosity;
}

/// The ordinary search. At the edge of deep convection it may fail by chance, where a neighbour's
/// leads on to the star.
std::optional<Envelope> relaxed_anew(const Envelope& shallow, const Parameters& star,
                                     const Observer& observer) {
  for (const double warmer : {1.0, 1.001, 1.01}) {
    Envelope envelope = shallow;
    const auto relaxes_at = [&](double factor) {
      Parameters neighbour = star;
      neighbour.teff *= factor;
      envelope.set_parameters(neighbour, envelope.microphysics());
      return unless_stopped(envelope.relax(observer)).converged();
    };
    if (relaxes_at(warmer) && (warmer == 1 || relaxes_at(1))) return envelope;
  }
  return std::nullopt;
}

/// Follows the stationary solutions as the base sinks through the zone, as far as they go: seldom
/// past its end. They tell the mass that is left better than a first guess does, so less may
/// remain.
Model with_lowered_base(Model model, const Parameters& star, const Observer& observer) {
  Newton newton;
  Effort effort(newton, star.max_steps, observer);
  const double surface = photosphere_radius(model.problem, model.state);
  const double lowest = star.base_fraction * surface;
  while (model.problem.constants.base.radius > lowest &&
         model.state[0][unknown::temperature] < star.base_temperature &&
         core_fraction(model) > 0.6 * least_core_fraction) {
    Coefficients deeper = model.problem.constants;
    const double radius = deeper.base.radius;
    deeper.base.radius = std::max({lowest, 0.85 * radius, surface - 1.5 * (surface - radius)});
    Model next = model;
    try {
      move_to(effort, next, deeper, surface);
    } catch (const ConvergenceError& error) {
      effort.log(error.what());
      break;
    }
    model = std::move(next);
  }
  return model;
}

/// Mixing-length envelopes with about the adiabat of the shallow one. Their faces lie differently
/// about the zone's end, which decides whether they settle.
std::vector<Model> static_guesses(const Model& shallow, const Parameters& star) try {
  const Microphysics& matter = shallow.problem.microphysics;
  const auto gas = deep_updraft(shallow);
  const auto alpha = gas ? matching_alpha(star, matter, *gas) : std::nullopt;
  std::vector<Model> guesses;
  for (const double factor : {1.0, 0.99, 1.01}) {
    guesses.push_back(convective_model(star, matter, star.points,
                                       factor * alpha.value_or(guessed_mixing_length)));
  }
  return guesses;
} catch (const InputError&) {
  return {};
}

/// From the deeper kind of guess, or else from the other.
std::optional<Envelope> deepest_held(const Model& shallow, const Parameters& star,
                                     const Observer& observer) {
  std::vector<Model> guesses = static_guesses(shallow, star);
  Model lowered = with_lowered_base(shallow, star, observer);
  const bool is_deepest =
      guesses.empty() || base_over_surface(lowered) < 1.01 * base_over_surface(guesses.front());
  guesses.insert(is_deepest ? guesses.begin() : guesses.end(), std::move(lowered));
  for (Model& guess : guesses) {
    if (auto found = on_held_grid(star, std::move(guess), observer)) return found;
  }
  return std::nullopt;
}

/// The ordinary search leaves a fifth of the mass below the base, which in a giant with a small
/// core is well inside the zone.
std::optional<Envelope> lowered_further(const Envelope& deep, const Observer& observer) {
  const Parameters& star = deep.parameters();
  if (!cuts_convection_zone(deep.model(), 1.5 * star.base_fraction)) return std::nullopt;
  Model lowered = with_lowered_base(deep.model(), star, observer);
  if (base_over_surface(lowered) > 0.9 * base_over_surface(deep.model())) return std::nullopt;
  return on_held_grid(star, std::move(lowered), observer);
}

[[noreturn]] void blame_adiabat(const Envelope& deep) {
  throw InputError(fmt::format(
      "on twocol's adiabat the envelope uses up the star's mass at {:.2f} R, inside the convection "
      "zone, which leaves no interior for a mode: either the star is too cool for its mass, "
      "luminosity and composition, or that adiabat has too little entropy. To give it more, raise "
      "updraft_fraction (--updraft-fraction) from {:.3g}; for a loaded model, until the result "
      "model_mass_ratio is 1",
      base_over_surface(deep.model()), deep.parameters().updraft_fraction));
}

[[noreturn]] void blame_search(const Envelope& deepest) {
  throw InputError(fmt::format(
      "no stationary state was found on a base below {:.2f} R, and the modes of so shallow an "
      "envelope would not be the star's. The deep convection zone ends in a layer that {} points "
      "do "
      "not resolve; another number (--points) may succeed",
      base_over_surface(deepest.model()), deepest.model().points()));
}

}  // namespace

bool has_chosen_shallow_base(const Envelope& envelope) {
  return envelope.parameters().chooses_base() && cuts_convection_zone(envelope.model(), 0.2);
}

Envelope on_deep_base(const Envelope& envelope, const Observer& observer) {
  Parameters star = envelope.parameters();
  star.choose_base = false;
  if (std::optional<Envelope> deep = relaxed_anew(envelope, star, observer)) {
    if (cuts_convection_zone(deep->model(), highest_base)) blame_adiabat(*deep);
    return lowered_further(*deep, observer).value_or(*deep);
  }
  Envelope deepest = deepest_held(envelope.model(), star, observer).value_or(envelope);
  if (base_over_surface(deepest.model()) <= highest_base) return deepest;
  if (core_fraction(deepest.model()) < 1.5 * least_core_fraction) blame_adiabat(deepest);
  blame_search(deepest);
}

}  // namespace twocol
