// Where kernels run. Kokkos may be started once in a process, which is the host's right, so the
// library does not start it unasked. Without it, or with one thread, kernels run as plain loops on
// the caller's thread, and take none of Kokkos' locks.
#pragma once

#include <algorithm>

namespace twocol {

/// Starts Kokkos with its default number of threads, unless it has been started before or the
/// caller is inside an OpenMP region. Returns kokkos_threads(), or 1 if that is 0.
/// If this call starts Kokkos, it is finalised when the process exits.
/// Throws InputError if KOKKOS_NUM_THREADS is malformed.
int start_kokkos();

/// The threads of Kokkos' host space; 0 unless it is running and accepts a kernel from this thread.
int kokkos_threads();

/// Decides from measured times whether a repeated piece of work is worth sharing among threads.
/// It is not if the work is small or the cores are busy, when waiting for a thread can take far
/// longer than the work itself.
class ThreadChoice {
 public:
  [[nodiscard]] bool use_threads() const {
    return serial_runs_ >= first_runs && pause_seconds_ <= 0;
  }

  /// Takes the time of a run that followed use_threads(). `size` is its amount of work.
  void record(double seconds, int size) {
    if (use_threads()) {
      const double loss = seconds - serial_seconds_ * size;
      pause_seconds_ = loss / tolerated_loss;
    } else {
      // A run that was interrupted must not make slow threads look good.
      const double latest = seconds / size;
      serial_seconds_ = serial_seconds_ > 0 ? std::min(latest, 1.1 * serial_seconds_) : latest;
      serial_runs_ = std::min(serial_runs_ + 1, first_runs);
      pause_seconds_ -= seconds;
    }
  }

 private:
  static constexpr double tolerated_loss = 0.02;  // of the serial time
  static constexpr int first_runs = 3;            // serial; the very first is slowed by page faults

  int serial_runs_ = 0;
  double serial_seconds_ = 0;  // for a size of 1
  double pause_seconds_ = 0;   // serial work to be done before threads are tried again
};

}  // namespace twocol
