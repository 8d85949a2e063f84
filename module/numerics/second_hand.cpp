#include "numerics/second_hand.hpp"

#include <cstdlib>
#include <string_view>
#include <system_error>
#include <utility>

#include "numerics/cores.hpp"

namespace twocol {

bool has_second_core() {
  const char* setting = std::getenv("OMP_NUM_THREADS");  // NOLINT(concurrency-mt-unsafe)
  return (setting == nullptr || std::string_view(setting) != "1") && available_cores() > 1;
}

SecondHand::SecondHand(bool has_thread) {
  const auto serve = [this] {
    Lock lock(mutex_);
    while (true) {
      changed_.wait(lock, [&] { return is_ending_ || !waiting_.empty(); });
      if (is_ending_) return;
      run_next(lock, 1);
    }
  };
  try {
    if (has_thread) thread_ = std::thread(serve);
  } catch (const std::system_error&) {  // NOLINT(bugprone-empty-catch): one hand will do
  }
}

SecondHand::~SecondHand() {
  {
    const Lock lock(mutex_);
    is_ending_ = true;
  }
  changed_.notify_all();
  if (has_thread()) thread_.join();
}

void SecondHand::post(Task task) {
  {
    const Lock lock(mutex_);
    waiting_.push_back(std::move(task));
  }
  changed_.notify_all();
}

void SecondHand::run_next(Lock& lock, int hand) {
  const Task task = std::move(waiting_.front());
  waiting_.pop_front();
  ++running_;
  lock.unlock();
  std::exception_ptr failure;
  try {
    task(hand);
  } catch (...) {
    failure = std::current_exception();
  }
  lock.lock();
  if (!failure_) failure_ = failure;
  if (--running_ == 0) changed_.notify_all();
}

void SecondHand::finish() {
  Lock lock(mutex_);
  while (!waiting_.empty()) run_next(lock, 0);
  changed_.wait(lock, [&] { return running_ == 0; });
  if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
}

void SecondHand::cancel() {
  Lock lock(mutex_);
  waiting_.clear();
  changed_.wait(lock, [&] { return running_ == 0; });
  failure_ = nullptr;
}

}  // namespace twocol
