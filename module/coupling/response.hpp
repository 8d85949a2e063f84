// What an envelope answers to its base, in envelope coupling.
#pragma once

#include "solver/envelope.hpp"

namespace twocol {

/// The changes for a unit change of one of the base's values.
struct Sensitivity {
  double ln_pressure = 0;
  double ln_temperature = 0;
  double ln_photosphere_radius = 0;  // this and the next two are known in a stationary state only
  double ln_teff = 0;
  double heat_content = 0;  // erg
};

struct BaseResponse {
  double pressure = 0;      // of gas and radiation, dyn cm^-2
  double temperature = 0;   // K
  double heat_content = 0;  // erg: internal, gravitational and kinetic energy
  Sensitivity by_ln_radius = {};
  Sensitivity by_velocity = {};
  Sensitivity by_ln_luminosity = {};
  Sensitivity by_ln_mass = {};  // the enclosed one, at a fixed total
};

/// Throws ConvergenceError if the stationary equations are singular.
BaseResponse base_response(const Envelope& envelope);

}  // namespace twocol
