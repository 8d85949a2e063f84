// The OPAL 2005 equation-of-state tables (files EOS5_*), as distributed. They leave out radiation.
#pragma once

#include <filesystem>
#include <vector>

#include "physics/microphysics.hpp"

namespace twocol {

/// One row, in cgs.
struct OpalEosPoint {
  double temperature = 0;
  double molecular_weight = 0;
  double electron_density = 0;  // cm^-3
  double pressure = 0;
  double energy = 0;  // erg g^-1, negative for neutral gas
  double entropy = 0;
  double d_energy_d_density = 0;  // noisy at low density
  double heat_capacity = 0;       // at fixed volume, erg g^-1 K^-1
  double chi_density = 0;         // dln(P)/dln(rho) at fixed T
  double chi_temperature = 0;     // dln(P)/dln(T) at fixed rho
  double gamma1 = 0;
  double nabla_ad = 0;
};

struct OpalEosIsochore {
  double density = 0;
  std::vector<OpalEosPoint> points;  // hottest first; dense isochores stop short of the cool end
};

struct OpalEosTable {
  Composition composition;
  std::vector<OpalEosIsochore> isochores;  // by increasing density
};

/// Whether this is a regular file that begins like such a table.
bool is_opal_eos(const std::filesystem::path& path);

/// Throws FileError if the file cannot be read, and InputError naming the line that is wrong.
OpalEosTable read_opal_eos(const std::filesystem::path& path);

}  // namespace twocol
