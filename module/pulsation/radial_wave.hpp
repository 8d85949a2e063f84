// Adiabatic radial oscillations of a model of points, from its centre outward.
#pragma once

#include <complex>
#include <span>
#include <vector>

#include "solver/setup/point_model.hpp"

namespace twocol {

/// As the gas feels it, at one point.
template <class Number>
struct Strain {
  Number radius;    // dr / r
  Number pressure;  // dP / P
};

/// The solution that starts from the centre as a uniform expansion, for any squared angular
/// frequency. Its scale is arbitrary.
template <class Number>
std::vector<Strain<Number>> radial_wave(std::span<const StarPoint> points, Number squared);

/// dP / P over dr / r under an isothermal atmosphere with this point's values, for a mode that goes
/// as exp(sigma t). Its wave fades outward or, above the acoustic cut-off, runs away.
std::complex<double> atmosphere_impedance(const StarPoint& top, std::complex<double> sigma);

/// The angular frequency of the mode with `order` nodes whose last point feels no change of
/// pressure. Throws ConvergenceError if the star is dynamically unstable.
double adiabatic_frequency(std::span<const StarPoint> points, int order);

}  // namespace twocol
