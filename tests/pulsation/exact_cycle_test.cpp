// The exact derivative of a period, the cycle that Newton's method finds with it, and its
// neighbours.
#include <gtest/gtest.h>

#include "numerics/periodic_orbit.hpp"
#include "pulsation/cycle/limit_cycle.hpp"
#include "pulsation/cycle/nearby_cycles.hpp"
#include "pulsation/light_curve.hpp"
#include "solver/relaxation/nearby_rest.hpp"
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
  Pulsator star(relaxed(parameters), 0, {});
  star.start_afresh();
  const Eigen::VectorXd offset = star.follow(false, 1e-5).offset;
  OrbitMap& map = star.map();
  const State start = map.tape().states.back();
  const double period = map.tape().duration();
  parameters.tolerance = 1e-7;
  map.follow(parameters, start, period);
  map.linearise();
  const State end = map.tape().states.back();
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
      EXPECT_EQ(map.follow(parameters, moved, period * std::exp(step * changes.stretch(k))), 0);
      EXPECT_NEAR(std::log(map.amplitude() / amplitude) / step, exact.swell(k), 1e-4);
      return Eigen::VectorXd(vector_between(end, map.tape().states.back()) / step);
    };
    const Eigen::VectorXd central = (difference(1e-6) + difference(-1e-6)) / 2;
    EXPECT_LT(length(central - exact.state.col(k)), 2e-5 * length(central));
  }
}

INSTANTIATE_TEST_SUITE_P(Presets, ExactLap, ::testing::Values("calibrated", "calibrated-0.3"));

TEST(ExactCycle, IsTheOneThatTheSearchFinds) {
  Envelope envelope = relaxed(convective_cepheid("calibrated-0.3"));
  Pulsator star(envelope, 0, {});
  star.start_afresh();
  ASSERT_EQ(find_periodic_orbit(star, {}).status, OrbitOutcome::found);
  const Pulsation exact = surface_record(star.map().tape());
  const Pulsation searched = find_cycle(envelope, 0, nullptr, {}).run;
  EXPECT_NEAR(exact.time.back() / searched.time.back(), 1, 3e-4);
  EXPECT_NEAR(light_of(exact).a1 / light_of(searched).a1, 1, 0.015);
  EXPECT_NEAR(light_of(exact).phi21, light_of(searched).phi21, 0.02);
}

TEST(NearbyCycles, ForetellTheCycleOfAnotherStar) {
  constexpr double step = 2e-4;
  constexpr double stride = 0.05;
  const Parameters parameters = convective_cepheid("calibrated-0.3");
  const auto with_pressure = [&](double share) {
    Parameters other = parameters;
    other.small_eddy_pressure *= std::exp(share);
    return other;
  };
  const Envelope envelope = relaxed(parameters);
  Pulsator star(envelope, 0, {});
  star.start_afresh();
  OrbitOutcome outcome = find_periodic_orbit(star, {});
  if (outcome.status != OrbitOutcome::found || !outcome.response) FAIL();
  const Orbit orbit{.rest = star.rest().state, .cut = star.map().tape().states.back()};
  const std::vector rests{nearby_rest(envelope, with_pressure(step), envelope.microphysics())};
  const std::vector<NearbyCycle> nearby = nearby_cycles(star, *outcome.response, rests, step);

  const auto solved = [&](double share) {
    Pulsator other(relaxed(with_pressure(share)), 0, {});
    other.start_from(orbit);
    EXPECT_EQ(find_periodic_orbit(other, {.tolerance = 2e-4}).status, OrbitOutcome::found);
    return light_of(surface_record(other.map().tape()));
  };
  const FourierParameters more = solved(stride);
  const FourierParameters less = solved(-stride);
  const FourierParameters origin = light_of(surface_record(star.map().linearised()));
  const FourierParameters varied = light_of(surface_record(nearby[0].tape));
  const FourierParameters swollen = light_of(surface_record(nearby[1].tape));
  const double swells = -nearby[0].growth / nearby[1].growth;
  for (const auto figure : {&FourierParameters::a1, &FourierParameters::phi21}) {
    const double change =
        varied.*figure - origin.*figure + swells * (swollen.*figure - origin.*figure);
    EXPECT_NEAR(change / step / ((more.*figure - less.*figure) / (2 * stride)), 1, 0.1);
  }
}

}  // namespace
}  // namespace twocol::testing
