// How a star is to be relaxed. Each choice follows from the one feature of the equations that
// calls for it, so that any mixture of the physics gets what it needs.
#pragma once

#include "solver/setup/parameters.hpp"

namespace twocol {

inline constexpr int few_points = 150;  // most of the work is the onset of convection

struct RelaxationPlan {
  explicit RelaxationPlan(const Parameters& parameters);

  /// An open base may lie inside a convection zone. No radiative model is close to such an
  /// envelope, so the first guess has a mixing length.
  bool starts_convective;

  /// The scales set the adiabat of a zone that crosses the base, and so what that answers to a
  /// host. They are then solved for with the state, and must vary smoothly. Over a wall they are
  /// held while a host iterates.
  bool solves_for_scales;

  /// A guessed circulation makes the envelope ring, and only the paper's viscosity damps sound. So
  /// with the one, or without the other, a drag stills the mean flow while it settles, and the grid
  /// keeps up with the fronts.
  bool brakes_sound;

  /// With the slow form of advection a zone may reach deep, and end in a skin that no grid
  /// resolves. That end may hop between cells, which neither keeps an envelope from being at rest
  /// nor makes it unstable.
  bool tolerates_hopping;

  /// A convective flux below this share of L has no sense of rotation. A slow flow leaves a zigzag
  /// under its end.
  double faintest_flux;

  /// Whether the equations can hold a deep zone at all, which takes the slow form of advection.
  /// Only then are the last resorts worth their time.
  bool resolves_deep_zones;

  /// The iterations times zones that one strategy may spend. A convective start that needs more is
  /// seldom on its way, and another base is quicker, where there is a choice.
  double work_per_strategy;
  double work_per_last_resort;
};

}  // namespace twocol
