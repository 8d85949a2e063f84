// Areas, volumes and masses (Stökl 2008, Sect. 2).
#pragma once

#include "physics/constants.hpp"
#include "scheme/equations/matter.hpp"

namespace twocol::equations {

using constants::pi;

/// The 4 pi r^2 of Eq. 6.
TWOCOL_INLINE auto area(auto z) { return 4 * pi * square(at<Radius>(z)); }

/// Eq. 6, second term.
struct EnclosedVolume {
  TWOCOL_TERM of(auto z) { return 4 * pi / 3 * cube(at<Radius>(z)); }
};

/// The Delta_r r of Table 3.
struct Width {
  TWOCOL_TERM of(auto z) { return select(z.has_cell(), across_cell<Radius>(z), 0.0); }
};

/// For Eq. 8, which halves the volume where this halves the width.
struct CellRadius {
  TWOCOL_TERM of(auto z) { return at<Radius>(z) - 0.5 * at<Width>(z); }
};

/// The shell's volume, in a form that loses no digits when it is thin. Eq. 5.
struct Volume {
  TWOCOL_TERM of(auto z) {
    return 4 * pi * at<Width>(z) * (square(at<CellRadius>(z)) + square(at<Width>(z)) * (1.0 / 12));
  }
};

/// The rho S_vol of Eqs. 57 and 58.
template <Column c>
struct Mass {
  TWOCOL_TERM of(auto z) { return at<Density<c>>(z) * at<Volume>(z); }
};

/// -G m / r: the work per gram that has built the star up to this face.
/// From Table 3, radial motion.
struct Potential {
  TWOCOL_TERM of(auto z) {
    return -constants::gravitation * (z.constants().total_mass - at<MassAbove>(z)) / at<Radius>(z);
  }
};

/// H_p = P / (rho g) in the cell. Not in the paper.
struct ScaleHeight {
  TWOCOL_TERM of(auto z) {
    const auto mass = z.constants().total_mass - below<MassAbove>(z) + 0.5 * sphere_mean<Mass>(z);
    return sphere_mean<Pressure>(z) * square(at<CellRadius>(z)) /
           (double{constants::gravitation} * mass * sphere_mean<Density>(z));
  }
};

/// The number of convective cells at this depth, over N. They may widen as real ones merge:
/// D^2 = D_N^2 + (beta H_p)^2, where D_N = 2 r sqrt(2 / N) is Eq. 1.
struct CellShare {
  TWOCOL_TERM of(auto z) {
    const double beta = z.constants().cell_widening;
    const auto thickness = at<ScaleHeight>(z) / at<CellRadius>(z);
    return 1.0 / (1.0 + beta * beta * z.constants().cells / 8 * square(thickness));
  }
};

/// The area between the columns, pi sqrt(N/2) (r_out^2 - r_in^2): twice the paper's Eq. 2.
struct InterfaceArea {
  TWOCOL_TERM of(auto z) {
    return 2 * pi * square_root(z.constants().cells / 2) * at<CellRadius>(z) * at<Width>(z) *
           sqrt(at<CellShare>(z));
  }
};

}  // namespace twocol::equations
