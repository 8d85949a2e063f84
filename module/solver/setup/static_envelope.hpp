// A grey envelope in hydrostatic and thermal equilibrium, integrated inward from M, L and Teff.
#pragma once

#include <vector>

#include "physics/microphysics.hpp"
#include "scheme/state.hpp"
#include "solver/setup/parameters.hpp"

namespace twocol {

/// Of the mass, that must lie below the base. Deeper down, the mass left is too uncertain.
inline constexpr double least_core_fraction = 0.2;

struct Layer {
  double radius = 0;             // cm
  double mass_above = 0;         // g
  double density = 0;            // g cm^-3
  double temperature = 0;        // K
  double luminosity = 0;         // radiative, erg s^-1
  double convective_speed = 0;   // by mixing-length theory, cm s^-1
  double pressure = 0;           // of gas and radiation, dyn cm^-2
  double heat_capacity = 0;      // at fixed pressure, erg g^-1 K^-1
  double superadiabaticity = 0;  // nabla - nabla_ad
};

struct StaticEnvelope {
  std::vector<Layer> layers;  // outward, closely spaced
  double outer_pressure = 0;  // dyn cm^-2
};

/// Positive for a layer above the base: one that is neither too deep nor too hot, and that has at
/// least a fifth of the mass below it. It varies smoothly through zero.
double height_above_base(const Parameters& parameters, const Layer& layer);

/// The layers from the photosphere outward. Throws InputError if none can be static.
StaticEnvelope static_atmosphere(const Parameters& parameters, const Microphysics& microphysics);

/// Its outer pressure alone. Where the scales follow every change of the star, it is
/// found cheaply and varies smoothly. Throws InputError.
double outer_pressure(const Parameters& parameters, const Microphysics& microphysics);

/// The whole envelope, with a mixing length in pressure scale heights; zero keeps it radiative.
StaticEnvelope static_envelope(const Parameters& parameters, const Microphysics& microphysics,
                               double mixing_length);

/// Two identical columns at rest, with a face at each layer.
State state_from_layers(const std::vector<Layer>& layers);

}  // namespace twocol
