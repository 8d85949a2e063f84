// Tells a stationary state that a star would keep from one that it would leave.
#pragma once

#include <optional>

#include "solver/newton/newton.hpp"
#include "solver/setup/model.hpp"

namespace twocol {

struct Disturbance {
  double growth_rate = 0;  // s^-1
  BlockVector shape;       // as in correction.hpp
  bool undecided = false;  // none was found, but one could not be ruled out
};

/// The fastest of the disturbances that grow without oscillating. Its rate is zero if none grows
/// faster than 1e-4 per dynamical time. Growing pulsations do not count. A search of
/// `vectors` that does not converge is repeated with up to four times as many.
Disturbance fastest_disturbance(Newton& newton, const Parameters& star, const Model& model,
                                int vectors = 16);

/// True if an odd number of such disturbances grow. This is much quicker, and it is enough for a
/// state close to one that was stable.
bool has_lost_stability(Newton& newton, const Parameters& star, const Model& model);

/// The lowest face, if any, at which the convective flux is carried by a rising downdraft column.
std::optional<int> reversed_face(Assembler& assembler, const Parameters& star, const Model& model);

}  // namespace twocol
