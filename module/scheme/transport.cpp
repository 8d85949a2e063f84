#include "scheme/transport.hpp"

#include "scheme/term_value.hpp"

namespace twocol {

Transport transport(const Assembler& assembler, const Coefficients& constants, int face) {
  using namespace equations;  // NOLINT(google-build-using-namespace)
  double mean_density = 0;
  double mass_flow = 0;
  double momentum_density = 0;
  for (const Column c : {up, down}) {
    const double density = constants.fraction[c] * term_value<CarriedDensity>(assembler, face, c);
    mean_density += density;
    mass_flow += density * term_value<VolumeFlow>(assembler, face, c);
    momentum_density += density * term_value<Velocity>(assembler, face, c);
  }

  Transport sum;
  for (const Column c : {up, down}) {
    const double share = constants.fraction[c];
    const double volume =
        share * (term_value<VolumeFlow>(assembler, face, c) - mass_flow / mean_density);
    const double mass = volume * term_value<CarriedDensity>(assembler, face, c);
    const double speed = term_value<Velocity>(assembler, face, c) - momentum_density / mean_density;
    sum.radiative += share * term_value<Luminosity>(assembler, face, c);
    sum.internal += mass * term_value<CarriedGasEnergy>(assembler, face, c) +
                    volume * term_value<CarriedRadiation>(assembler, face, c);
    sum.kinetic += mass * speed * speed / 2;
    sum.work += volume * term_value<FacePressure>(assembler, face, c);
  }
  const double horizontal_speed = term_value<CarriedHorizontalVelocity>(assembler, face);
  sum.horizontal = term_value<HorizontalEnergyFlow>(assembler, face) -
                   mass_flow * horizontal_speed * horizontal_speed / 2;
  return sum;
}

}  // namespace twocol
