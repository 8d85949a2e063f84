// What the calls that make a star pulsate begin with. They throw InputError or OrderError.
#pragma once

#include "boundary.hpp"
#include "studies/pulsation_steps.hpp"

namespace twocol::capi {

/// Modes belong to a solution of the equations as they are now set.
CoupledEnvelope stationary_copy(twocol_envelope& handle);

Departure departure(const twocol_envelope& handle, const CoupledEnvelope& star);

/// `neighbour` may be null.
CycleRequest cycle_request(int mode, const twocol_envelope* neighbour);

}  // namespace twocol::capi
