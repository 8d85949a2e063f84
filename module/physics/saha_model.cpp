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
constexpr double hydrogen_potential = 13.5984;
constexpr double helium_potential = 24.5874;
constexpr double helium_ion_potential = 54.4178;
constexpr double dissociation_energy = 4.4781;  // of H2, from its lowest level
constexpr double rotation_temperature = 85.35;  // of H2, K
constexpr double vibration_temperature = 5987;  // of H2, K

/// The number of translational states of a particle, cm^-3.
double quantum_density(double mass, double temperature) {
  const double per_area =
      2 * pi * mass * boltzmann * temperature / (constants::planck * constants::planck);
  return per_area * std::sqrt(per_area);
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

struct SahaIsotherm::Hydrogen {
  FreedElectrons freed;
  double atoms = 0;      // share of the nuclei, over the chance of survival
  double molecular = 0;  // share of the nuclei in H2
};

struct SahaIsotherm::Helium {
  FreedElectrons freed;
  double atoms = 0;  // share of the nuclei, over the chance of survival
};

struct SahaIsotherm::Electrons {
  double activity = 0;   // exp(chemical potential / kT)
  double stiffness = 0;  // dln(activity)/dln(n)
  double pressure = 0;   // in n kT
};

SahaIsotherm::SahaIsotherm(Composition composition, double temperature)
    : hydrogen_(composition.x / hydrogen_mass),
      helium_(std::max(0.0, 1 - composition.x - composition.z) / helium_mass),
      metals_(composition.z, temperature),
      nuclei_(hydrogen_ + helium_ + composition.z / SahaMetals::mean_mass),
      all_electrons_(hydrogen_ + 2 * helium_ + metals_.electrons()),
      // The ground states of H, H+ have weights 2, 1, and those of He, He+, He++ have 1, 2, 1.
      hydrogen_ratio_(boltzmann_factor(hydrogen_potential, temperature) / 2),
      helium_ratio_(2 * boltzmann_factor(helium_potential, temperature)),
      helium_ion_ratio_(boltzmann_factor(helium_ion_potential, temperature) / 2),
      electron_states_(2 * quantum_density(constants::electron_mass, temperature)),
      ion_charge_((hydrogen_ + 4 * helium_ + metals_.squared_charge()) / all_electrons_) {
  const auto states = [&](double mass) { return quantum_density(mass * atomic_mass, temperature); };
  const double atom_states = 2 * states(hydrogen_mass);
  // A rigid rotor with symmetry number 2, and a harmonic oscillator.
  const double internal_states =
      temperature / (2 * rotation_temperature) / -std::expm1(-vibration_temperature / temperature);
  association_ = states(2 * hydrogen_mass) * internal_states / (atom_states * atom_states) *
                 boltzmann_factor(-dissociation_energy, temperature);

  const double landau_length = charge_squared / (boltzmann * temperature);
  coupling_ = 4 * pi * (1 + ion_charge_) * landau_length * landau_length * landau_length;

  // Energy counts from cold H2, so each atom carries half the dissociation energy.
  translation_ =
      ideal_free_energy(hydrogen_, atom_states) + ideal_free_energy(helium_, states(helium_mass)) +
      ideal_free_energy(composition.z / SahaMetals::mean_mass, states(SahaMetals::mean_mass)) +
      hydrogen_ * dissociation_energy / 2 * constants::electron_volt / (boltzmann * temperature);
}

SahaIsotherm::Hydrogen SahaIsotherm::hydrogen(double nucleons, double activity) const {
  const double crowded = crowding(nucleons * nuclei_ * excluded_volume(1, hydrogen_potential));
  const double ions_per_atom = hydrogen_ratio_ * crowded / activity;
  // The share a of atoms solves a (1 + ions_per_atom) + pairing a^2 = 1.
  const double pairing = 2 * association_ * nucleons * hydrogen_;
  const double linear = 1 + ions_per_atom;
  const double atoms = 2 / (linear + std::sqrt(linear * linear + 4 * pairing));
  const double ions = ions_per_atom * atoms;
  const double molecular = pairing * atoms * atoms;
  return {.freed = {hydrogen_ * ions, hydrogen_ * ions * (1 - ions / (1 + molecular))},
          .atoms = atoms * crowded,
          .molecular = molecular};
}

SahaIsotherm::Helium SahaIsotherm::helium(double nucleons, double activity) const {
  const double outer = crowding(nucleons * nuclei_ * excluded_volume(1, helium_potential));
  const double inner = crowding(nucleons * nuclei_ * excluded_volume(2, helium_ion_potential));
  const double single = helium_ratio_ * outer / activity;
  const double twice = single * helium_ion_ratio_ * inner / activity;
  const double atoms = 1 / (1 + single + twice);
  const double mean = (single + 2 * twice) * atoms;
  return {.freed = {helium_ * mean, helium_ * ((single + 4 * twice) * atoms - mean * mean)},
          .atoms = atoms * outer * inner};
}

SahaIsotherm::Electrons SahaIsotherm::electrons(double number_density) const {
  // Debye and Hueckel's free energy g per electron, in kT, for an electron and an ion that come
  // no closer than where their attraction is 2 kT. A prime is d/dln(n).
  const double size = 3.0 / 8 * ion_charge_ * std::sqrt(coupling_ * number_density);
  const double saturation = size / (1 + size);
  const double g = -8.0 / 9 * (1 + ion_charge_) / ion_charge_ * saturation;
  const double g_prime = g * (1 - saturation) / 2;
  const double g_second = g_prime * (1 - 2 * saturation) / 2;
  return {.activity = number_density / electron_states_ * std::exp(g + g_prime),
          .stiffness = 1 + g_prime + g_second,
          .pressure = 1 + g_prime};
}

double SahaIsotherm::degeneracy(double nucleons) const {
  // p ln(1 + u) per electron has the second and third virial coefficients of a Fermi gas. It counts
  // bound electrons too, or else it would drive dense gas to recombine. It lowers the heat capacity
  // by up to p/16 k an electron, so p is limited to keep that of neutral metals positive.
  constexpr double second_virial = 0.17677669529663688;  // 2^(-5/2)
  constexpr double third_virial = -0.0033000598199168;   // 1/8 - 2/3^(5/2)
  const double p =
      std::min(-second_virial * second_virial / third_virial, 16 * nuclei_ / all_electrons_);
  const double occupation = all_electrons_ * nucleons / electron_states_;
  return all_electrons_ * p * std::log1p(second_virial / p * occupation);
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
    const FreedElectrons metal = metals_.freed(e.activity);
    const double given = h.freed.mean + he.freed.mean + metal.mean;
    const double variance = h.freed.variance + he.freed.variance + metal.variance;
    const double step = (std::log(given) - ln_free) / (1 + e.stiffness * variance / given);

    // This form of the free energy is stationary at the root: its error goes as free * step^2.
    if (std::abs(step) < 1e-3 && free * step * step < 1e-14) {
      const double unbound = nuclei_ * ln_nucleons + translation_;
      const double bound = hydrogen_ * (std::log(h.atoms) + h.molecular / 2) +
                           helium_ * std::log(he.atoms) + metals_.grand_potential(e.activity);
      return {unbound + bound - free * e.pressure + degeneracy(nucleons), ln_free + step};
    }
    (step > 0 ? low : high) = ln_free;
    const double next = ln_free + step;
    ln_free = next > low && next < high && iteration % 8 != 7 ? next : (low + high) / 2;
  }
  throw ConvergenceError(
      fmt::format("no ionisation equilibrium found at {:g} g/cm^3", std::exp(ln_density)));
}

}  // namespace twocol
