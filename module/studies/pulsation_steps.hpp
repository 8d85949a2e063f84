// From one snapshot of a pulsating star to the next. Each keeps the warnings of those before it.
#pragma once

#include <memory>

#include "pulsation/cycle/limit_cycle.hpp"
#include "solver/setup/point_model.hpp"
#include "studies/snapshot.hpp"

namespace twocol {

/// Where a step starts. It refers to its parts, which must outlast it.
struct Departure {
  const Snapshot& last;
  const CoupledEnvelope& star;  // that snapshot's, under the present settings
  const std::shared_ptr<const Bands>& bands;
  const Observer& observer;
};

// These three need a stationary star. If its base was chosen inside a convection zone, they move it
// below that. They throw InputError, ConvergenceError or Stopped.

std::unique_ptr<Snapshot> with_modes(const Departure& from, int count);

std::unique_ptr<Snapshot> with_whole_modes(const Departure& from, const PointModel& interior,
                                           int count);
std::unique_ptr<Snapshot> kicked(const Departure& from, Kick first, std::optional<Kick> second);

/// Throws NoCycleError too.
std::unique_ptr<Snapshot> on_cycle(const Departure& from, const CycleRequest& request);

/// For a snapshot that pulsates. Throws ConvergenceError.
std::unique_ptr<Snapshot> pulsated(const Departure& from, int periods);

}  // namespace twocol
