// Where kernels run. Kokkos may be started once in a process, which is the host's right, so the
// library does not start it unasked. Without it, kernels run as plain loops on the caller's thread.
#pragma once

namespace twocol {

/// Starts Kokkos with its default number of threads, unless it has been started before or the
/// caller is inside an OpenMP region. Returns the number of threads that kernels will use.
int start_kokkos();

/// True if Kokkos is running and accepts a kernel from this thread.
bool kokkos_available();

}  // namespace twocol
