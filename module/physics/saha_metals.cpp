#include "physics/saha_metals.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

#include "physics/constants.hpp"

namespace twocol {
namespace {

struct Element {
  std::size_t charge;
  double mass;                        // atomic mass units
  double share;                       // of the mass of all metals
  std::array<double, 10> potentials;  // eV
};

// Neon stands for all heavier elements too.
constexpr std::array<Element, 4> elements{{
    {6, 12.011, 0.173, {11.26, 24.38, 47.89, 64.49, 392.1, 490.0}},
    {7, 14.007, 0.053, {14.53, 29.60, 47.45, 77.47, 97.89, 552.1, 667.0}},
    {8, 15.999, 0.482, {13.62, 35.12, 54.94, 77.41, 113.9, 138.1, 739.3, 871.4}},
    {10, 20.180, 0.292, {21.56, 40.96, 63.42, 97.19, 126.2, 157.9, 207.3, 239.1, 1196, 1362}},
}};

/// The statistical weight of the ground term of an ion, by its number of electrons.
constexpr std::array<double, 11> ground_weights{1, 2, 1, 2, 1, 6, 9, 4, 9, 6, 1};

/// Heavier elements whose first electron leaves far more easily than that of neon.
struct Donor {
  double number;     // per atomic mass unit of metals
  double potential;  // eV
};
constexpr std::array<Donor, 3> donors{{
    {0.9e-4, 5.1},  // Na, K
    {2.1e-4, 6.0},  // Al, Ca
    {4.3e-3, 7.9},  // Mg, Si, Fe
}};

}  // namespace

double boltzmann_factor(double electron_volts, double temperature) {
  const double exponent =
      electron_volts * constants::electron_volt / (constants::boltzmann * temperature);
  return std::exp(std::clamp(-exponent, -200.0, 400.0));
}

SahaMetals::SahaMetals(double mass_fraction, double temperature) {
  Eigen::Index stage = 0;
  for (const Element& element : elements) {
    const double number = mass_fraction * element.share / element.mass;
    squared_charge_ += number * static_cast<double>(element.charge * element.charge);
    for (std::size_t lost = 0; lost < element.charge; ++lost) {
      const std::size_t bound = element.charge - lost;
      numbers_[stage] = number;
      ratios_[stage++] = ground_weights.at(bound - 1) / ground_weights.at(bound) *
                         boltzmann_factor(element.potentials.at(lost), temperature);
    }
  }
  const Eigen::Index first_of_neon = stage - static_cast<Eigen::Index>(elements.back().charge);
  for (const Donor& donor : donors) {
    numbers_[first_of_neon] -= mass_fraction * donor.number;
    numbers_[stage] = mass_fraction * donor.number;
    ratios_[stage++] = boltzmann_factor(donor.potential, temperature);
  }
  electrons_ = numbers_.sum();
}

FreedElectrons SahaMetals::freed(double activity) const {
  const Stages lost = ratios_ / (ratios_ + activity);
  return {(numbers_ * lost).sum(), (numbers_ * lost * (1 - lost)).sum()};
}

double SahaMetals::grand_potential(double activity) const {
  // The sum of -number ln(1 + ratio / activity). Stages of one element share a logarithm.
  const Stages factors = 1 + ratios_ / activity;
  double sum = 0;
  double product = 1;
  for (Eigen::Index stage = 0; stage < stage_count; ++stage) {
    product *= factors[stage];
    if (stage + 1 == stage_count || numbers_[stage + 1] != numbers_[stage] || product > 1e100) {
      sum -= numbers_[stage] * std::log(product);
      product = 1;
    }
  }
  return sum;
}

}  // namespace twocol
