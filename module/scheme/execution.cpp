#include "scheme/execution.hpp"

#include <Kokkos_Core.hpp>
#include <charconv>
#include <cstdlib>
#include <mutex>
#include <string>
#include <string_view>

#include "numerics/error.hpp"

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

// Kokkos answers a malformed setting by aborting, so the one that users set is checked first.
void check_thread_setting() {
  const char* setting = std::getenv("KOKKOS_NUM_THREADS");  // NOLINT(concurrency-mt-unsafe)
  if (setting == nullptr) return;
  const std::string_view text = setting;
  int threads = 0;
  if (std::from_chars(text.begin(), text.end(), threads).ptr != text.end() || threads < 1) {
    throw InputError("KOKKOS_NUM_THREADS must be a positive integer, not '" + std::string(text) +
                     "'");
  }
}

// The host may have finalised Kokkos itself, and it cannot be done inside an OpenMP region.
void finalise() {
  if (Kokkos::is_initialized() && !inside_openmp_region()) Kokkos::finalize();
}

/// False if Kokkos has been finalised, and so cannot be started again.
bool initialise() {
#if KOKKOS_VERSION >= 30700
  if (Kokkos::is_finalized()) return false;
  Kokkos::initialize(Kokkos::InitializationSettings().set_disable_warnings(true));
#else
  Kokkos::InitArguments arguments;
  arguments.disable_warnings = true;
  try {
    Kokkos::initialize(arguments);
  } catch (const std::runtime_error& error) {  // a malformed variable; later versions abort
    throw InputError(error.what());
  }
#endif
  return true;
}

}  // namespace

int start_kokkos() {
  static std::mutex starting;
  const std::scoped_lock lock(starting);
  if (!Kokkos::is_initialized() && !inside_openmp_region()) {
    check_thread_setting();
    if (initialise()) std::atexit(finalise);
  }
  return std::max(kokkos_threads(), 1);
}

int kokkos_threads() {
  if (!Kokkos::is_initialized() || inside_openmp_region()) return 0;
  // Asked once, since even an execution space's handle touches what all threads share.
  // NOLINTNEXTLINE(readability-static-accessed-through-instance): static only before Kokkos 4
  static const int threads = Kokkos::DefaultHostExecutionSpace().concurrency();
  return threads;
}

}  // namespace twocol
