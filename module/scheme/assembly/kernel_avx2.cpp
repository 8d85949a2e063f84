#include "scheme/assembly/kernel_shapes.hpp"

namespace twocol {

template struct AssemblyKernel<OnHost<FourLanes>, Derivatives::none>;
template struct AssemblyKernel<OnHost<FourLanes>, Derivatives::along>;
template struct AssemblyKernel<OnHost<FourLanes>, Derivatives::all>;
template struct AssemblyKernel<OnHost<FourLanes>, Derivatives::by_reference>;

#ifdef TWOCOL_AVX2_ONLY
const JacobianShape& two_column_shape() {
  static const JacobianShape shape = jacobian_shape<OnHost<FourLanes>>();
  return shape;
}
#endif

}  // namespace twocol
