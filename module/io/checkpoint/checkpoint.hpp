// All that a run needs in order to continue bit for bit.
#pragma once

#include <string>
#include <vector>

#include "coupling/coupled_envelope.hpp"
#include "io/checkpoint/record.hpp"
#include "pulsation/pulsation.hpp"

namespace twocol {

/// How to make the built-in laws again.
struct MatterRecipe {
  Composition composition;  // for which they were set up; a host may since have changed the star's
  std::vector<std::string> opacity_paths;
  std::vector<std::string> gas_paths = {};
};

/// What the laws gave in a few zones, by which to recognise them.
struct MatterSample {
  std::string gas;
  std::string opacity;
  std::vector<int> zones;
  std::vector<double> pressure;
  std::vector<double> energy;
  std::vector<double> rosseland;
  std::vector<double> planck;
};

MatterSample sample_matter(const Model& model);

/// What the next computation will use.
struct NextSettings {
  Parameters parameters;
  bool changed = false;
  Coupling coupling;
  bool has_other_tables = false;
  std::vector<std::string> opacity_paths;  // of those
  bool has_other_gas_tables = false;
  std::vector<std::string> gas_paths = {};
};

struct Checkpoint {
  CoupledEnvelope coupled{Envelope(EnvelopeState{})};
  std::string origin;
  Outcome outcome;
  MatterRecipe recipe;
  MatterSample sample;
  NextSettings next;
  std::shared_ptr<const Pulsation> pulsation = nullptr;
  std::vector<std::string> warning_names = {};  // those inherited from earlier steps
  std::vector<std::string> warning_texts = {};
};

Record to_record(const Checkpoint& checkpoint);

/// The envelope still lacks its gas and opacity. Throws InputError.
Checkpoint from_record(const Record& record);

/// Gives it those. Throws InputError unless they reproduce the sample.
void attach_laws(Checkpoint& checkpoint, const Microphysics& laws);

}  // namespace twocol
