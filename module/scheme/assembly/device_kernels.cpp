#define TWOCOL_DEVICE_CODE

#ifdef __NVCC__  // it would only warn of a call from the device to a host function
#pragma nv_diag_error 20011, 20013, 20014, 20015
#endif

#include "scheme/assembly/kernel_body.hpp"
#include "scheme/assembly/kernels_on.hpp"

namespace twocol {

std::unique_ptr<Kernels> device_kernels() {
  return std::make_unique<KernelsOn<OnDevice<Kokkos::DefaultExecutionSpace>>>(two_column_shape());
}

}  // namespace twocol
