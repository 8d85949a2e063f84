// Profile coupling: draws the envelope's mean structure to a host's during one step.
//
// The difference in entropy at the start is made up as heat, evenly over the step, while the
// envelope goes on obeying its own equations. So its fluxes at the end foresee how the host will
// respond to them, and the host may hold them fixed. Means are compared over the host's cells, so
// the envelope keeps the finer structure of its ionisation fronts. Pressure and radius are not
// imposed: they follow from the entropy, the base and the weight of the gas, in both codes.
#pragma once

#include "coupling/host_link.hpp"
#include "solver/time/evolution.hpp"

namespace twocol {

Drive profile_drive(const Parameters& parameters, const Model& model, const HostLink& link,
                    double duration);

}  // namespace twocol
