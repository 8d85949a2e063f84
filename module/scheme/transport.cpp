#include "scheme/transport.hpp"

#include <algorithm>

#include "scheme/shells.hpp"
#include "scheme/term_value.hpp"

namespace twocol {
namespace {

using namespace equations;  // NOLINT(google-build-using-namespace)

/// The force of column c's gas below an inner face on that above it, beyond the momentum that the
/// mass flow carries. Each adjoining cell gives one estimate; weighting them by mass cancels their
/// common acceleration and gravity. Work against it is what the equations conserve.
double force_on_face(const Assembler& terms, const Coefficients& constants, int face, Column c) {
  const double radius = term_value<Radius>(terms, face);
  if (face == 0) return sphere_area(radius) * term_value<Pressure>(terms, 0, c);
  const double velocity = term_value<Velocity>(terms, face, c);
  const double f = constants.eddington_factor;

  double weighted = 0;
  double total_mass = 0;
  for (const int cell : {face, face + 1}) {
    double sideways =
        (term_value<ShearDrag>(terms, cell) + term_value<EntrainmentDrag>(terms, cell)) *
            term_value<Slip>(terms, face) -
        term_value<Seeding>(terms, cell);
    for (const Column from : {up, down}) {
      sideways += term_value<CrossMassFlowOf>(terms, cell, from) *
                  (term_value<Velocity>(terms, face, from) - velocity);
    }
    const double resisting = (c == up ? sideways : -sideways) / constants.fraction[c] +
                             (3 * f - 1) * term_value<RadiationEnergy>(terms, cell, c) / radius;
    const double pressure =
        term_value<GasPressure>(terms, cell, c) + f * term_value<Radiation>(terms, cell, c);
    const double stress =
        term_value<RadialStress>(terms, cell, c) +
        term_value<RelativeDensity>(terms, face, c) *
            (term_value<WaveStress>(terms, cell) + term_value<TurbulentStress>(terms, cell));
    const double force = sphere_area(radius) * pressure + stress / radius +
                         term_value<MomentumFlow>(terms, cell, c) -
                         term_value<MidCellMassFlow>(terms, cell, c) * velocity +
                         (cell == face ? -resisting : resisting) / 2;
    const double other_mass = term_value<Mass>(terms, 2 * face + 1 - cell, c);
    weighted += other_mass * force;
    total_mass += other_mass;
  }
  return weighted / total_mass;
}

/// Of a term on a face, weighted by the mass that the columns carry there.
template <template <Column> class Term>
double mean_by_mass(const Assembler& terms, const Coefficients& constants, int face) {
  double density = 0;
  double sum = 0;
  for (const Column c : {up, down}) {
    const double part = constants.fraction[c] * term_value<CarriedDensity>(terms, face, c);
    density += part;
    sum += part * term_value<Term>(terms, face, c);
  }
  return sum / density;
}

double horizontal_energy_flow(const Assembler& terms, int face) {
  const double speed = term_value<CarriedHorizontalVelocity>(terms, face);
  const double turning =
      term_value<TurningRate>(terms, face) + term_value<TurningRate>(terms, face + 1);
  return term_value<ExcessMassFlow>(terms, face) * speed * speed / 2 +
         term_value<HorizontalStress>(terms, face) * turning / 2;
}

}  // namespace

double mean_velocity(const Assembler& terms, const Coefficients& constants, int face) {
  return mean_by_mass<Velocity>(terms, constants, face);
}

double mean_velocity_at(const Assembler& terms, const Coefficients& constants, const State& state,
                        double radius) {
  int face = terms.zones() - 1;
  while (face > 1 && state[face - 1][unknown::radius] >= radius) --face;
  return std::lerp(mean_velocity(terms, constants, face - 1), mean_velocity(terms, constants, face),
                   (radius - state[face - 1][unknown::radius]) / cell_width(state, face));
}

Transport transport(const Assembler& terms, const Coefficients& constants, int face) {
  Transport sum;
  for (const Column c : {up, down}) {
    sum.radiative += constants.fraction[c] * term_value<Luminosity>(terms, face, c);
  }
  sum.mean_velocity = mean_velocity(terms, constants, face);
  if ((face == 0 && !constants.open_base) || face + 1 == terms.zones()) return sum;

  const double area = sphere_area(term_value<Radius>(terms, face));
  const double mean_flow = mean_by_mass<VolumeFlow>(terms, constants, face);
  for (const Column c : {up, down}) {
    const double volume =
        constants.fraction[c] * (term_value<VolumeFlow>(terms, face, c) - mean_flow);
    const double mass = volume * term_value<CarriedDensity>(terms, face, c);
    const double speed = term_value<Velocity>(terms, face, c) - sum.mean_velocity;
    sum.internal += mass * term_value<CarriedGasEnergy>(terms, face, c) +
                    volume * term_value<CarriedRadiation>(terms, face, c) +
                    constants.fraction[c] * (term_value<EddyHeatFlow>(terms, face, c) +
                                             term_value<SmallEddyFlow>(terms, face, c));
    sum.kinetic += mass * speed * speed / 2;
    sum.work += volume * force_on_face(terms, constants, face, c) / area;
  }
  sum.internal += term_value<InletEddyFlow>(terms, face);
  if (face > 0) sum.horizontal = horizontal_energy_flow(terms, face);
  return sum;
}

Exchange boundary_power(const Assembler& terms, const Coefficients& constants) {
  const int top = terms.zones() - 1;
  const double f = constants.eddington_factor;
  Exchange power{};
  power[exchange::received] =
      term_value<InletLuminosity>(terms, 0) + term_value<InletEddyFlow>(terms, 0);
  for (const Column c : {up, down}) {
    const double share = constants.fraction[c];
    const double piston =
        term_value<SweptVolume>(terms, 0, c) - term_value<VolumeFlow>(terms, 0, c);
    const double outer_pressure =
        constants.outer_pressure +
        f * term_value<RadiativeFlux>(terms, top, c) / (escape_factor(constants) * light_speed);
    power[exchange::received] += share * term_value<Luminosity>(terms, 0, c);
    power[exchange::base_work] += share * term_value<Pressure>(terms, 0, c) * piston;
    power[exchange::radiated] += share * term_value<Luminosity>(terms, top, c);
    power[exchange::surface_work] +=
        share * outer_pressure * term_value<SweptVolume>(terms, top, c);
  }
  return power;
}

double total_energy(const Coefficients& constants, const std::vector<Conserved>& zones) {
  long double sum = 0;  // the deep layers hold a million times what a pulsation exchanges
  for (const Conserved& zone : zones) {
    for (const Column c : {up, down}) {
      sum += constants.fraction[c] * static_cast<long double>(zone[conserved::cell_energy + c]);
      sum += constants.fraction[c] * zone[conserved::kinetic_energy + c];
    }
    sum += zone[conserved::horizontal_kinetic_energy];
  }
  return static_cast<double>(sum);
}

double peak_convective_flux(const Assembler& assembler, const Coefficients& constants) {
  double peak = 0;
  for (int face = 0; face < assembler.zones(); ++face) {
    peak = std::max(peak, transport(assembler, constants, face).convective());
  }
  return peak / constants.base.luminosity;
}

}  // namespace twocol
