#include "numerics/second_hand.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <stdexcept>
#include <vector>

namespace twocol::testing {
namespace {

TEST(SecondHand, DoesEveryTaskOnceAndHandsOnAFailure) {
  for (const bool has_thread : {false, true}) {
    SecondHand hand(has_thread);
    std::vector<int> done(500);
    for (int& count : done) hand.post([&count](int /*hand*/) { ++count; });
    hand.post([](int /*hand*/) { throw std::range_error("a task fails"); });
    EXPECT_THROW(hand.finish(), std::range_error);
    EXPECT_EQ(std::ranges::count(done, 1), 500);

    hand.post([](int /*hand*/) { throw std::range_error("this one is dropped"); });
    hand.cancel();
    EXPECT_NO_THROW(hand.finish());
  }
}

}  // namespace
}  // namespace twocol::testing
