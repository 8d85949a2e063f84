// Tells a stationary state that a star would keep from one that it would leave.
#pragma once

#include "solver/newton.hpp"

namespace twocol {

/// The fastest growth rate, in s^-1, of a disturbance that does not oscillate, or zero if none
/// grows faster than 1e-4 per `dynamical_time`. Growing pulsations do not count.
double monotonic_growth_rate(Newton& newton, const Problem& problem, const State& state,
                             double dynamical_time);

/// True if an odd number of such disturbances grow. This is much quicker, and it is enough for a
/// state close to one that was stable.
bool has_lost_stability(Newton& newton, const Problem& problem, const State& state,
                        double dynamical_time);

/// True if somewhere the convective flux is carried by a rising downdraft column.
bool rotation_is_reversed(Assembler& assembler, const Problem& problem, const State& state);

/// The greatest convective luminosity of the state last evaluated, over that of the base.
double peak_convective_flux(const Assembler& assembler, const Coefficients& constants);

}  // namespace twocol
