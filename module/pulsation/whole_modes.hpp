// Radial modes of a whole star: the envelope's full equations, on an interior that hardly leaks
// heat.
#pragma once

#include <span>

#include "pulsation/linear_modes.hpp"
#include "pulsation/linearised.hpp"
#include "pulsation/radial_wave.hpp"

namespace twocol {

inline constexpr int most_whole_modes = 100;

struct WholeMode {
  LinearMode envelope;  // with the whole star's sigma, adiabatic period and likeness

  // At the interior's points, on the envelope's scale.
  std::vector<Strain<std::complex<double>>> strain;
  std::vector<std::complex<double>> luminosity;  // the change of the radiative one, erg/s
  std::vector<double> work;                      // the growth from the layers below

  double envelope_share = 0;  // of the kinetic energy
  double inertia = 0;         // the mass that, moving like the photosphere, would have that energy
};

/// Keeps references to all three.
class WholeEquations {
 public:
  /// `interior` ends at the model's base, and `structure` is the mean of both.
  WholeEquations(const Parameters& parameters, const Model& model,
                 std::span<const StarPoint> interior, const PointModel& structure);

  /// The mode with `order` nodes, sought from the adiabatic one's sigma plus `offset`.
  /// Throws ConvergenceError.
  [[nodiscard]] WholeMode mode(int order, std::complex<double> offset) const;

 private:
  struct Attempt;
  [[nodiscard]] Attempt attempt(std::complex<double> sigma) const;
  [[nodiscard]] WholeMode mode_of(const Attempt& found, double adiabatic) const;

  Linearised envelope_;
  std::span<const StarPoint> interior_;
  const PointModel& structure_;
};

}  // namespace twocol
