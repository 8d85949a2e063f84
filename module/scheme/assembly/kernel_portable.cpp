#include "scheme/assembly/kernel_shapes.hpp"

namespace twocol {

template struct AssemblyKernel<OnHost<TwoLanes>, Derivatives::none>;
template struct AssemblyKernel<OnHost<TwoLanes>, Derivatives::along>;
template struct AssemblyKernel<OnHost<TwoLanes>, Derivatives::all>;
template struct AssemblyKernel<OnHost<TwoLanes>, Derivatives::by_reference>;

const JacobianShape& two_column_shape() {
  static const JacobianShape shape = jacobian_shape<OnHost<TwoLanes>>();
  return shape;
}

}  // namespace twocol
