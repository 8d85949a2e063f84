// How much of a loaded model its relaxed envelope has kept.
#pragma once

#include "analysis/results.hpp"
#include "coupling/coupled_envelope.hpp"

namespace twocol {

/// The model that was loaded, if the envelope is still that star and no host drives it.
const HostStructure* loaded_model(const CoupledEnvelope& coupled);

/// `model_mass_ratio` and `model_density_ratio`; none without such a model.
Results model_agreement(const CoupledEnvelope& coupled);

}  // namespace twocol
