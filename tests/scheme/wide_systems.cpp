#include "scheme/wide_systems.hpp"

#include "scheme/assembly/extended.hpp"
#include "scheme/assembly/kernel_shapes.hpp"
#include "scheme/assembly/kernels_on.hpp"
#include "scheme/assembly/order_check.hpp"

namespace twocol {
namespace equations {

/// In the cell, in units of the typical speed squared.
template <Column c>
using Eddies = Unknown<13 + c>;

template <Column c>
struct EddyEnergy {
  TWOCOL_TERM of(auto z) { return at<Mass<c>>(z) * at<Eddies<c>>(z); }
};

template <Column c>
struct EddyEnergyFlow {
  TWOCOL_TERM of(auto z) { return at<MassFlow<c>>(z) * through_face<c, Eddies>(z); }
};

template <Column c>
struct EddyRow {
  TWOCOL_TERM of(auto z) {
    const double speed = z.constants().typical_speed;
    const auto driving = 1.0 + cell_mean<SlipSquared>(z) / (speed * speed);
    const auto decay =
        speed / at<ScaleHeight>(z) * at<Mass<c>>(z) * (square(at<Eddies<c>>(z)) - driving);
    return select(z.is_base(), at<Eddies<c>>(z) - 1.0,
                  d_dt<EddyEnergy<c>>(z) + across_cell<EddyEnergyFlow<c>>(z) + decay);
  }
};

struct EddyPressure {
  TWOCOL_TERM of(auto z) {
    const double speed = z.constants().typical_speed;
    return 0.01 * speed * speed * sphere_mean<Density>(z) * sphere_mean<Eddies>(z);
  }
};

struct MeanMotionWithEddies {
  TWOCOL_TERM of(auto z) {
    return MeanMotionRow::of(z) + select(z.is_open(), area(z) * across_face<EddyPressure>(z), 0.0);
  }
};

using WithEddies = Extended<
    TwoColumns,
    List<List<Eddies<up>, Eddies<down>, EddyPressure>,
         List<EddyEnergy<up>, EddyEnergy<down>, HalfSlope<Eddies<up>>, HalfSlope<Eddies<down>>>,
         List<EddyEnergyFlow<up>, EddyEnergyFlow<down>>, List<>, List<>>,
    List<GridRow, MassRow, MeanContinuityRow, ContrastContinuityRow, MeanMotionWithEddies,
         ContrastMotionRow, HorizontalMotionRow, EnergyRow<up>, EnergyRow<down>,
         RadiationEnergyRow<up>, RadiationEnergyRow<down>, RadiationFluxRow<up>,
         RadiationFluxRow<down>, EddyRow<up>, EddyRow<down>>,
    List<EddyEnergy<up>, EddyEnergy<down>>>;

template <int K>
struct Neighbours {
  TWOCOL_TERM of(auto z) {
    return above<Unknown<(K + 1) % 16>>(z) * below<Unknown<(K + 5) % 16>>(z);
  }
};

template <int K>
struct Own {
  TWOCOL_TERM of(auto z) { return cube(at<Unknown<K>>(z)) - (1 + 0.02 * K); }
};

template <int K>
struct PlainRow {
  TWOCOL_TERM of(auto z) {
    const auto is_inside = z.number() >= 2.0 && z.number() <= z.top() - 2;
    return at<Own<(K + 3) % 16>>(z) +
           select(is_inside, 0.1 * above<Neighbours<K>>(z) * below<Neighbours<K>>(z), 0.0);
  }
};

template <class Places>
struct Plain;
template <int... K>
struct Plain<std::integer_sequence<int, K...>> {
  using Stages =
      List<Stage<2, 2, Unknown<K>...>, Stage<1, 1, Neighbours<K>...>, Stage<0, 0, Own<K>...>>;
  using Terms = TermsOf<Stages>;
  using Rows = List<PlainRow<K>...>;
  using ConservedTerms = List<Unknown<0>>;
};

}  // namespace equations

template struct OrderCheck<equations::WithEddies>;

namespace testing {
namespace {

template <class System>
std::unique_ptr<Kernels> kernels_of() {
  using Target = OnHost<TwoLanes, System>;
  static const JacobianShape shape = jacobian_shape<Target>();
  return std::make_unique<KernelsOn<Target>>(shape);
}

}  // namespace

std::unique_ptr<Kernels> columns_with_eddies() { return kernels_of<equations::WithEddies>(); }

std::unique_ptr<Kernels> sixteen_unknowns() {
  return kernels_of<equations::Plain<std::make_integer_sequence<int, 16>>>();
}

}  // namespace testing
}  // namespace twocol
