// Tasks that a second core works off while the caller goes on.
#pragma once

#include <condition_variable>
#include <deque>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>

namespace twocol {

/// Whether the process may use two cores, and OMP_NUM_THREADS is not 1.
[[nodiscard]] bool has_second_core();

class SecondHand {
 public:
  /// It is told who runs it, so that each has its own work space: 0 is the caller, and 1 the other.
  using Task = std::function<void(int hand)>;

  /// Without a thread, finish() does all the tasks.
  explicit SecondHand(bool has_thread);
  SecondHand(const SecondHand&) = delete;
  SecondHand& operator=(const SecondHand&) = delete;
  ~SecondHand();

  [[nodiscard]] bool has_thread() const { return thread_.joinable(); }

  void post(Task task);
  /// Joins in until all are done. Throws what the first that failed threw.
  void finish();
  /// Drops those that have not begun, and any failure.
  void cancel();

 private:
  using Lock = std::unique_lock<std::mutex>;

  void run_next(Lock& lock, int hand);

  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<Task> waiting_;
  int running_ = 0;
  bool is_ending_ = false;
  std::exception_ptr failure_;
  std::thread thread_;
};

}  // namespace twocol
