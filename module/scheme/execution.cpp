#include "scheme/execution.hpp"

#include <Kokkos_Core.hpp>
#include <mutex>

#ifdef KOKKOS_ENABLE_OPENMP
#include <omp.h>
#endif

namespace twocol {
namespace {

bool inside_openmp_region() {
#ifdef KOKKOS_ENABLE_OPENMP
  return omp_get_level() > 0;
#else
  return false;
#endif
}

}  // namespace

int start_kokkos() {
  static std::mutex starting;
  const std::scoped_lock lock(starting);
  if (!Kokkos::is_initialized() && !inside_openmp_region()) {
#if KOKKOS_VERSION >= 30700
    if (!Kokkos::is_finalized()) {
      Kokkos::initialize(Kokkos::InitializationSettings().set_disable_warnings(true));
    }
#else
    Kokkos::InitArguments arguments;
    arguments.disable_warnings = true;
    Kokkos::initialize(arguments);
#endif
  }
  return kokkos_available() ? Kokkos::DefaultHostExecutionSpace().concurrency() : 1;
}

bool kokkos_available() { return Kokkos::is_initialized() && !inside_openmp_region(); }

}  // namespace twocol
