// Thermodynamics of gas and radiation in equilibrium (Kippenhahn, Weigert & Weiss 2012, Ch. 4, 13).
#pragma once

#include "physics/constants.hpp"
#include "physics/microphysics.hpp"

namespace twocol {

struct GasWithRadiation {
  double pressure;       // dyn cm^-2
  double expansion;      // delta = -dln(rho)/dln(T) at fixed pressure
  double heat_capacity;  // at fixed pressure, erg g^-1 K^-1
  double gamma1;
  double nabla_ad;
  double entropy;  // erg g^-1 K^-1
};

inline double radiation_density(double temperature) {
  return constants::radiation * (temperature * temperature) * (temperature * temperature);
}

inline GasWithRadiation with_radiation(const GasState& gas, const Conditions& cell) {
  const double radiation = radiation_density(cell.temperature);
  const double pressure = gas.pressure.value + radiation / 3;
  const double chi_density = gas.pressure.d_ln_density / pressure;
  const double chi_temperature = (gas.pressure.d_ln_temperature + 4 * radiation / 3) / pressure;
  const double c_v =
      (gas.energy.d_ln_temperature + 4 * radiation / cell.density) / cell.temperature;
  const double gamma3_less_1 = pressure * chi_temperature / (cell.density * cell.temperature * c_v);
  const double gamma1 = chi_density + chi_temperature * gamma3_less_1;
  return {.pressure = pressure,
          .expansion = chi_temperature / chi_density,
          .heat_capacity = c_v * gamma1 / chi_density,
          .gamma1 = gamma1,
          .nabla_ad = gamma3_less_1 / gamma1,
          .entropy = gas.entropy + 4 * radiation / (3 * cell.density * cell.temperature)};
}

}  // namespace twocol
