#include "scheme/kernel_body.hpp"

namespace twocol {

template struct AssemblyKernel<FourLanes, false>;
template struct AssemblyKernel<FourLanes, true>;

}  // namespace twocol
