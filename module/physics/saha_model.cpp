#include "physics/saha_model.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "numerics/error.hpp"
#include "physics/constants.hpp"

namespace twocol {
namespace {

using constants::atomic_mass;
using constants::boltzmann;
using constants::pi;

constexpr double charge_squared = 2.307077552e-19;  // of the electron, erg cm

// Masses in atomic mass units, energies in eV.
constexpr double hydrogen_mass = 1.00794;
constexpr double helium_mass = 4.002602;
constexpr double metal_mass = 17.0;  // the mean of a solar mixture
constexpr double hydrogen_potential = 13.5984;
constexpr double helium_potential = 24.5874;
constexpr double helium_ion_potential = 54.4178;
constexpr double dissociation_energy = 4.4781;  // of H2, from its lowest level
constexpr double rotation_temperature = 85.35;  // of H2, K
constexpr double vibration_temperature = 5987;  // of H2, K

/// Electrons of the mean metal that are taken to leave independently, at one potential.
struct Shell {
  double electrons;
  double potential;
};
constexpr std::array<Shell, SahaIsotherm::metal_shells> shells{{
    {0.005, 5.6},  // the first electron of Na, Al, K and Ca
    {0.075, 7.9},  // of Mg, Si and Fe
    {0.92, 13.5},  // of C, N, O and Ne
    {1.5, 36},     // the rest of the L shell, in three groups
    {2.0, 75},
    {2.0, 150},
    {2.0, 750},  // the K shell
}};
constexpr double metal_charge = [] {
  double sum = 0;
  for (const Shell& shell : shells) sum += shell.electrons;
  return sum;
}();

/// The number of translational states of a particle, cm^-3.
double quantum_density(double mass, double temperature) {
  const double per_area =
      2 * pi * mass * boltzmann * temperature / (constants::planck * constants::planck);
  return per_area * std::sqrt(per_area);
}

/// Limited where it no longer matters, so that products and quotients stay within range.
double boltzmann_factor(double electron_volts, double temperature) {
  const double exponent = electron_volts * constants::electron_volt / (boltzmann * temperature);
  return std::exp(std::clamp(-exponent, -200.0, 400.0));
}

/// The volume in which a neighbour destroys a bound state: a sphere of twice its Bohr radius.
constexpr double excluded_volume(double core_charge, double potential) {
  const double diameter = core_charge * charge_squared / (potential * constants::electron_volt);
  return 4 * pi / 3 * diameter * diameter * diameter;
}

/// The inverse of the chance that a bound state survives among `neighbours` in its excluded
/// volume. It starts as exp(neighbours) but goes on as a power, which keeps dP/drho positive.
double crowding(double neighbours) {
  const double root = 1 + neighbours / 3;
  return root * root * root;
}

/// N ln(N / states) - N for N particles, which tends to zero with N.
double ideal_free_energy(double particles, double states) {
  return particles > 0 ? particles * (std::log(particles) - std::log(states) - 1) : 0;
}

}  // namespace

struct SahaIsotherm::Charge {
  double mean = 0;      // electrons given up
  double variance = 0;  // -d(mean)/dln(activity)
};

struct SahaIsotherm::Hydrogen {
  Charge charge;
  double atoms = 0;      // as a share of the nuclei, less the effect of crowding
  double molecular = 0;  // share of the nuclei in H2
};

struct SahaIsotherm::Helium {
  Charge charge;
  double atoms = 0;  // as a share of the nuclei, less the effect of crowding
};

struct SahaIsotherm::Electrons {
  double activity = 0;   // exp(chemical potential / kT)
  double stiffness = 0;  // dln(activity)/dln(n)
  double pressure = 0;   // in n kT
};

SahaIsotherm::SahaIsotherm(Composition composition, double temperature)
    : hydrogen_(composition.x / hydrogen_mass),
      helium_(std::max(0.0, 1 - composition.x - composition.z) / helium_mass),
      metals_(composition.z / metal_mass),
      // The ground states of H, H+ have weights 2, 1, and those of He, He+, He++ have 1, 2, 1.
      hydrogen_ratio_(boltzmann_factor(hydrogen_potential, temperature) / 2),
      helium_ratio_(2 * boltzmann_factor(helium_potential, temperature)),
      helium_ion_ratio_(boltzmann_factor(helium_ion_potential, temperature) / 2),
      electron_states_(2 * quantum_density(constants::electron_mass, temperature)),
      charge_weight_(1 + (hydrogen_ + 4 * helium_ + metal_charge * metal_charge * metals_) /
                             (hydrogen_ + 2 * helium_ + metal_charge * metals_)) {
  std::transform(shells.begin(), shells.end(), metal_ratios_.begin(), [&](const Shell& shell) {
    return boltzmann_factor(shell.potential, temperature);
  });

  const auto states = [&](double mass) { return quantum_density(mass * atomic_mass, temperature); };
  const double atom_states = 2 * states(hydrogen_mass);
  // A rigid rotor with symmetry number 2, and a harmonic oscillator.
  const double internal_states =
      temperature / (2 * rotation_temperature) / -std::expm1(-vibration_temperature / temperature);
  association_ = states(2 * hydrogen_mass) * internal_states / (atom_states * atom_states) *
                 boltzmann_factor(-dissociation_energy, temperature);

  const double landau_length = charge_squared / (boltzmann * temperature);
  coupling_ = 4 * pi * charge_weight_ * landau_length * landau_length * landau_length;

  // Energy counts from cold H2, so each atom carries half the dissociation energy.
  translation_ =
      ideal_free_energy(hydrogen_, atom_states) + ideal_free_energy(helium_, states(helium_mass)) +
      ideal_free_energy(metals_, states(metal_mass)) +
      hydrogen_ * dissociation_energy / 2 * constants::electron_volt / (boltzmann * temperature);
}

SahaIsotherm::Hydrogen SahaIsotherm::hydrogen(double nucleons, double activity) const {
  const double nuclei = nucleons * (hydrogen_ + helium_ + metals_);
  const double crowded = crowding(nuclei * excluded_volume(1, hydrogen_potential));
  const double ions_per_atom = hydrogen_ratio_ * crowded / activity;
  // The share a of atoms solves a (1 + ions_per_atom) + pairing a^2 = 1.
  const double pairing = 2 * association_ * nucleons * hydrogen_;
  const double linear = 1 + ions_per_atom;
  const double atoms = 2 / (linear + std::sqrt(linear * linear + 4 * pairing));
  const double ions = ions_per_atom * atoms;
  const double molecular = pairing * atoms * atoms;
  return {.charge = {hydrogen_ * ions, hydrogen_ * ions * (1 - ions / (1 + molecular))},
          .atoms = atoms * crowded,
          .molecular = molecular};
}

SahaIsotherm::Helium SahaIsotherm::helium(double nucleons, double activity) const {
  const double nuclei = nucleons * (hydrogen_ + helium_ + metals_);
  const double outer = crowding(nuclei * excluded_volume(1, helium_potential));
  const double inner = crowding(nuclei * excluded_volume(2, helium_ion_potential));
  const double single = helium_ratio_ * outer / activity;
  const double twice = single * helium_ion_ratio_ * inner / activity;
  const double atoms = 1 / (1 + single + twice);
  const double mean = (single + 2 * twice) * atoms;
  return {.charge = {helium_ * mean, helium_ * ((single + 4 * twice) * atoms - mean * mean)},
          .atoms = atoms * outer * inner};
}

SahaIsotherm::Charge SahaIsotherm::metals(double activity) const {
  Charge charge;
  for (std::size_t k = 0; k < metal_shells; ++k) {
    const double lost = metal_ratios_[k] / (metal_ratios_[k] + activity);
    charge.mean += metals_ * shells[k].electrons * lost;
    charge.variance += metals_ * shells[k].electrons * lost * (1 - lost);
  }
  return charge;
}

double SahaIsotherm::metal_ionisation_free_energy(double activity) const {
  double sum = 0;
  for (std::size_t k = 0; k < metal_shells; ++k) {
    const double odds = metal_ratios_[k] / activity;
    if (odds > 1e-14) sum -= shells[k].electrons * std::log(1 + odds);
  }
  return metals_ * sum;
}

SahaIsotherm::Electrons SahaIsotherm::electrons(double number_density) const {
  // Each correction is a free energy g per electron, in kT. A prime is d/dln(n).
  // Degeneracy: g = p ln(1 + u), which has the first two virial coefficients of a Fermi gas.
  constexpr double second_virial = 0.17677669529663688;  // 2^(-5/2)
  constexpr double third_virial = -0.0033000598199168;   // 1/8 - 2/3^(5/2)
  constexpr double p = -second_virial * second_virial / third_virial;
  const double occupation = number_density / electron_states_;
  const double u = second_virial / p * occupation;
  const double filled = u / (1 + u);
  double g = p * std::log1p(u);
  double g_prime = p * filled;
  double g_second = p * filled * (1 - filled);

  // Debye and Hueckel, for charges that come no closer than half the Landau length.
  const double size = 3.0 / 8 * std::sqrt(coupling_ * number_density);
  const double screened = size / (1 + size);
  const double depth = 8.0 / 9 * charge_weight_;
  g -= depth * screened;
  g_prime -= depth / 2 * screened * (1 - screened);
  g_second -= depth / 4 * screened * (1 - screened) * (1 - 2 * screened);

  return {.activity = occupation * std::exp(g + g_prime),
          .stiffness = 1 + g_prime + g_second,
          .pressure = 1 + g_prime};
}

SahaIsotherm::Equilibrium SahaIsotherm::equilibrium(double ln_density,
                                                    double ln_electrons_guess) const {
  const double ln_nucleons = ln_density - std::log(atomic_mass);
  const double nucleons = std::exp(ln_nucleons);  // cm^-3

  // Newton's method on charge neutrality, kept within a bracket.
  double low = -250;
  double high = 0.1;
  double ln_free = std::clamp(ln_electrons_guess, low, high);
  for (int iteration = 0; iteration < 200; ++iteration) {
    const double free = std::exp(ln_free);
    const Electrons e = electrons(free * nucleons);
    const Hydrogen h = hydrogen(nucleons, e.activity);
    const Helium he = helium(nucleons, e.activity);
    const Charge metal = metals(e.activity);
    const double given = h.charge.mean + he.charge.mean + metal.mean;
    const double variance = h.charge.variance + he.charge.variance + metal.variance;
    const double step = (std::log(given) - ln_free) / (1 + e.stiffness * variance / given);

    // This form of the free energy is stationary at the root: its error goes as free * step^2.
    if (std::abs(step) < 1e-3 && free * step * step < 1e-14) {
      const double nuclei = (hydrogen_ + helium_ + metals_) * ln_nucleons + translation_;
      const double bound = hydrogen_ * (std::log(h.atoms) + h.molecular / 2) +
                           helium_ * std::log(he.atoms) + metal_ionisation_free_energy(e.activity);
      return {nuclei + bound - free * e.pressure, ln_free + step};
    }
    (step > 0 ? low : high) = ln_free;
    const double next = ln_free + step;
    ln_free = next > low && next < high && iteration % 8 != 7 ? next : (low + high) / 2;
  }
  throw ConvergenceError(
      fmt::format("no ionisation equilibrium found at {:g} g/cm^3", std::exp(ln_density)));
}

}  // namespace twocol
