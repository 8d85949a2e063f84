// One entry of several vectors that lie side by side.
#pragma once

#include "numerics/lanes.hpp"

namespace twocol {

inline constexpr int strand_count = 8;

struct alignas(strand_count * sizeof(double)) Strands {
  double values[strand_count] = {};
};

/// The same in vector registers of the type `Lanes`.
template <class Lanes>
struct HeldStrands {
  static constexpr int count = strand_count / lane_count<Lanes>;
  using Aliased __attribute__((may_alias)) = Lanes;

  Lanes parts[count] = {};

  TWOCOL_INLINE static HeldStrands load(const Strands& from) {
    HeldStrands held;
    TWOCOL_UNROLL
    for (int k = 0; k < count; ++k) held.parts[k] = reinterpret_cast<const Aliased*>(&from)[k];
    return held;
  }
  TWOCOL_INLINE void store(Strands& to) const {
    TWOCOL_UNROLL
    for (int k = 0; k < count; ++k) reinterpret_cast<Aliased*>(&to)[k] = parts[k];
  }
  TWOCOL_INLINE void add(double factor, const HeldStrands& x) {
    TWOCOL_UNROLL
    for (int k = 0; k < count; ++k) parts[k] += factor * x.parts[k];
  }
  TWOCOL_INLINE void subtract(double factor, const HeldStrands& x) {
    TWOCOL_UNROLL
    for (int k = 0; k < count; ++k) parts[k] -= factor * x.parts[k];
  }
};

}  // namespace twocol
