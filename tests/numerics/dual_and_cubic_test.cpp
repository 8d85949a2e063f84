#include <gtest/gtest.h>

#include <random>

#include "numerics/dual.hpp"
#include "numerics/monotone_cubic.hpp"

namespace twocol::testing {
namespace {

template <int Bit, class Real>
Dual<Real, Pattern{1} << Bit> variable(Real value) {
  return {value, {broadcast<Real>(1)}};
}

TEST(Dual, MatchesAnalyticDerivatives) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> positive(0.5, 2);
  for (int trial = 0; trial < 50; ++trial) {
    const double x = positive(random);
    const double y = positive(random);
    const double z = positive(random);
    const auto a = variable<0>(x);
    const auto b = variable<31>(y);
    const auto c = variable<63>(z);
    const auto f = cube(c) * sqrt(a) / (b + square(a)) - 2.0 / c + (3.0 - b) * -a + b / 4.0;

    const double sum = y + x * x;
    const double ratio = z * z * z * std::sqrt(x) / sum;
    static_assert(derivative_count<decltype(f)::pattern> == 3);
    EXPECT_NEAR(f.value, ratio - 2 / z - (3 - y) * x + y / 4, 1e-13);
    EXPECT_NEAR(f.derivative[0], ratio * (0.5 / x - 2 * x / sum) - (3 - y), 1e-13);
    EXPECT_NEAR(f.derivative[1], -ratio / sum + x + 0.25, 1e-13);
    EXPECT_NEAR(f.derivative[2], 3 * ratio / z + 2 / (z * z), 1e-13);
  }
}

TEST(Dual, SelectsValueAndDerivativesLaneByLane) {
  const auto x = variable<2>(TwoLanes{-3, 5});
  const auto y = variable<7>(TwoLanes{2, 4});
  const auto f = select(x.value < 0.0, square(x), 10.0 * y);
  EXPECT_EQ(lane(f.value, 0), 9);
  EXPECT_EQ(lane(f.derivative[0], 0), -6);
  EXPECT_EQ(lane(f.derivative[1], 0), 0);
  EXPECT_EQ(lane(f.value, 1), 40);
  EXPECT_EQ(lane(f.derivative[0], 1), 0);
  EXPECT_EQ(lane(f.derivative[1], 1), 10);
}

TEST(Dual, NonzeroChangesOnlyAZeroDivisor) {
  const auto f = 1.0 / nonzero(variable<0>(TwoLanes{0, 2}));
  EXPECT_EQ(lane(f.value, 0), 1);
  EXPECT_EQ(lane(f.value, 1), 0.5);
  EXPECT_EQ(lane(f.derivative[0], 1), -0.25);
}

TEST(MonotoneCubic, PassesThroughRoughDataWithoutNewExtrema) {
  std::mt19937 random(2);
  std::uniform_real_distribution<double> noise(-2, 2);
  std::vector<double> x = {0};
  std::vector<double> y = {0};
  for (int i = 1; i < 200; ++i) {
    x.push_back(x.back() + std::pow(10, noise(random)));
    y.push_back(y.back() + std::round(noise(random)));  // with level stretches
  }
  const MonotoneCubic curve(x, y);
  for (std::size_t i = 0; i + 1 < x.size(); ++i) {
    EXPECT_EQ(curve(x[i]), y[i]);
    double travelled = 0;
    double last = y[i];
    for (int k = 1; k <= 20; ++k) {
      const double value = curve(x[i] + (x[i + 1] - x[i]) * k / 20);
      travelled += std::abs(value - last);
      last = value;
    }
    EXPECT_NEAR(travelled, std::abs(y[i + 1] - y[i]), 1e-9) << i;
  }
}

TEST(MonotoneCubic, IsExactForAParabolaAwayFromTheEnds) {
  const MonotoneCubic curve({1, 2, 2.5, 4, 4.2, 6}, {1, 4, 6.25, 16, 17.64, 36});
  for (const double x : {2.1, 2.4, 3.0, 3.9, 4.1}) EXPECT_NEAR(curve(x), x * x, 1e-13);
}

TEST(MonotoneCubic, JoinsTwoPointsByALineAndStaysLevelBeyond) {
  const MonotoneCubic line({1, 3}, {10, 6});
  EXPECT_DOUBLE_EQ(line(1.5), 9);
  EXPECT_EQ(line(-5), 10);
  EXPECT_EQ(line(8), 6);
}

}  // namespace
}  // namespace twocol::testing
