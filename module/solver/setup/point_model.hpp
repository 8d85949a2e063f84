// A star as oscillation codes know it: all that they need, at points from the centre outward.
#pragma once

#include <cmath>
#include <vector>

#include "physics/constants.hpp"

namespace twocol {

/// In cgs. What is not known is NaN.
struct StarPoint {
  double radius = 0;
  double mass = 0;  // enclosed
  double density = 0;
  double temperature = 0;
  double luminosity = NAN;
  double pressure = NAN;  // all that holds up the gas
  double buoyancy = NAN;  // N^2
  double nabla = NAN;     // that which drives the radiative luminosity, by diffusion
  double gamma1 = NAN;
  double nabla_ad = NAN;
  double expansion = NAN;  // delta = -dln(rho)/dln(T) at fixed pressure
  double opacity = NAN;
  double opacity_by_temperature = NAN;  // dln(kappa)/dln(T)
  double opacity_by_density = NAN;      // dln(kappa)/dln(rho)
  double burning = 0;                   // epsilon, erg g^-1 s^-1
  double burning_by_temperature = 0;    // d(epsilon)/dln(T)
  double burning_by_density = 0;        // d(epsilon)/dln(rho)
  double rotation = 0;                  // s^-1
  double x = NAN;
  double z = NAN;

  [[nodiscard]] double gravity() const {
    return radius > 0 ? constants::gravitation * mass / (radius * radius) : 0;
  }
  /// The radiative luminosity for a nabla of 1.
  [[nodiscard]] double conductance() const {
    return 16 * constants::pi * constants::light_speed * constants::radiation *
           constants::gravitation * mass * std::pow(temperature, 4) / (3 * opacity * pressure);
  }
};

/// Over the way from one point to the next, of what changes about exponentially.
inline double mean_between(double a, double b) { return (a + b + 4 * std::sqrt(a * b)) / 6; }

/// A radius that repeats marks a jump.
struct PointModel {
  double mass = 0;
  double radius = 0;  // of the photosphere
  double luminosity = 0;
  std::vector<StarPoint> points = {};
};

}  // namespace twocol
