// What a twocol_envelope holds.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "analysis/results.hpp"
#include "physics/microphysics.hpp"
#include "physics/tabulated_opacity.hpp"
#include "solver/parameters.hpp"
#include "solver/progress.hpp"
#include "twocol.h"

namespace twocol::capi {

/// An envelope and how it came about. Calls build a new one and swap it in only when they succeed.
struct Snapshot {
  std::shared_ptr<const Envelope> envelope;
  std::string origin;
  Outcome outcome;
  std::string gas;
  std::string opacity;
  std::optional<Results> results;  // made when first asked for
};

}  // namespace twocol::capi

struct twocol_envelope {
  twocol::Parameters parameters;
  std::optional<twocol::OpacityTables> opacity_tables;
  bool settings_changed = false;  // since `state` was made

  twocol::ProgressCallback progress;
  bool busy = false;  // inside a call, where only a callback could call again

  std::optional<twocol::capi::Snapshot> state;
  std::string message;
};
