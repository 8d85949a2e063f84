// The exact derivative of a period, and the cycles that Newton's method finds with it.
#include <gtest/gtest.h>

#include "pulsation/cycle/floquet.hpp"
#include "pulsation/cycle/limit_cycle.hpp"
#include "pulsation/cycle/tape_record.hpp"
#include "pulsation/light_curve.hpp"
#include "solver/setup/presets.hpp"
#include "support/relaxed_star.hpp"

namespace twocol::testing {
namespace {

Parameters convective_cepheid(const char* preset) {
  Parameters star = star_of(4.2, 1540, 5800, {0.736, 0.008}, 110);
  use_preset(star, preset);
  star.steps_per_period = 150;
  return star;
}

FourierParameters light_of(const Pulsation& run) {
  return fourier_parameters(run.time, magnitudes(run), 0, run.time.back());
}

class ExactLap : public ::testing::TestWithParam<const char*> {};

// Kinks of the limiters make the second derivative ragged, so the differences are short.
TEST_P(ExactLap, PassesTaylorsTest) {
  Parameters parameters = convective_cepheid(GetParam());
  Newton newton;
  Effort effort(newton, 100000, {});
  Pulsator star(relaxed(parameters), 0, effort);
  star.start_afresh();
  const Eigen::VectorXd offset = star.follow({.tolerance = 1e-5}).offset;
  OrbitMap& map = star.map();
  const State start = map.tape().end();
  const double period = map.tape().duration();
  parameters.tolerance = 1e-7;
  map.follow(start, {parameters, period, true});
  map.linearise();
  const State end = map.tape().end();
  const double amplitude = map.amplitude();

  Oscillator::Changes changes{Eigen::MatrixXd::Zero(offset.size(), 2), Eigen::RowVector2d(0, 1)};
  changes.state.col(0) = offset;
  changes.state = star.derivative(changes).state;  // which obeys the constraints
  changes.state.col(1).setZero();
  const Oscillator::Changes exact = map.derivative(changes);
  const auto length = [&](const Eigen::VectorXd& x) {
    return std::sqrt(x.cwiseAbs2().dot(star.metric()));
  };
  for (const int k : {0, 1}) {
    const auto difference = [&](double step) {
      State moved = start;
      apply_change(moved, as_blocks(changes.state.col(k)), step);
      map.follow(moved, {parameters, period * std::exp(step * changes.stretch(k)), true});
      EXPECT_EQ(map.tape().size(), map.linearised().size());
      EXPECT_NEAR(std::log(map.amplitude() / amplitude) / step, exact.swell(k), 1e-4);
      return Eigen::VectorXd(vector_between(end, map.tape().end()) / step);
    };
    const Eigen::VectorXd central = (difference(1e-6) + difference(-1e-6)) / 2;
    EXPECT_LT(length(central - exact.state.col(k)), 2e-5 * length(central));
  }
}

INSTANTIATE_TEST_SUITE_P(Presets, ExactLap, ::testing::Values("calibrated", "calibrated-0.3"));

TEST(Multipliers, OfAVanishingOrbitAreThoseOfTheLinearModes) {
  Parameters parameters = convective_cepheid("calibrated");
  parameters.steps_per_period = 300;
  const Envelope envelope = relaxed(parameters);
  Newton newton;
  Effort effort(newton, 100000, {});
  Pulsator star(envelope, 0, effort);
  star.start_afresh(1e-3);
  static_cast<void>(star.follow({.tolerance = 1e-8}));
  LapResponse response(star);
  Orbit orbit = star.orbit();
  find_stability(star, response, {.slope = 1, .correction = 0}, true, orbit);

  const auto k = std::ranges::find(orbit.multiplier_mode, 1) - orbit.multiplier_mode.begin();
  ASSERT_LT(k, std::ssize(orbit.multiplier_mode));
  const LinearMode overtone = linear_modes(parameters, envelope.model(), 1, 1).front();
  const std::complex<double> linear = std::exp(overtone.sigma * orbit.period);
  EXPECT_NEAR(std::hypot(orbit.multiplier_real[k], orbit.multiplier_imag[k]), std::abs(linear),
              5e-4);
  EXPECT_NEAR(orbit.multiplier_real[k], linear.real(), 0.005);
}

TEST(ExactCycle, OnAFineGridIsTheSameWhetherACoarseOneGuidesItOrNot) {
  Parameters parameters = convective_cepheid("calibrated-0.3");
  parameters.points = 200;
  parameters.steps_per_period = 190;
  Envelope envelope = relaxed(parameters);
  Newton newton;
  Effort effort(newton, 100000, {});
  Pulsator star(envelope, 0, effort);
  star.start_afresh();
  ASSERT_EQ(find_periodic_orbit(star, {}).status, OrbitOutcome::found);
  const Pulsation direct = surface_record(star.map().tape());

  std::string log;
  const Pulsation guided =
      find_cycle(envelope, {},
                 {.progress = {}, .log = [&](const std::string& line) { log += line; }})
          .run;
  EXPECT_NE(log.find("period 1 on 130 points"), std::string::npos);
  EXPECT_EQ(log.find("no guide"), std::string::npos);
  EXPECT_NEAR(direct.time.back() / guided.time.back(), 1, 5e-4);
  EXPECT_NEAR(light_of(direct).a1 / light_of(guided).a1, 1, 0.003);
  EXPECT_NEAR(light_of(direct).phi21, light_of(guided).phi21, 0.01);
}

}  // namespace
}  // namespace twocol::testing
