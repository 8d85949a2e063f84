// Newton's method for periodic orbits, on Stuart and Landau's oscillator with many slow layers.
#include "numerics/periodic_orbit.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

#include "numerics/error.hpp"
#include "numerics/multipliers.hpp"
#include "numerics/waiting.hpp"

namespace twocol::testing {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;
using std::numbers::pi;

/// z' = (growth - saturation s - quartic s^2 - feedback mean(h) + i (1 + shear s)) z with s =
/// |z|^2, and each layer's heat h relaxes to s. A rival mode has w' = (rival - s + i rival_turn) w.
class StuartLandau final : public Oscillator {
 public:
  static constexpr int layers = 30;
  static constexpr double shear = 2;
  static constexpr double rival_turn = 1.35;

  StuartLandau(double growth, double radius) : growth_(growth) { start_(0) = radius; }

  /// With rest as the only other solution.
  [[nodiscard]] OrbitSearch search() const {
    return {.tolerance = 1e-6,
            .most_laps = 40,
            .linear_growth = 2 * pi * growth_,
            .growth_scale = 2 * pi * std::abs(growth_),
            .least_damping = 0};
  }

  [[nodiscard]] const VectorXd& metric() const override { return metric_; }
  [[nodiscard]] const VectorXd& phase() const override { return phase_; }

  Lap follow(const Manner& /*manner*/) override {
    if (++laps == failing_lap) throw ConvergenceError("a step fails");
    VectorXd found = lap_from(start_, period_);
    for (int round = 0; ends_in_cut && round < 3; ++round) {
      period_ -= found(1) / rates(found.head(size))(1);
      found = lap_from(start_, period_);
    }
    end = found.head(size);
    duration = period_;
    return {end - start_, end, found(size)};
  }

  double move(const VectorXd& change, double stretch) override {
    start_ = end + change;
    period_ = duration * std::exp(stretch);
    return 1;
  }

  MatrixXd linearise() override {
    linearised_ = {start_, period_};
    MatrixXd seeds(size, 2);
    seeds << VectorXd::Unit(size, 0), VectorXd::Unit(size, 2);
    return seeds;
  }

  Changes derivative(Changes changes) override {
    constexpr double step = 1e-6;
    const auto& [start, period] = linearised_;
    changes.swell.resize(changes.state.cols());
    for (Eigen::Index k = 0; k < changes.state.cols(); ++k) {
      const auto moved = [&, &start = start, period = period](double by) {
        return lap_from(start + by * changes.state.col(k), period * (1 + by * changes.stretch(k)));
      };
      const VectorXd ahead = moved(step);
      const VectorXd slope = (ahead - moved(-step)) / (2 * step);
      changes.state.col(k) = slope.head(size);
      changes.swell(k) = slope(size) / ahead(size);
    }
    return changes;
  }

  MatrixXd slow_responses(const MatrixXd& /*drifts*/, double /*damping*/) override { return {}; }

  double saturation = 1;
  double quartic = 0;
  double feedback = 0.5;
  double rival = -0.1;
  bool ends_in_cut = false;  // a lap adapts its period
  int laps = 0;
  int failing_lap = 0;
  VectorXd end;
  double duration = 0;

 private:
  static constexpr int size = 4 + layers;

  /// The last entry gathers the integral of |z|^2.
  [[nodiscard]] VectorXd rates(const VectorXd& x) const {
    const double square = x.head(2).squaredNorm();
    const double gain =
        growth_ - (saturation + quartic * square) * square - feedback * x.segment(4, layers).mean();
    const double turn = 1 + shear * square;
    VectorXd all(size + 1);
    all << gain * x(0) - turn * x(1), gain * x(1) + turn * x(0),
        (rival - square) * x(2) - rival_turn * x(3), (rival - square) * x(3) + rival_turn * x(2),
        relaxation_ * (square - x.segment(4, layers).array()), square;
    return all;
  }

  /// The end, and the root mean square of z. By the classical rule of Runge and Kutta.
  [[nodiscard]] VectorXd lap_from(const VectorXd& start, double period) const {
    constexpr int steps = 150;
    const double h = period / steps;
    VectorXd x = VectorXd::Zero(size + 1);
    x.head(size) = start;
    for (int n = 0; n < steps; ++n) {
      const VectorXd a = rates(x);
      const VectorXd b = rates(x + h / 2 * a);
      const VectorXd c = rates(x + h / 2 * b);
      x += h / 6 * (a + 2 * b + 2 * c + rates(x + h * c));
    }
    x(size) = std::sqrt(x(size) / period);
    return x;
  }

