// Whole stars for tests, and their results by name.
#pragma once

#include <gtest/gtest.h>

#include <string_view>

#include "analysis/results.hpp"
#include "physics/formula_opacity.hpp"
#include "physics/saha_gas.hpp"
#include "solver/envelope.hpp"

namespace twocol::testing {

inline Parameters star_of(double solar_masses, double solar_luminosities, double teff,
                          Composition composition = {0.7, 0.02}, int points = 200) {
  return {.mass = solar_masses * constants::solar_mass,
          .luminosity = solar_luminosities * constants::solar_luminosity,
          .teff = teff,
          .x = composition.x,
          .z = composition.z,
          .points = points};
}

inline Microphysics built_in_matter(const Parameters& star) {
  return {saha_gas({star.x, star.z}), formula_opacity({star.x, star.z})};
}

inline Envelope relaxed(const Parameters& star, const Microphysics& matter) {
  Envelope envelope(star, matter);
  const Outcome outcome = envelope.relax();
  EXPECT_TRUE(outcome.converged()) << outcome.diagnosis;
  return envelope;
}

inline Envelope relaxed(const Parameters& star) { return relaxed(star, built_in_matter(star)); }

inline const std::vector<double>& profile(const Results& results, std::string_view name) {
  return find_result(results, name).values;
}

inline double scalar(const Results& results, std::string_view name) {
  return profile(results, name).front();
}

inline double scalar(const Envelope& envelope, std::string_view name) {
  return scalar(analyse(envelope), name);
}

}  // namespace twocol::testing
