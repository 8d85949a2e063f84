// What a twocol_envelope holds.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "io/stars/star_table.hpp"
#include "life.hpp"
#include "matter.hpp"
#include "solver/setup/point_model.hpp"
#include "studies/findings.hpp"
#include "studies/snapshot.hpp"
#include "twocol.h"

struct twocol_envelope {
  // What the next computation will use. checkpoint.cpp saves all but the callbacks.
  twocol::Parameters parameters;
  twocol::capi::MatterSettings matter;
  bool settings_changed = false;  // since `committed` was made
  twocol::Coupling coupling;
  twocol::Observer observer;

  // Nor are these saved.
  std::shared_ptr<const twocol::Bands> bands;
  std::string band_path;   // absolute, so that no output replaces the file
  std::string model_path;  // likewise
  std::shared_ptr<const twocol::PointModel> interior;
  std::string interior_path;  // likewise
  twocol::GivenNames given;
  std::optional<twocol::StarTable> stars;
  twocol::Findings findings;  // of the latest study

  // Calls build a new snapshot, and put it here only when they succeed.
  std::unique_ptr<const twocol::Snapshot> committed;
  std::unique_ptr<const twocol::Snapshot> trial;

  bool busy = false;  // inside a call, where only a callback could call again
  std::string message;
  twocol::capi::Life life;

  /// What results describe; null before there is a state.
  [[nodiscard]] const twocol::Snapshot* present() const {
    return trial ? trial.get() : committed.get();
  }
};
