// The electrons that metals give to the gas. Each is taken to leave independently of the others,
// by its own Saha equation, which is close to the full ladder while the stages lie well apart.
#pragma once

#include <Eigen/Core>

namespace twocol {

/// Electrons given up by some part of the gas, per atomic mass unit.
struct FreedElectrons {
  double mean = 0;
  double variance = 0;  // -d(mean)/dln(activity)
};

/// exp(-energy / kT), limited where it no longer matters so that products stay within range.
double boltzmann_factor(double electron_volts, double temperature);

/// A solar mixture of metals at one temperature. All numbers are per atomic mass unit of gas, and
/// `activity` is exp(chemical potential of the electrons / kT).
class SahaMetals {
 public:
  static constexpr double mean_mass = 16.3;  // atomic mass units

  SahaMetals(double mass_fraction, double temperature);

  [[nodiscard]] double electrons() const { return electrons_; }
  /// The sum of the squares of the nuclear charges.
  [[nodiscard]] double squared_charge() const { return squared_charge_; }

  [[nodiscard]] FreedElectrons freed(double activity) const;
  /// What ionisation adds to the grand potential of the neutral atoms, in kT.
  [[nodiscard]] double grand_potential(double activity) const;

 private:
  static constexpr int stage_count = 34;
  using Stages = Eigen::Array<double, stage_count, 1>;

  Stages numbers_;  // of the atoms that have this stage
  Stages ratios_;   // populations after and before it, times the activity
  double electrons_ = 0;
  double squared_charge_ = 0;
};

}  // namespace twocol
