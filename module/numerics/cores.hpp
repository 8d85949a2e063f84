#pragma once

#include <sched.h>

#include <algorithm>
#include <thread>

namespace twocol {

/// How many this process may use, which a batch system may have made fewer than the machine's.
inline std::size_t available_cores() {
#ifdef __linux__
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
#endif
  return std::max(std::thread::hardware_concurrency(), 1U);
}

}  // namespace twocol
