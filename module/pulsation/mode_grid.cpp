#include "pulsation/mode_grid.hpp"

#include <algorithm>

#include "numerics/error.hpp"
#include "pulsation/held_grid.hpp"
#include "solver/relaxation/relaxation.hpp"
#include "solver/relaxation/stationary.hpp"
#include "solver/setup/regrid.hpp"
#include "solver/setup/star.hpp"

namespace twocol {
namespace {

// They serve the modes alone: they make a relaxation less sure, and starve a shocked atmosphere.
constexpr double nabla_ad_weight = 100;
constexpr double opacity_weight = 3;

/// Points go as the root of the weights, so this `share` of the way is about that of their move.
Parameters sharpened(Parameters star, double share) {
  const auto raise = [&](double& weight, double wanted) {
    weight = std::lerp(weight, std::max(weight, wanted), share * share);
  };
  raise(star.grid_weight_nabla_ad, nabla_ad_weight);
  raise(star.grid_weight_opacity, opacity_weight);
  return star;
}

/// False, with the model unchanged, if there is no stable solution nearby.
bool regrid_for(Effort& effort, const Parameters& star, Model& model) {
  Model guess = model;
  guess.problem.constants.grid.nabla_ad_weight = star.grid_weight_nabla_ad;
  guess.problem.constants.grid.opacity_weight = star.grid_weight_opacity;
  guess.state = regrid(guess.problem, guess.state, guess.points());
  const NewtonSettings settings{star.tolerance, 30, star.keeps_teff() ? Star(star).radius : 0};
  Model solved;
  if (!solve_stationary(effort, solved, std::move(guess), settings) ||
      !is_still_stable(effort, star, solved)) {
    return false;
  }
  model = std::move(solved);
  return true;
}

}  // namespace

Envelope on_mode_grid(const Envelope& envelope, const Observer& observer) {
  if (has_held_grid(envelope)) {
    return on_other_held_grid(envelope, sharpened(envelope.parameters(), 1), observer)
        .value_or(envelope);
  }
  EnvelopeState state = envelope.state();
  Newton newton;
  Effort effort(newton, state.parameters.max_steps, observer);
  double done = 0;
  for (double stride = 1; done < 1 && stride > 0.03;) {
    const double next = std::min(1.0, done + stride);
    const Parameters star = sharpened(envelope.parameters(), next);
    if (regrid_for(effort, star, state.trajectory.model)) {
      state.parameters = star;
      done = next;
    } else {
      stride /= 2;
    }
  }
  return Envelope(std::move(state));
}

}  // namespace twocol