  double growth_;
  Eigen::ArrayXd relaxation_ = Eigen::ArrayXd::LinSpaced(layers, 0, -7).exp();
  VectorXd metric_ = VectorXd::Ones(size);
  VectorXd phase_ = VectorXd::Unit(size, 1);
  VectorXd start_ = VectorXd::Zero(size);
  double period_ = 2 * pi;
  std::pair<VectorXd, double> linearised_;
};

void expect_orbit(const StuartLandau& oscillator, const OrbitOutcome& outcome, double growth) {
  const double square = growth / (1 + oscillator.feedback);
  ASSERT_EQ(outcome.status, OrbitOutcome::found);
  EXPECT_NEAR(outcome.last.amplitude / std::sqrt(square), 1, 1e-5);
  EXPECT_NEAR(oscillator.duration * (1 + StuartLandau::shear * square), 2 * pi, 1e-5);
  EXPECT_NEAR(oscillator.end.tail<1>()(0) / square, 1, 1e-4);  // the slowest layer takes 170 laps
}

TEST(PeriodicOrbit, IsFoundFromBelowAndFromAboveHoweverSlowlyItGrows) {
  for (const double growth : {2e-2, 1e-3}) {
    for (const double share : {0.4, 2.0}) {
      StuartLandau oscillator(growth, share * std::sqrt(growth));
      expect_orbit(oscillator, find_periodic_orbit(oscillator, oscillator.search()), growth);
      EXPECT_LT(oscillator.laps, 16);
    }
  }
}

TEST(PeriodicOrbit, SurvivesALapThatFails) {
  StuartLandau oscillator(0.02, 0.08);
  oscillator.failing_lap = 3;
  expect_orbit(oscillator, find_periodic_orbit(oscillator, oscillator.search()), 0.02);
}

TEST(PeriodicOrbit, OneThatDecaysIsHeldAndTellsHowFast) {
  constexpr double growth = -1e-3;
  constexpr double least = 0.02;
  StuartLandau oscillator(growth, 0.05);
  const OrbitOutcome outcome =
      find_periodic_orbit(oscillator, {.tolerance = 1e-2, .least_amplitude = least});
  ASSERT_EQ(outcome.status, OrbitOutcome::held);
  EXPECT_NEAR(outcome.last.amplitude / least, 1, 0.01);
  const double rate = growth - (1 + oscillator.feedback) * least * least;
  EXPECT_NEAR(outcome.last.growth / (2 * pi * rate), 1, 0.1);
}

TEST(PeriodicOrbit, HasTheMultipliersOfItsAmplitudeAndOfARivalThatMayGrow) {
  constexpr double growth = 0.004;
  for (const double rival : {0.0039, 0.0041}) {
    StuartLandau oscillator(growth, 0.05);
    oscillator.feedback = 0;
    oscillator.rival = rival;
    OrbitOutcome outcome = find_periodic_orbit(oscillator, oscillator.search());
    if (!outcome.response) FAIL();
    const std::vector<Multiplier> found = find_multipliers(*outcome.response, 1e-5, 30);
    ASSERT_EQ(found.size(), 2U);
    const double period = oscillator.duration;
    const std::complex<double> rate(rival - growth, StuartLandau::rival_turn);
    EXPECT_LT(std::abs(found[0].value - std::exp(rate * period)), 1e-5);
    EXPECT_LT(found[0].error, 1e-5);
    EXPECT_TRUE(found[1].is_own);
    EXPECT_NEAR(found[1].value.real(), std::exp(-2 * growth * period), 1e-5);
  }
}

/// The gain is -0.004 + hump s - 10 s^2, which has two roots if the hump is above 0.4.
StuartLandau hard_oscillator(double hump, double radius) {
  StuartLandau oscillator(-0.004, radius);
  oscillator.feedback = 0;
  oscillator.saturation = -hump;
  oscillator.quartic = 10;
  return oscillator;
}

TEST(PeriodicOrbit, OneThatNeedsAHardKickIsFoundAndSoIsItsThreshold) {
  for (const double radius : {0.09, 0.15, 0.3}) {
    StuartLandau oscillator = hard_oscillator(0.5, radius);
    OrbitSearch search = oscillator.search();
    const OrbitOutcome stable = find_periodic_orbit(oscillator, search);
    ASSERT_EQ(stable.status, OrbitOutcome::found) << radius;
    EXPECT_NEAR(stable.last.amplitude, 0.2, 1e-5);

    search.seeks_threshold = true;
    const OrbitOutcome unstable = find_periodic_orbit(oscillator, search);
    ASSERT_EQ(unstable.status, OrbitOutcome::found);
    EXPECT_NEAR(unstable.last.amplitude, 0.1, 1e-5);
    EXPECT_GT(unstable.last.slope, 0);
  }
}

TEST(PeriodicOrbit, AHumpThatStaysBelowZeroHasNone) {
  for (const double radius : {0.1, 0.15, 0.3}) {
    StuartLandau oscillator = hard_oscillator(0.36, radius);
    EXPECT_EQ(find_periodic_orbit(oscillator, oscillator.search()).status, OrbitOutcome::decays)
        << radius;
  }
}

TEST(PeriodicOrbit, WaitingFindsOneOnlyIfItSettlesSoon) {
  for (const double growth : {0.03, 0.001}) {
    StuartLandau oscillator(growth, 0.7 * std::sqrt(growth));
    oscillator.feedback = 0;
    OrbitSearch search = oscillator.search();
    search.loosest_tolerance = 0.01;
    oscillator.ends_in_cut = true;
    static_cast<void>(oscillator.follow({}));
    const OrbitOutcome outcome = wait_for_orbit(oscillator, search);
    EXPECT_EQ(outcome.status == OrbitOutcome::found, growth > 0.01);
    if (growth > 0.01) {
      EXPECT_NEAR(outcome.last.amplitude / std::sqrt(growth), 1, 0.01);
    }
  }
}

TEST(PeriodicOrbit, TooFewLapsFindNone) {
  StuartLandau oscillator(0.02, 0.03);
  EXPECT_EQ(find_periodic_orbit(oscillator, {.most_laps = 3}).status, OrbitOutcome::restless);
}

}  // namespace
}  // namespace twocol::testing
