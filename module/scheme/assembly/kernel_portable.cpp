#include "scheme/assembly/kernel_shapes.hpp"

namespace twocol {

template struct AssemblyKernel<OnHost<TwoLanes>, Derivatives::none>;
template struct AssemblyKernel<OnHost<TwoLanes>, Derivatives::along>;
template struct AssemblyKernel<OnHost<TwoLanes>, Derivatives::all>;

int differentiated_record_size() { return record_size<JacobianLayout<TwoLanes>>(); }

std::vector<BlockEntry> jacobian_entries() {
  return entries_of<JacobianLayout<TwoLanes>>(equations::Rows{});
}

}  // namespace twocol
