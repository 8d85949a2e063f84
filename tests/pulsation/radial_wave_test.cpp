#include "pulsation/radial_wave.hpp"

#include <gtest/gtest.h>

#include <numbers>

namespace twocol {
namespace {

constexpr double uniform_gamma = 5.0 / 3;

/// Of unit density and radius, with points that crowd towards the surface.
std::vector<StarPoint> uniform_sphere(int count) {
  const double pull = 4 * constants::pi / 3 * constants::gravitation;
  std::vector<StarPoint> points;
  for (int i = 0; i < count; ++i) {
    const double depth = std::pow(1 - (1 - 3e-3) * i / (count - 1), 3);
    const double r = 1 - depth;
    points.push_back({.radius = r,
                      .mass = 4 * constants::pi / 3 * r * r * r,
                      .density = 1,
                      .pressure = pull / 2 * depth * (1 + r),
                      .gamma1 = uniform_gamma});
  }
  return points;
}

// Pekeris (1938, ApJ 88, 189).
TEST(RadialWave, GivesTheModesOfAUniformSphere) {
  for (const int order : {0, 1, 5, 20}) {
    const double exact = std::sqrt(4 * constants::pi / 3 * constants::gravitation *
                                   (uniform_gamma * (order * (2 * order + 5) + 3) - 4));
    const auto error = [&](int count) {
      return std::abs(adiabatic_frequency(uniform_sphere(count), order) / exact - 1);
    };
    EXPECT_LT(error(1000), 1e-6) << order;
    EXPECT_LT(error(100), 1e-3) << order;  // with five points to the last one's node
  }
}

// Lamb (1909): the cut-off is c / 2H, and a faster wave carries energy outward.
TEST(RadialWave, AnAtmosphereTakesEnergyOnlyAboveItsCutOff) {
  const StarPoint top{
      .radius = 7e10, .mass = 2e33, .density = 4e-9, .pressure = 1e3, .gamma1 = uniform_gamma};
  const double height = top.pressure / (top.density * top.gravity());
  const double cut_off = std::sqrt(uniform_gamma * top.pressure / top.density) / (2 * height);
  const auto impedance = [&](double share) {
    return atmosphere_impedance(top, {0, share * cut_off}) * height / top.radius / uniform_gamma;
  };
  EXPECT_NEAR(impedance(0.6).real(), -(1 - 0.8) / 2, 1e-3);
  EXPECT_NEAR(impedance(0.6).imag(), 0, 1e-12);
  EXPECT_NEAR(impedance(std::numbers::sqrt2).real(), -0.5, 1e-3);
  EXPECT_NEAR(impedance(std::numbers::sqrt2).imag(), 0.5, 1e-3);  // it pushes against the velocity
}

}  // namespace
}  // namespace twocol
