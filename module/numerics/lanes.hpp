// The number types of the kernels: a double, or several side by side in one vector register.
#pragma once

#include <type_traits>

// Only a source file that builds kernels for a device sets this; a GPU has no vector types.
#ifdef TWOCOL_DEVICE_CODE
#include <Kokkos_Macros.hpp>
#define TWOCOL_FUNCTION KOKKOS_FUNCTION
#else
#define TWOCOL_FUNCTION
#endif

// Kernel code is always inlined, so no copy built for one instruction set can serve another.
#define TWOCOL_INLINE TWOCOL_FUNCTION inline __attribute__((always_inline))

#ifdef __NVCC__
#define TWOCOL_UNROLL
#else
#define TWOCOL_UNROLL _Pragma("GCC unroll 64")
#endif

namespace twocol {

using TwoLanes = double __attribute__((vector_size(16)));
using FourLanes = double __attribute__((vector_size(32)));

template <class Real>
inline constexpr int lane_count = sizeof(Real) / sizeof(double);

/// The same number in every lane.
template <class Real>
TWOCOL_INLINE Real broadcast(double x) {
  return x - Real{};
}

template <class Real>
TWOCOL_INLINE double lane(const Real& x, [[maybe_unused]] int l) {
  if constexpr (std::is_same_v<Real, double>) {
    return x;
  } else {
    return x[l];
  }
}

template <class Real>
TWOCOL_INLINE void set_lane(Real& x, [[maybe_unused]] int l, double value) {
  if constexpr (std::is_same_v<Real, double>) {
    x = value;
  } else {
    x[l] = value;
  }
}

template <class Real>
TWOCOL_INLINE Real square_root(const Real& x) {
  Real root{};
  for (int l = 0; l < lane_count<Real>; ++l) set_lane(root, l, __builtin_sqrt(lane(x, l)));
  return root;
}

}  // namespace twocol
