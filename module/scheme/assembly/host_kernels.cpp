#include "scheme/assembly/kernels_on.hpp"
#include "scheme/assembly/order_check.hpp"
#include "scheme/equations/eddy_system.hpp"

namespace twocol {
namespace {

template <class Lanes>
std::unique_ptr<Kernels> in_lanes(Equations equations) {
  if (equations == Equations::plain) {
    return std::make_unique<KernelsOn<OnHost<Lanes>>>(two_column_shape());
  }
  return std::make_unique<KernelsOn<OnHost<Lanes, equations::TurbulentColumns>>>(turbulent_shape());
}

}  // namespace

template struct OrderCheck<TwoColumns>;
template struct OrderCheck<equations::TurbulentColumns>;

std::unique_ptr<Kernels> host_kernels([[maybe_unused]] Instructions instructions,
                                      Equations equations) {
#ifdef TWOCOL_HAS_AVX2
  if (instructions == Instructions::avx2) return in_lanes<FourLanes>(equations);
#endif
#ifdef TWOCOL_AVX2_ONLY
  refuse_portable();
#else
  return in_lanes<TwoLanes>(equations);
#endif
}

}  // namespace twocol
