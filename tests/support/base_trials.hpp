// Trials on a base, and their derivatives against differences.
#pragma once

#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <limits>
#include <tuple>

#include "twocol.hpp"

namespace twocol::testing {

inline constexpr double stationary = std::numeric_limits<double>::infinity();

inline Envelope calibrated(double mass, double luminosity, double teff) {
  Envelope envelope;
  envelope.use_preset("calibrated");
  envelope.set("points", 200);
  envelope.set("mass", mass * TWOCOL_SOLAR_MASS);
  envelope.set("luminosity", luminosity * TWOCOL_SOLAR_LUMINOSITY);
  envelope.set("teff", teff);
  return envelope;
}

inline Base base_of(const twocol_response& response) {
  return {.mass = response.mass, .radius = response.radius, .luminosity = response.luminosity};
}

inline twocol_response trial(Envelope& envelope, const Base& base, double duration) {
  envelope.set_base(base);
  duration == stationary ? envelope.try_relax() : envelope.try_advance(duration);
  return envelope.fetch_response();
}

using Derivative = double twocol_response::*;

/// `change` is relative, and so is the variable unless it is the velocity.
inline void expect_derivatives(Envelope& envelope, const Base& base, double duration,
                               double Base::*given, double change, Derivative of_pressure,
                               Derivative of_temperature) {
  const twocol_response middle = trial(envelope, base, duration);
  Base moved = base;
  moved.*given = base.*given * (1 + change);
  const twocol_response more = trial(envelope, moved, duration);
  moved.*given = base.*given * (1 - change);
  const twocol_response less = trial(envelope, moved, duration);
  const double step = 2 * change * (given == &Base::velocity ? base.velocity : 1);
  EXPECT_NEAR(std::log(more.pressure / less.pressure) / step / middle.*of_pressure, 1, 1e-4);
  EXPECT_NEAR(std::log(more.temperature / less.temperature) / step / middle.*of_temperature, 1,
              1e-4);
}

/// All fifteen. The mass changes by the fraction `of_mass`.
inline void expect_stationary_derivatives(Envelope& envelope, const Base& base, double of_mass) {
  using R = twocol_response;
  using Five = std::array<Derivative, 5>;
  const R middle = trial(envelope, base, stationary);
  for (const auto& [given, change, by] :
       {std::tuple{&Base::radius, 1e-5,
                   Five{&R::dlnp_dlnr, &R::dlnt_dlnr, &R::dlnteff_dlnr, &R::dlnrphot_dlnr,
                        &R::dheat_dlnr}},
        {&Base::luminosity,
         1e-4,
         {&R::dlnp_dlnl, &R::dlnt_dlnl, &R::dlnteff_dlnl, &R::dlnrphot_dlnl, &R::dheat_dlnl}},
        {&Base::mass,
         of_mass,
         {&R::dlnp_dlnm, &R::dlnt_dlnm, &R::dlnteff_dlnm, &R::dlnrphot_dlnm, &R::dheat_dlnm}}}) {
    std::array<double, 5> slope{};
    for (const double side : {change, -change}) {
      Base moved = base;
      moved.*given *= std::exp(side);
      const R there = trial(envelope, moved, stationary);
      const std::array values = {std::log(there.pressure), std::log(there.temperature),
                                 std::log(there.teff), std::log(there.photosphere_radius),
                                 there.heat_content};
      for (int k = 0; k < 5; ++k) slope[k] += values[k] / (2 * side);
    }
    for (int k = 0; k < 5; ++k)
      EXPECT_NEAR(slope[k] / middle.*by[k], 1, 1e-4) << k << ' ' << change;
  }
  envelope.rollback();
}

}  // namespace twocol::testing
