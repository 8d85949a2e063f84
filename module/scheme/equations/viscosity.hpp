// Artificial viscosity (Stökl 2008, Sect. 4.1), whose length scale is the radius.
#pragma once

#include "scheme/equations/advection.hpp"

namespace twocol::equations {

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
    const auto mu = linear * r * at<Impedance<c>>(z) +
                    square(q.quadratic * r) * at<Density<c>>(z) * compression;
    const auto strain = r * across_cell<ExpansionRate<c>>(z) / nonzero(at<Width>(z));
    return select(z.has_cell(), -8 * pi / 3 * cube(r) * mu * strain, 0.0);
  }
};

/// The force between the columns in this cell, per unit of their difference in velocity.
/// Eqs. 46 and 47, last terms.
struct ShearDrag {
  TWOCOL_TERM of(auto z) {
    const double factor = z.constants().viscosity.shear * z.constants().cells / 8;
    return factor * at<UnitViscosity>(z) * at<Volume>(z) / square(at<CellRadius>(z));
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
    const auto mu = z.constants().viscosity.horizontal_shear * face_mean<UnitViscosity>(z);
    const auto strain = r * across_face<TurningRate>(z) / nonzero(face_mean<Width>(z));
    return select(z.is_open(), -4 * pi * cube(r) * mu * strain, 0.0);
  }
};

/// The force against the cell's horizontal flow from its change of direction between the cells.
/// Eq. 50, last term.
TWOCOL_INLINE auto horizontal_drag(auto z) {
  const double factor = z.constants().viscosity.horizontal * z.constants().cells * 4 / 3;
  return factor * at<UnitViscosity>(z) * at<TurningRate>(z) * at<Volume>(z) / at<CellRadius>(z);
}

}  // namespace twocol::equations
