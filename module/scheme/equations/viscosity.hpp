// Viscosity. The paper's (Sect. 4.1) has the radius for its length. Three more, which are not in
// the paper, have scale heights: one for the eddies, one for shocks, and one for the columns' slip.
#pragma once

#include "scheme/equations/slow_flow.hpp"

namespace twocol::equations {

/// The u_1 - u_2 of Eqs. 24 and 46.
struct Slip {
  TWOCOL_TERM of(auto z) { return contrast<Velocity>(z); }
};

/// The (u_1 - u_2)^2 of Eq. 24.
struct SlipSquared {
  TWOCOL_TERM of(auto z) { return square(at<Slip>(z)); }
};

/// |u_1 - u_2|, rounded off so that it vanishes smoothly with the convection.
TWOCOL_INLINE auto convective_speed(auto z, const auto& slip_squared) {
  const double small = negligible_speed * z.constants().typical_speed;
  return sqrt(slip_squared + small * small) - small;
}

/// C H_p |u_1 - u_2| in the cell, in cm^2 s^-1.
struct EddyViscosity {
  TWOCOL_TERM of(auto z) {
    return z.constants().viscosity.eddy * at<ScaleHeight>(z) *
           convective_speed(z, cell_mean<SlipSquared>(z));
  }
};

/// In cm^2 s^-1. It acts on the columns' relative motion alone, and so damps no pulsation.
TWOCOL_INLINE double slip_viscosity(auto z) {
  const Coefficients& constants = z.constants();
  return constants.viscosity.slip * constants.scale_height * constants.typical_speed;
}

/// r rho c_s, the viscosity for q = 1, averaged over the sphere. Eq. 34.
struct UnitViscosity {
  TWOCOL_TERM of(auto z) { return at<CellRadius>(z) * sphere_mean<Impedance>(z); }
};

/// 4 pi r^3 Q_rr in the cell, with Q_rr = -(2/3) mu r d(u/r)/dr. Eqs. 38, 46 and 47.
template <Column c>
struct RadialStress {
  TWOCOL_TERM of(auto z) {
    const auto& q = z.constants().viscosity;
    const auto r = at<CellRadius>(z);
    const auto divergence = across_cell<SweptVolume<c>>(z) / nonzero(at<Volume>(z));
    const auto compression = select(divergence.value < 0.0, -divergence, 0.0);
    const double deep_cells = z.constants().grid.lagrangian_faces;
    const auto linear = z.number() <= deep_cells ? q.linear + q.deep : q.linear;
    const double shock_length = q.shock * z.constants().scale_height;
    const auto mu =
        linear * r * at<Impedance<c>>(z) +
        at<Density<c>>(z) * (at<EddyViscosity>(z) +
                             (square(q.quadratic * r) + shock_length * shock_length) * compression);
    const double* share = z.constants().fraction;
    const auto slip_shear = across_cell<ExpansionRate<up>>(z) - across_cell<ExpansionRate<down>>(z);
    const auto of_slip = lost_by<c>(
        z, share[up] * share[down] * slip_viscosity(z) * sphere_mean<Density>(z) * slip_shear);
    const auto stress =
        (mu * across_cell<ExpansionRate<c>>(z) + of_slip) * r / nonzero(at<Width>(z));
    return select(z.has_cell(), -8 * pi / 3 * cube(r) * stress, 0.0);
  }
};

/// The force between the columns in this cell, per unit of their difference in velocity.
/// Eqs. 46 and 47, last terms.
struct ShearDrag {
  TWOCOL_TERM of(auto z) {
    const double factor = z.constants().viscosity.shear * z.constants().cells / 8;
    return factor * at<CellShare>(z) * at<UnitViscosity>(z) * at<Volume>(z) /
               square(at<CellRadius>(z)) +
           at<StableMixing>(z);
  }
};

/// u_theta / r: rigid rotation has no stress. Eq. 42.
struct TurningRate {
  TWOCOL_TERM of(auto z) { return at<HorizontalVelocity>(z) / at<CellRadius>(z); }
};

/// 8 pi r^3 Q_r,theta on the face. The boundaries are free of stress. Eq. 50, first term.
struct HorizontalStress {
  TWOCOL_TERM of(auto z) {
    const auto r = at<Radius>(z);
    const auto mu =
        z.constants().viscosity.horizontal_shear * face_mean<UnitViscosity>(z) +
        slip_viscosity(z) * sphere_mean(z, face_mean<Density<up>>(z), face_mean<Density<down>>(z));
    const auto strain = r * across_face<TurningRate>(z) / nonzero(face_mean<Width>(z));
    return select(z.is_open(), -4 * pi * cube(r) * mu * strain, 0.0);
  }
};

/// The force against the cell's horizontal flow from its change of direction between the cells.
/// Eq. 50, last term.
TWOCOL_INLINE auto horizontal_drag(auto z) {
  const double factor = z.constants().viscosity.horizontal * z.constants().cells * 4 / 3;
  return factor * at<CellShare>(z) * at<UnitViscosity>(z) * at<TurningRate>(z) * at<Volume>(z) /
         at<CellRadius>(z);
}

}  // namespace twocol::equations
