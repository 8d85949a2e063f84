// What a twocol_envelope holds.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "life.hpp"
#include "matter.hpp"
#include "snapshot.hpp"
#include "twocol.h"

struct twocol_envelope {
  // What the next computation will use. checkpoint.cpp saves all but the callbacks.
  twocol::Parameters parameters;
  twocol::capi::MatterSettings matter;
  bool settings_changed = false;  // since `committed` was made
  twocol::Coupling coupling;
  twocol::Observer observer;
  std::shared_ptr<const twocol::Bands> bands;  // not saved either

  // Calls build a new snapshot, and put it here only when they succeed.
  std::unique_ptr<const twocol::capi::Snapshot> committed;
  std::unique_ptr<const twocol::capi::Snapshot> trial;

  bool busy = false;  // inside a call, where only a callback could call again
  std::string message;
  twocol::capi::Life life;

  /// What results describe; null before there is a state.
  [[nodiscard]] const twocol::capi::Snapshot* present() const {
    return trial ? trial.get() : committed.get();
  }
};
