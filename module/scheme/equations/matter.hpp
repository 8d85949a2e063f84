// The unknowns by name, and what the microphysics says of each cell.
#pragma once

#include "scheme/zone.hpp"

namespace twocol::equations {

template <Column c>
using Density = Unknown<unknown::density + c>;
template <Column c>
using Temperature = Unknown<unknown::temperature + c>;
template <Column c>
using Radiation = Unknown<unknown::radiation + c>;
template <Column c>
using Velocity = Unknown<unknown::velocity + c>;
template <Column c>
using Luminosity = Unknown<unknown::luminosity + c>;
using HorizontalVelocity = Unknown<unknown::horizontal_velocity>;
using Radius = Unknown<unknown::radius>;
using MassAbove = Unknown<unknown::mass_above>;

/// One member of the gas or opacity states, as a function of the cell's density and temperature.
template <Column c, class Layout, class Matter>
TWOCOL_INLINE auto response(Zone<Layout> z, const auto& states, Response Matter::*member) {
  constexpr Pattern arguments =
      unknown_bit(unknown::density + c) | unknown_bit(unknown::temperature + c);
  using Real = typename Layout::Real;
  Real value{};
  Real by_density{};
  Real by_temperature{};
  for (int l = 0; l < lane_count<Real>; ++l) {
    const Response& given = states(z.source(l), static_cast<int>(c)).*member;
    set_lane(value, l, given.value);
    set_lane(by_density, l, given.d_ln_density);
    set_lane(by_temperature, l, given.d_ln_temperature);
  }
  const Dual<Real, arguments> f{value, {by_density, by_temperature}};
  if constexpr (Layout::derivatives == Derivatives::all) {
    return f;
  } else if constexpr (Layout::derivatives == Derivatives::along) {
    const auto& change = z.data.change;
    return Dual<Real, 1>{f.value,
                         {f.derivative[0] * z.gather(change, unknown::density + c) +
                          f.derivative[1] * z.gather(change, unknown::temperature + c)}};
  } else {
    return Dual<Real, 0>{f.value, {}};
  }
}

/// P in Eqs. 27 and 28.
template <Column c>
struct GasPressure {
  TWOCOL_TERM of(auto z) { return response<c>(z, z.data.gas, &GasState::pressure); }
};

/// Of gas and radiation, radially: P + K_rr, with Eq. 54.
template <Column c>
struct Pressure {
  TWOCOL_TERM of(auto z) {
    return at<GasPressure<c>>(z) + z.constants().eddington_factor * at<Radiation<c>>(z);
  }
};

/// e in Eq. 28.
template <Column c>
struct GasEnergy {  // per gram
  TWOCOL_TERM of(auto z) { return response<c>(z, z.data.gas, &GasState::energy); }
};

/// A grid weight of Sect. 2.5.
template <Column c>
struct NablaAd {
  TWOCOL_TERM of(auto z) { return response<c>(z, z.data.gas, &GasState::nabla_ad); }
};

/// kappa_R in Eqs. 27 and 31.
template <Column c>
struct Rosseland {
  TWOCOL_TERM of(auto z) { return response<c>(z, z.data.opacity, &OpacityState::rosseland); }
};

/// The opacity of absorption in Eqs. 28 and 30.
template <Column c>
TWOCOL_INLINE auto planck_opacity(auto z) {
  return response<c>(z, z.data.opacity, &OpacityState::planck) + z.constants().line_opacity;
}

/// rho c_s, with the sound speed at frozen ionisation. That needs no second derivatives of the gas
/// law, so the Jacobian is exact for a host's law too. Eq. 34.
template <Column c>
struct Impedance {
  static constexpr double monatomic_gamma = 5.0 / 3;
  TWOCOL_TERM of(auto z) {
    return sqrt(double{monatomic_gamma} * at<GasPressure<c>>(z) * at<Density<c>>(z));
  }
};

}  // namespace twocol::equations
