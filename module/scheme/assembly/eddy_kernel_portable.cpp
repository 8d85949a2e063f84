#include "scheme/assembly/kernel_shapes.hpp"
#include "scheme/equations/eddy_system.hpp"

namespace twocol {

using Target = OnHost<TwoLanes, equations::TurbulentColumns>;

template struct AssemblyKernel<Target, Derivatives::none>;
template struct AssemblyKernel<Target, Derivatives::along>;
template struct AssemblyKernel<Target, Derivatives::all>;
template struct AssemblyKernel<Target, Derivatives::by_reference>;

const JacobianShape& turbulent_shape() {
  static const JacobianShape shape = jacobian_shape<Target>();
  return shape;
}

}  // namespace twocol
