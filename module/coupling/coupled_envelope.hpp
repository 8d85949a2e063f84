// An envelope together with what a host has handed over.
#pragma once

#include <optional>

#include "coupling/host_link.hpp"
#include "solver/envelope.hpp"

namespace twocol {

/// The matching point of envelope coupling, in cgs.
struct HostBase {
  double mass = 0;    // enclosed
  double radius = 0;  // zero if the velocity is given instead
  double velocity = 0;
  double luminosity = 0;
};

/// Throws InputError for values that no envelope could have.
void validate(const HostBase& base);

/// At most one of the two is set.
struct Coupling {
  std::optional<HostBase> base;
  std::shared_ptr<const HostStructure> profile;
};

/// All calls throw InputError if the coupling does not fit the envelope.
struct CoupledEnvelope {
  Envelope envelope;
  Coupling coupling = {};
  HostLink link = {};

  /// `matching` says all but the base.
  Outcome relax(Matching matching, const Observer& observer = {});
  Outcome advance(double duration, const Observer& observer = {});

  /// What the coupling does in a call of this duration, which is infinite for a stationary state.
  Drive drive(double duration);
};

}  // namespace twocol
