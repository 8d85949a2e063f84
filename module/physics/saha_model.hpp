// The free energy of a partly ionised gas in chemical equilibrium, computed directly.
// docs/gas.md gives the equations.
#pragma once

#include "physics/microphysics.hpp"
#include "physics/saha_metals.hpp"

namespace twocol {

/// The gas of one composition at one temperature.
class SahaIsotherm {
 public:
  struct Equilibrium {
    double free_energy = 0;   // Helmholtz, in kT per atomic mass unit
    double ln_electrons = 0;  // free electrons per atomic mass unit
  };

  SahaIsotherm(Composition composition, double temperature);

  /// A guess near the answer saves iterations; any finite one gives the same free energy.
  [[nodiscard]] Equilibrium equilibrium(double ln_density, double ln_electrons_guess = 0) const;

 private:
  struct Hydrogen;
  struct Helium;
  struct Electrons;

  // `nucleons` is the density in atomic mass units per cm^3, and `activity` is
  // exp(chemical potential of the electrons / kT).
  [[nodiscard]] Hydrogen hydrogen(double nucleons, double activity) const;
  [[nodiscard]] Helium helium(double nucleons, double activity) const;
  [[nodiscard]] Electrons electrons(double number_density) const;
  [[nodiscard]] double degeneracy(double nucleons) const;

  // Numbers per atomic mass unit.
  double hydrogen_;
  double helium_;
  SahaMetals metals_;
  double nuclei_;
  double all_electrons_;

  // Ratios of the populations of successive stages, times the activity.
  double hydrogen_ratio_;
  double helium_ratio_;
  double helium_ion_ratio_;

  double electron_states_;  // 2 (2 pi m kT / h^2)^(3/2), cm^-3
  double ion_charge_;       // <z^2> / <z> of the nuclei
  double association_ = 0;  // n(H2) / n(H)^2, cm^3
  double coupling_ = 0;     // (Landau length / Debye length)^2 per electron density, cm^3
  double translation_ = 0;  // the free energy of neutral atoms at one nucleon per cm^3
};

}  // namespace twocol
