#define TWOCOL_DEVICE_CODE

#ifdef __NVCC__  // it would only warn of a call from the device to a host function
#pragma nv_diag_error 20011, 20013, 20014, 20015
#endif

#include "scheme/assembly/kernel_body.hpp"
#include "scheme/assembly/kernels_on.hpp"
#include "scheme/equations/eddy_system.hpp"

namespace twocol {

std::unique_ptr<Kernels> device_kernels(Equations equations) {
  using Space = Kokkos::DefaultExecutionSpace;
  if (equations == Equations::plain) {
    return std::make_unique<KernelsOn<OnDevice<Space>>>(two_column_shape());
  }
  return std::make_unique<KernelsOn<OnDevice<Space, equations::TurbulentColumns>>>(
      turbulent_shape());
}

}  // namespace twocol
