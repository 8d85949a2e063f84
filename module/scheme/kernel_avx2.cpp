#include "scheme/kernel_body.hpp"

namespace twocol {

template struct AssemblyKernel<FourLanes, Derivatives::none>;
template struct AssemblyKernel<FourLanes, Derivatives::along>;
template struct AssemblyKernel<FourLanes, Derivatives::all>;

}  // namespace twocol
