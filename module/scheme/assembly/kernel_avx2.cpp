#include "scheme/assembly/kernel_body.hpp"

namespace twocol {

template struct AssemblyKernel<OnHost<FourLanes>, Derivatives::none>;
template struct AssemblyKernel<OnHost<FourLanes>, Derivatives::along>;
template struct AssemblyKernel<OnHost<FourLanes>, Derivatives::all>;

}  // namespace twocol
