#include "scheme/assembly/kernel_shapes.hpp"

namespace twocol {

template struct AssemblyKernel<OnHost<FourLanes>, Derivatives::none>;
template struct AssemblyKernel<OnHost<FourLanes>, Derivatives::along>;
template struct AssemblyKernel<OnHost<FourLanes>, Derivatives::all>;

#ifdef TWOCOL_AVX2_ONLY
int differentiated_record_size() { return record_size<JacobianLayout<FourLanes>>(); }

std::vector<BlockEntry> jacobian_entries() {
  return entries_of<JacobianLayout<FourLanes>>(equations::Rows{});
}
#endif

}  // namespace twocol
