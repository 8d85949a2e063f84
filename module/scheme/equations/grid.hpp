// The adaptive grid of Dorfi & Drury (1987, J. Comput. Phys. 69, 175): points are spread evenly
// along the graph of the structure, smoothed in space and delayed in time.
#pragma once

#include "scheme/equations/heating.hpp"

namespace twocol::equations {

/// n = r / dr. Sect. 2.5.
struct Concentration {
  TWOCOL_TERM of(auto z) { return at<CellRadius>(z) / nonzero(at<Width>(z)); }
};

/// n - alpha (alpha + 1) d2n: neighbouring widths then differ by at most (alpha + 1) / alpha.
/// Sect. 2.5.
struct SmoothConcentration {
  TWOCOL_TERM of(auto z) {
    const double alpha = z.constants().grid.rigidity;
    const auto outward = select(z.is_open(), across_face<Concentration>(z), 0.0);
    const auto inward = select(z.number() > 1.0, across_cell<Concentration>(z), 0.0);
    return at<Concentration>(z) - alpha * (alpha + 1) * (outward - inward);
  }
};

/// The squared relative change across the face, averaged over the two columns. The outer value is
/// first multiplied by `factor`. Sect. 2.5.
template <template <Column> class Term>
TWOCOL_INLINE auto squared_change(auto z, auto factor) {
  const auto change = [&](const auto& inner, const auto& outer) {
    return square((factor * outer - inner) / (factor * outer + inner));
  };
  return 2.0 * (change(at<Term<up>>(z), above<Term<up>>(z)) +
                change(at<Term<down>>(z), above<Term<down>>(z)));
}

/// What composition does to density and energy is left out: the Jacobian does not know that it
/// moves with the grid, and Newton's method would overshoot. The grid weights of Sect. 2.5.
struct Steepness {
  TWOCOL_TERM of(auto z) {
    const auto& grid = z.constants().grid;
    const auto particles = z.gather(z.data.particle_ratio, 0);
    return select(z.is_open(),
                  grid.density_weight * squared_change<Density>(z, particles) +
                      grid.temperature_weight * squared_change<Temperature>(z, 1.0) +
                      grid.energy_weight * squared_change<GasEnergy>(z, 1.0 / particles) +
                      grid.opacity_weight * squared_change<Rosseland>(z, 1.0) +
                      grid.nabla_ad_weight * squared_change<NablaAd>(z, 1.0),
                  0.0);
  }
};

/// The length of the graph of the structure's logarithms over the cell: their R / n. Sect. 2.5.
struct ArcLength {
  TWOCOL_TERM of(auto z) {
    const auto sum = at<Steepness>(z) + below<Steepness>(z);
    const auto steepness = select(z.number() > 1.0 && z.is_open(), 0.5 * sum, sum);
    // Without points of its own, the abrupt end of a downdraft jumps from cell to cell.
    const double slow = z.constants().grid.least_speed * z.constants().typical_speed;
    const auto braking = square(across_cell<Slip>(z)) / (cell_mean<SlipSquared>(z) + slow * slow);
    return sqrt(1.0 / square(at<Concentration>(z)) + steepness +
                z.constants().grid.velocity_weight * braking);
  }
};

/// The concentration that a cell has, over the one that its gradients ask for. Sect. 2.5.
struct Crowding {
  TWOCOL_TERM of(auto z) {
    const auto delayed =
        at<SmoothConcentration>(z) + z.constants().grid.delay * d_dt<SmoothConcentration>(z);
    return delayed / (at<Concentration>(z) * at<ArcLength>(z));
  }
};

/// The grid equation of Sect. 2.5, except where faces follow the gas.
TWOCOL_INLINE auto grid_position(auto z) {
  const double lagrangian_faces = z.constants().grid.lagrangian_faces;
  return select(z.number() <= lagrangian_faces, change_of<MassAbove>(z), across_face<Crowding>(z));
}

}  // namespace twocol::equations
