// The free energy of a partly ionised gas in chemical equilibrium, computed directly.
// docs/gas.md gives the equations.
#pragma once

#include <array>
#include <cstddef>

#include "physics/microphysics.hpp"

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

  static constexpr std::size_t metal_shells = 7;

 private:
  /// Particles of one kind per atomic mass unit, at a given chemical potential of the electrons.
  struct Charge;
  struct Hydrogen;
  struct Helium;
  struct Electrons;

  [[nodiscard]] Hydrogen hydrogen(double nucleons, double activity) const;
  [[nodiscard]] Helium helium(double nucleons, double activity) const;
  [[nodiscard]] Charge metals(double activity) const;
  [[nodiscard]] Electrons electrons(double number_density) const;
  [[nodiscard]] double metal_ionisation_free_energy(double activity) const;

  // Nuclei per atomic mass unit.
  double hydrogen_;
  double helium_;
  double metals_;

  // Ratios of the populations of successive stages, times the activity of the electrons.
  double hydrogen_ratio_;
  double helium_ratio_;
  double helium_ion_ratio_;
  std::array<double, metal_shells> metal_ratios_{};

  double association_;      // n(H2) / n(H)^2, cm^3
  double electron_states_;  // 2 (2 pi m kT / h^2)^(3/2), cm^-3
  double charge_weight_;    // sum of z^2 n over all charges, per free electron
  double coupling_;         // (Landau length / Debye length)^2 per electron density, cm^3
  double translation_;      // the free energy of unbound nuclei at one nucleon per cm^3
};

}  // namespace twocol
