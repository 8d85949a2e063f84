#include "physics/opacity_law.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace twocol::opacity_law {
namespace {

constexpr double thomson = 0.4006;  // cross-section over atomic mass unit, cm^2/g

double dex(double x) { return std::exp(std::numbers::ln10 * std::min(x, 100.0)); }
double square(double x) { return x * x; }

/// Free electrons per nucleon, and the share of hydrogen that is ionised.
struct Ionisation {
  double electrons;
  double hydrogen;
};

/// Saha's equation without iteration: each element is first ionised as if it were alone.
Ionisation ionisation(const Coefficients& c, double x, double y, double z, double log_temperature,
                      double log_density) {
  // Electrons per nucleon at which half of the atoms with this energy (eV) are ionised.
  const double theta = 5040 * dex(-log_temperature);
  const auto saha = [&](double energy) {
    return dex(1.5 * log_temperature - log_density - 8.397 - energy * theta);
  };
  const auto alone = [](double atoms, double s) {
    return 2 * atoms / (1 + std::sqrt(1 + 4 * atoms / s));
  };
  const auto donated = [&](const Donor& donor) {
    return alone(z * dex(donor.log_abundance), saha(donor.energy));
  };
  const double h = saha(13.6);
  const double he_i = 4 * saha(24.6);
  const double he_ii = saha(54.4);
  const double metals = donated(c.iron_like) + donated(c.sodium_like);
  const double cool = metals / 2 + std::sqrt(square(metals / 2) + square(alone(x, h)));
  const double warm = cool + alone(y / 4, he_i);
  const double once = he_i / (he_i + warm);
  const double twice = he_ii / (he_ii + warm + y / 4);
  return {cool + y / 4 * (once + twice) + z / 2 * once, h / (h + cool)};
}

}  // namespace

double log_opacity(const Coefficients& c, Composition composition, double log_temperature,
                   double log_r) {
  // Traces of each, so that their logarithms exist.
  const double x = composition.x + 1e-4;
  const double y = std::max(1 - composition.x - composition.z, 0.0) + 1e-3;
  const double z = composition.z + 1e-6;
  const double log_x = std::log10(x / 0.7);
  // Hydrogen absorbs alongside helium, whose terms therefore do not vanish with Y.
  const double log_y = std::log10((y + x / 4) / 0.455);
  const double log_z = std::log10(z / 0.02);

  const double t = log_temperature;
  const double u = log_r + 4;
  const double log_density = log_r + 3 * t - 18;
  const Ionisation ions = ionisation(c, x, y, z, t, log_density);
  const double neutral = 1 - ions.hydrogen;

  const auto power_law = [&](const PowerLaw& p, double log_temperature_ratio,
                             double log_abundance) {
    return dex(p.level + p.temperature_power * log_temperature_ratio + p.r_power * u +
               p.abundance_power * log_abundance);
  };
  const auto ridge = [&](const Ridge& r, double log_abundance) {
    const double offset = (t - r.centre - r.drift * u) / dex(r.log_width + r.widening * u);
    return dex(r.level + (r.r_power + r.r_curvature * u) * u + r.abundance_power * log_abundance -
               square(offset));
  };

  // Neutral gas, about log T = 3.75. Its power laws stop growing where it is ionised.
  const double d = t - 3.75;
  const double bounded_d = std::tanh(d);
  const double continuum =
      thomson * ions.electrons + neutral * (x * power_law(c.rayleigh, bounded_d, log_z) +
                                            power_law(c.neutral_metals, bounded_d, log_z));
  const HydrogenAnion& a = c.hydrogen_anion;
  const double log_electron_density = std::log10(ions.electrons) + log_density + 13;
  const double anion = x * neutral *
                       dex(a.level + (a.temperature_power + a.temperature_curvature * d) * d +
                           a.electron_power * log_electron_density);
  const Molecules& m = c.molecules;
  const double molecules =
      dex(m.level + m.z_power * log_z) / (1 + dex((t - m.edge - m.edge_drift * u) / m.edge_width));

  // Ionised gas: recombination and free-free absorption both go as the number of electrons.
  const double hydrogen = ions.hydrogen * (ridge(c.balmer, log_x) + ridge(c.lyman, log_x));
  const double helium = ridge(c.helium_ii, log_y) + ridge(c.helium_edge, log_y);
  const double metals = ridge(c.metal_lines, log_z) + ridge(c.iron_bump, log_z) +
                        ridge(c.iron_shoulder, log_z) + ridge(c.deep_bump, log_z) +
                        ridge(c.inner_shells, log_z);
  const double kramers = power_law(c.kramers, t - 6, log_y) / (1 + dex(4 * (5 - t)));
  const double absorption =
      anion + molecules + ions.electrons * (hydrogen + helium + metals + kramers);

  // A Rosseland mean exceeds the sum of its parts, as each closes the windows of the other.
  const double p = c.mixing.hot + (c.mixing.cool - c.mixing.hot) / (1 + dex(2 * (t - 5)));
  return std::log10(std::pow(continuum, p) + std::pow(absorption, p)) / p;
}

bool covers(Composition composition, double log_temperature, double log_r) {
  const auto within = [](double value, double least, double most) {
    return value >= least - 1e-9 && value <= most + 1e-9;
  };
  // Photospheres reach a greater R than the layers beneath them.
  const double greatest_log_r = std::clamp(4.9 - log_temperature, -1.0, 1.0);
  return within(composition.x, 0.5, 0.85) && within(composition.z, 1e-4, 0.04) &&
         within(log_temperature, 3.5, 7.4) && within(log_r, -7, greatest_log_r);
}

}  // namespace twocol::opacity_law
