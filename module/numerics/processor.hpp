// The default build runs on any x86-64; its hot loops are built a second time for AVX2.
#pragma once

namespace twocol {

enum class Instructions { portable, avx2 };

/// The best that this build has and this processor runs.
inline Instructions best_instructions() {
#ifdef TWOCOL_HAS_AVX2
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) return Instructions::avx2;
#endif
  return Instructions::portable;
}

}  // namespace twocol
