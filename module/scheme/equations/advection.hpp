// What a flow carries: van Leer's scheme radially, the lambda scheme between the columns.
// Every switch is rounded off below a negligible size, so that the equations are differentiable
// and Newton's method and linear modes are well defined at rest.
#pragma once

#include "scheme/equations/geometry.hpp"

namespace twocol::equations {

/// Below this fraction of the photospheric sound speed, a flow has no upwind side.
inline constexpr double negligible_speed = 1e-4;
/// Below this relative change from cell to cell, slopes are not limited.
inline constexpr double negligible_change = 1e-3;

/// 1 for a positive velocity, 0 for a negative one. Sect. 2.4.
TWOCOL_INLINE auto upwind_weight(auto z, const auto& velocity) {
  const double small = negligible_speed * z.constants().typical_speed;
  const auto inverse = 1.0 / square_root(velocity.value * velocity.value + small * small);
  return chain(0.5 + 0.5 * velocity.value * inverse,
               0.5 * small * small * inverse * inverse * inverse, velocity);
}

/// Half of van Leer's slope (a|b| + b|a|) / (|a| + |b|), from the differences on either side.
/// Slopes are per index, which keeps the stencil at five points. Sect. 2.4.
TWOCOL_INLINE auto half_slope(const auto& a, const auto& b, const auto& scale) {
  const auto small = square(double{negligible_change} * scale);
  const auto size_a = sqrt(square(a) + small);
  const auto size_b = sqrt(square(b) + small);
  return 0.5 * (a + size_a / (size_a + size_b) * (b - a));
}

/// Of a positive cell quantity. The outermost cells have no slope. Sect. 2.4.
template <class Term>
struct HalfSlope {
  TWOCOL_TERM of(auto z) {
    const auto slope = half_slope(across_cell<Term>(z), across_face<Term>(z), at<Term>(z));
    return select(z.number() > 1.0 && z.is_open(), slope, 0.0);
  }
};

/// Of a quantity that may change sign, whose size is the coefficient `Scale`. Sect. 2.4.
template <class Term, double Coefficients::*Scale>
struct SignedHalfSlope {
  TWOCOL_TERM of(auto z) {
    using Real = typename decltype(z)::Real;
    const Dual<Real, 0> scale{broadcast<Real>(z.constants().*Scale), {}};
    return select(z.is_open(), half_slope(across_cell<Term>(z), across_face<Term>(z), scale), 0.0);
  }
};

template <class Term>
using VelocitySlope = SignedHalfSlope<Term, &Coefficients::typical_speed>;

/// The value that a flow carries from one point to the next one out; `Offset` is the inner one's.
/// The tilde of Eq. 59.
template <class Term, class Slope, int Offset>
TWOCOL_INLINE auto carried(auto z, const auto& outward_weight) {
  const auto from_inside = at<Term, Offset>(z) + at<Slope, Offset>(z);
  const auto from_outside = at<Term, Offset + 1>(z) - at<Slope, Offset + 1>(z);
  return from_outside + outward_weight * (from_inside - from_outside);
}

/// The volume per second that the gas sweeps, 4 pi r^2 u. Eq. 6, first term.
template <Column c>
struct SweptVolume {
  TWOCOL_TERM of(auto z) { return area(z) * at<Velocity<c>>(z); }
};

/// u / r, which is constant in uniform expansion. Eq. 38.
template <Column c>
struct ExpansionRate {
  TWOCOL_TERM of(auto z) { return at<Velocity<c>>(z) / at<Radius>(z); }
};

/// The volume per second that crosses the moving face: the paper's S_flux / dt. Eq. 6.
template <Column c>
struct VolumeFlow {
  TWOCOL_TERM of(auto z) {
    return select(z.is_open() || z.is_inlet(), at<SweptVolume<c>>(z) - d_dt<EnclosedVolume>(z),
                  0.0);
  }
};

/// The upwind side for Eq. 6. Zone 0 holds the values on the base itself, for either direction.
template <Column c>
struct OutwardOnFace {
  TWOCOL_TERM of(auto z) {
    return select(z.is_inlet(), 1.0, upwind_weight(z, at<VolumeFlow<c>>(z) / area(z)));
  }
};

/// The upwind side for Eq. 11.
template <Column c>
struct OutwardInCell {
  TWOCOL_TERM of(auto z) { return upwind_weight(z, cell_mean<VolumeFlow<c>>(z) / area(z)); }
};

/// A positive cell quantity as column c's flow carries it through the face. Eq. 59.
template <Column c, template <Column> class Term>
TWOCOL_INLINE auto through_face(auto z) {
  return carried<Term<c>, HalfSlope<Term<c>>, 0>(z, at<OutwardOnFace<c>>(z));
}

/// 1 where the gas flows from updraft to downdraft, 0 where it returns. The switch is spread over
/// the cells in which the flow turns. If it were sharp, growth rates would depend on where in its
/// cell the turn happens to lie. The cases of Eq. 18.
struct TowardDowndraft {
  TWOCOL_TERM of(auto z) {
    const double small = negligible_speed * z.constants().typical_speed;
    const auto spread =
        select(z.number() > 1.0 && z.is_open(),
               0.5 * (above<HorizontalVelocity>(z) - below<HorizontalVelocity>(z)), 0.0);
    const auto velocity = at<HorizontalVelocity>(z);
    const auto width = 0.25 * square(spread) + small * small;
    return 0.5 + 0.5 * velocity / sqrt(sqrt(square(square(velocity)) + square(width)));
  }
};

/// The volume per second that passes from updraft to downdraft: the paper's S_flux_theta / dt.
/// Eq. 7.
struct CrossFlow {
  TWOCOL_TERM of(auto z) { return at<InterfaceArea>(z) * at<HorizontalVelocity>(z); }
};

/// The part of CrossFlow that has column c's properties: 1 - lambda of it for the donor. Eq. 18.
template <Column c>
struct CrossFlowOf {
  TWOCOL_TERM of(auto z) {
    const double lambda = z.constants().lambda;
    const auto of_updraft = lambda + (1 - 2 * lambda) * at<TowardDowndraft>(z);
    return (c == up ? of_updraft : 1.0 - of_updraft) * at<CrossFlow>(z);
  }
};

/// The flow from updraft to downdraft of a quantity per unit volume. Eq. 59, last term.
template <template <Column> class Term>
TWOCOL_INLINE auto carried_across(auto z) {
  return at<CrossFlowOf<up>>(z) * at<Term<up>>(z) + at<CrossFlowOf<down>>(z) * at<Term<down>>(z);
}

}  // namespace twocol::equations
