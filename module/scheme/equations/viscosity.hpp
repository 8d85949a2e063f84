// Viscosity. The paper's (Sect. 4.1) has the radius for its length. Four more, which are not in
// the paper, have scale heights: for the eddies, for shocks, for the columns' slip, and for waves
// in the atmosphere.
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

/// 4 pi r^3 Q_rr in the cell, with Q_rr = -(2/3) mu r d(u/r)/dr. Eq. 38.
TWOCOL_INLINE auto stress_of(auto z, const auto& mu_times_shear) {
  const auto r = at<CellRadius>(z);
  const auto stress = mu_times_shear * r / nonzero(at<Width>(z));
  return select(z.has_cell(), -8 * pi / 3 * cube(r) * stress, 0.0);
}

/// The column's density on the face, over the mean.
template <Column c>
struct RelativeDensity {
  template <Column k>
  TWOCOL_TERM on_face(auto z) {
    return select(z.is_surface(), at<Density<k>>(z), face_mean<Density<k>>(z));
  }
  TWOCOL_TERM of(auto z) {
    return on_face<c>(z) / sphere_mean(z, on_face<up>(z), on_face<down>(z));
  }
};

/// u / r of the mean mass flow, which stationary convection does not have.
struct MeanExpansionRate {
  TWOCOL_TERM of(auto z) {
    return sphere_mean(z, at<RelativeDensity<up>>(z) * at<ExpansionRate<up>>(z),
                       at<RelativeDensity<down>>(z) * at<ExpansionRate<down>>(z));
  }
};

/// Absorbs the waves that would leave a real atmosphere, but are reflected at our surface. Its mu
/// is the same at all depths, so only thin gas feels it. It accelerates both columns alike; any
/// other sharing would let it cool the gas.
struct WaveStress {
  TWOCOL_TERM of(auto z) {
    const Coefficients& constants = z.constants();
    const double mu = constants.viscosity.wave * constants.outer_pressure * constants.scale_height /
                      constants.typical_speed;
    return stress_of(z, mu * across_cell<MeanExpansionRate>(z));
  }
};

/// r rho c_s, the viscosity for q = 1, averaged over the sphere. Eq. 34.
struct UnitViscosity {
  TWOCOL_TERM of(auto z) { return at<CellRadius>(z) * sphere_mean<Impedance>(z); }
};

/// Of all other viscosities. Eqs. 46 and 47.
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
    return stress_of(z, mu * across_cell<ExpansionRate<c>>(z) + of_slip);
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
