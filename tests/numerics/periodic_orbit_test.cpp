// Newton's method for periodic orbits, on Stuart and Landau's oscillator with many slow layers.
#include "numerics/periodic_orbit.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

#include "numerics/error.hpp"

namespace twocol::testing {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;
using std::numbers::pi;

/// z' = (growth - |z|^2 - feedback mean(h) + i (1 + shear |z|^2)) z, and each layer's heat h
/// relaxes to |z|^2. So on the orbit |z|^2 = growth / (1 + feedback).
class StuartLandau final : public Oscillator {
 public:
  static constexpr int layers = 30;
  static constexpr double feedback = 0.5;
  static constexpr double shear = 2;

  StuartLandau(double growth, double radius) : growth_(growth) { start_(0) = radius; }

  [[nodiscard]] const VectorXd& metric() const override { return metric_; }
  [[nodiscard]] const VectorXd& phase() const override { return phase_; }

  Lap follow(bool /*keeps_steps*/, double /*tolerance*/) override {
    if (++laps == failing_lap) throw ConvergenceError("a step fails");
    const VectorXd found = lap_from(start_, period_);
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
    return VectorXd::Unit(size, 0);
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

  int laps = 0;
  int failing_lap = 0;
  VectorXd end;
  double duration = 0;

 private:
  static constexpr int size = 2 + layers;

  /// The last entry gathers the integral of |z|^2.
  [[nodiscard]] VectorXd rates(const VectorXd& x) const {
    const double square = x.head(2).squaredNorm();
    const double gain = growth_ - square - feedback * x.segment(2, layers).mean();
    const double turn = 1 + shear * square;
    VectorXd all(size + 1);
    all << gain * x(0) - turn * x(1), gain * x(1) + turn * x(0),
        relaxation_ * (square - x.segment(2, layers).array()), square;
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
  const double square = growth / (1 + StuartLandau::feedback);
  ASSERT_EQ(outcome.status, OrbitOutcome::found);
  EXPECT_NEAR(outcome.last.amplitude / std::sqrt(square), 1, 1e-5);
  EXPECT_NEAR(oscillator.duration * (1 + StuartLandau::shear * square), 2 * pi, 1e-5);
  EXPECT_NEAR(oscillator.end.tail<1>()(0) / square, 1, 1e-4);  // the slowest layer takes 170 laps
}

TEST(PeriodicOrbit, IsFoundFromBelowAndFromAboveHoweverSlowlyItGrows) {
  for (const double growth : {2e-2, 1e-3}) {
    for (const double share : {0.4, 2.0}) {
      StuartLandau oscillator(growth, share * std::sqrt(growth));
      expect_orbit(oscillator, find_periodic_orbit(oscillator, {.tolerance = 1e-6}), growth);
      EXPECT_LT(oscillator.laps, 16);
    }
  }
}

TEST(PeriodicOrbit, SurvivesALapThatFails) {
  StuartLandau oscillator(0.02, 0.08);
  oscillator.failing_lap = 3;
  expect_orbit(oscillator, find_periodic_orbit(oscillator, {.tolerance = 1e-6}), 0.02);
}

TEST(PeriodicOrbit, OneThatDecaysIsHeldAndTellsHowFast) {
  constexpr double growth = -1e-3;
  constexpr double least = 0.02;
  StuartLandau oscillator(growth, 0.05);
  const OrbitOutcome outcome =
      find_periodic_orbit(oscillator, {.tolerance = 1e-2, .least_amplitude = least});
  ASSERT_EQ(outcome.status, OrbitOutcome::held);
  EXPECT_NEAR(outcome.last.amplitude / least, 1, 0.01);
  const double rate = growth - (1 + StuartLandau::feedback) * least * least;
  EXPECT_NEAR(outcome.last.growth / (2 * pi * rate), 1, 0.1);
}

TEST(PeriodicOrbit, TooFewLapsFindNone) {
  StuartLandau oscillator(0.02, 0.03);
  EXPECT_EQ(find_periodic_orbit(oscillator, {.most_laps = 3}).status, OrbitOutcome::restless);
}

}  // namespace
}  // namespace twocol::testing
