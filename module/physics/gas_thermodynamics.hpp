// The state of a gas from its Helmholtz free energy. Taking everything from one function makes
// the Maxwell relations hold to rounding.
#pragma once

#include "numerics/b_spline_surface.hpp"
#include "physics/constants.hpp"
#include "physics/microphysics.hpp"

namespace twocol {

inline constexpr double gas_constant = constants::boltzmann / constants::atomic_mass;  // erg/g/K

/// `f` is the free energy per gram over R T, as a function of x = ln(rho) and y = ln(T).
inline GasState gas_state(const Partials& f, double density, double temperature) {
  const Response p{f.x, f.xx, f.xy};                              // P / (rho R T)
  const Response p_rho{f.x + f.xx, f.xx + f.xxx, f.xy + f.xxy};   // p chi_rho
  const Response p_t{f.x + f.xy, f.xx + f.xxy, f.xy + f.xyy};     // p chi_T
  const Response c_v{-f.y - f.yy, -f.xy - f.xyy, -f.yy - f.yyy};  // in R

  const auto quotient = [](const Response& a, const Response& b) {
    const double inverse = 1 / b.value;
    const double q = a.value * inverse;
    return Response{q, (a.d_ln_density - q * b.d_ln_density) * inverse,
                    (a.d_ln_temperature - q * b.d_ln_temperature) * inverse};
  };
  const Response heating = quotient(p_t, c_v);  // Gamma3 - 1
  const Response p_gamma1{
      p_rho.value + heating.value * p_t.value,
      p_rho.d_ln_density + heating.d_ln_density * p_t.value + heating.value * p_t.d_ln_density,
      p_rho.d_ln_temperature + heating.d_ln_temperature * p_t.value +
          heating.value * p_t.d_ln_temperature};
  const Response gamma1 = quotient(p_gamma1, p);

  const double rt = gas_constant * temperature;
  const double rho_rt = density * rt;
  return {.pressure = {rho_rt * p.value, rho_rt * p_rho.value, rho_rt * p_t.value},
          .energy = {-rt * f.y, -rt * f.xy, rt * c_v.value},
          .gamma1 = gamma1,
          .nabla_ad = quotient(heating, gamma1),
          .entropy = -gas_constant * (f.f + f.y)};
}

}  // namespace twocol
