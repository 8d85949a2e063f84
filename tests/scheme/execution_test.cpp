#include "scheme/execution.hpp"

#include <gtest/gtest.h>

namespace twocol {
namespace {

/// The mean time of many runs that take 1 alone and `threaded` on threads.
double mean_time(ThreadChoice& choice, double threaded) {
  constexpr int runs = 100000;
  double total = 0;
  for (int run = 0; run < runs; ++run) {
    const double seconds = choice.use_threads() ? threaded : 1;
    choice.record(seconds, 125);
    total += seconds;
  }
  return total / runs;
}

TEST(ThreadChoice, LosesLittleToSlowThreadsAndReturnsToFastOnes) {
  ThreadChoice choice;
  for (const double slow : {1.5, 10.0, 100.0}) {
    EXPECT_LT(mean_time(choice, slow), 1.025) << slow;
    EXPECT_LT(mean_time(choice, 0.5), 0.55) << slow;
  }
}

}  // namespace
}  // namespace twocol
