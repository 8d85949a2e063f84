// The default build runs on any x86-64; its hot loops are built a second time for AVX2.
#pragma once

#include <stdexcept>

namespace twocol {

enum class Instructions { portable, avx2 };

/// The best that this build has and this processor runs.
inline Instructions best_instructions() {
#ifdef TWOCOL_HAS_AVX2
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) return Instructions::avx2;
#endif
  return Instructions::portable;
}

[[noreturn]] inline void refuse_portable() {
  throw std::runtime_error(
      "this build of twocol needs a processor with AVX2: build it again with -DTWOCOL_PORTABLE=ON");
}

}  // namespace twocol
