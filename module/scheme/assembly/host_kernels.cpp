#include "scheme/assembly/kernels_on.hpp"
#include "scheme/assembly/order_check.hpp"

namespace twocol {

template struct OrderCheck<TwoColumns>;

std::unique_ptr<Kernels> host_kernels([[maybe_unused]] Instructions instructions) {
#ifdef TWOCOL_HAS_AVX2
  if (instructions == Instructions::avx2)
    return std::make_unique<KernelsOn<OnHost<FourLanes>>>(two_column_shape());
#endif
#ifdef TWOCOL_AVX2_ONLY
  refuse_portable();
#else
  return std::make_unique<KernelsOn<OnHost<TwoLanes>>>(two_column_shape());
#endif
}

}  // namespace twocol
