// Envelope coupling and trials, through the shared library.
#include <gtest/gtest.h>

#include <limits>

#include "support/mock_host.hpp"

namespace twocol::testing {
namespace {

constexpr double stationary = std::numeric_limits<double>::infinity();

Envelope on_base(const Base& base) {
  Envelope envelope;
  envelope.set("points", 150);
  envelope.set("teff", 9000);  // a poor guess does no harm
  envelope.set_base(base);
  envelope.relax();
  return envelope;
}

const Base& cepheid_base() {
  static const Base base = matching_point(relaxed_cepheid(), 5e5);
  return base;
}

twocol_response trial(Envelope& envelope, const Base& base, double duration) {
  envelope.set_base(base);
  duration == stationary ? envelope.try_relax() : envelope.try_advance(duration);
  return envelope.fetch_response();
}

using Derivative = double twocol_response::*;

/// `change` is relative, and so is the variable unless it is the velocity.
void expect_derivatives(Envelope& envelope, const Base& base, double duration, double Base::*given,
                        double change, Derivative of_pressure, Derivative of_temperature) {
  const twocol_response middle = trial(envelope, base, duration);
  Base moved = base;
  moved.*given = base.*given * (1 + change);
  const twocol_response more = trial(envelope, moved, duration);
  moved.*given = base.*given * (1 - change);
  const twocol_response less = trial(envelope, moved, duration);
  const double step = 2 * change * (given == &Base::velocity ? base.velocity : 1);
  EXPECT_NEAR(std::log(more.pressure / less.pressure) / step / middle.*of_pressure, 1, 1e-4);
  EXPECT_NEAR(std::log(more.temperature / less.temperature) / step / middle.*of_temperature, 1,
              1e-4);
}

TEST(EnvelopeCoupling, FindsTheStarThatTheBaseCameFrom) {
  const Envelope whole = relaxed_cepheid(300);
  for (const double temperature : {2e6, 2e5}) {
    const Envelope envelope = on_base(matching_point(whole, temperature));
    EXPECT_NEAR(envelope.fetch_response().teff / 5400, 1, 2e-3);
    EXPECT_NEAR(
        envelope.fetch_scalar("peak_convective_flux") / whole.fetch_scalar("peak_convective_flux"),
        1, 0.015);
    EXPECT_NEAR(envelope.fetch_scalar("cells") / whole.fetch_scalar("cells"), 1, 0.015);
  }
}

TEST(EnvelopeCoupling, StationaryDerivativesMatchDifferences) {
  using R = twocol_response;
  const Base& base = cepheid_base();
  Envelope envelope = on_base(base);
  expect_derivatives(envelope, base, stationary, &Base::radius, 1e-5, &R::dlnp_dlnr, &R::dlnt_dlnr);
  expect_derivatives(envelope, base, stationary, &Base::luminosity, 1e-4, &R::dlnp_dlnl,
                     &R::dlnt_dlnl);
  expect_derivatives(envelope, base, stationary, &Base::mass, 1e-7, &R::dlnp_dlnm, &R::dlnt_dlnm);
}

TEST(EnvelopeCoupling, DerivativesInTimeMatchDifferencesThroughAnyNumberOfSteps) {
  using R = twocol_response;
  for (const double centring : {1.0, 0.55}) {
    Envelope envelope = on_base(cepheid_base());
    envelope.set("time_centring", centring);
    envelope.set("tolerance", 1e-9);
    Base base = cepheid_base();
    base.radius *= 1.00001;
    envelope.set_base(base);
    envelope.advance(1000);
    for (const double duration : {500.0, 2e4}) {
      Base next = base;
      next.radius *= 1 + 1e-8 * duration;
      expect_derivatives(envelope, next, duration, &Base::radius, 1e-7, &R::dlnp_dlnr,
                         &R::dlnt_dlnr);
      EXPECT_EQ(envelope.fetch_scalar("steps") > 1, duration > 1000);
      expect_derivatives(envelope, next, duration, &Base::luminosity, 1e-2, &R::dlnp_dlnl,
                         &R::dlnt_dlnl);
      next.radius = 0;
      next.velocity = 1e4;
      expect_derivatives(envelope, next, duration, &Base::velocity, 1e-2, &R::dlnp_dv, &R::dlnt_dv);
      envelope.rollback();
    }
  }
}

Envelope calibrated(double mass, double luminosity, double teff) {
  Envelope envelope;
  envelope.use_preset("calibrated");
  envelope.set("points", 200);
  envelope.set("mass", mass * TWOCOL_SOLAR_MASS);
  envelope.set("luminosity", luminosity * TWOCOL_SOLAR_LUMINOSITY);
  envelope.set("teff", teff);
  return envelope;
}

Base base_of(const twocol_response& response) {
  return {.mass = response.mass, .radius = response.radius, .luminosity = response.luminosity};
}

TEST(OpenBase, InsideAGiantsZoneItFindsTheStarAndHasExactDerivatives) {
  using R = twocol_response;
  Envelope giant = calibrated(2, 63, 4400);
  giant.set("base_temperature", 2e5);
  giant.relax();
  Base base = base_of(giant.fetch_response());

  Envelope envelope = calibrated(2, 1, 9000);
  envelope.set_base(base);
  envelope.relax();
  EXPECT_NEAR(envelope.fetch_response().teff, 4400, 2);
  EXPECT_EQ(envelope.fetch_text("base"), "inside the convection zone");
  EXPECT_LT(std::abs(envelope.fetch_response().velocity), 1e-3);
  expect_derivatives(envelope, base, stationary, &Base::radius, 1e-5, &R::dlnp_dlnr, &R::dlnt_dlnr);
  expect_derivatives(envelope, base, stationary, &Base::luminosity, 1e-4, &R::dlnp_dlnl,
                     &R::dlnt_dlnl);
  expect_derivatives(envelope, base, stationary, &Base::mass, 1e-6, &R::dlnp_dlnm, &R::dlnt_dlnm);
  envelope.rollback();

  base.luminosity *= 1.1;
  envelope.set_base(base);
  envelope.advance(3e7);
  EXPECT_GT(envelope.fetch_scalar("base_convective_flux"), 0.99);
  EXPECT_LT(std::abs(envelope.fetch_scalar("energy_error") / envelope.fetch_scalar("total_energy")),
            1e-12);
  EXPECT_GT(envelope.fetch_scalar("energy_received"),
            1.03 * envelope.fetch_scalar("energy_radiated"));
  expect_derivatives(envelope, base, 1e4, &Base::luminosity, 1e-3, &R::dlnp_dlnl, &R::dlnt_dlnl);
}

// As the base's radius grows the star cools, and its convection zone passes through the base. Steps
// are halved until the derivatives at their ends agree and predict them, which a jump never allows.
TEST(OpenBase, PassesSmoothlyFromRadiationToConvection) {
  Envelope envelope = calibrated(4.75, 1000, 5300);
  envelope.set("base_temperature", 1.2e5);
  envelope.relax();
  Base base = base_of(envelope.fetch_response());
  envelope.set_base(base);
  envelope.relax();
  ASSERT_EQ(envelope.fetch_text("base"), "below the convection zone");

  double step = 0.008;  // in ln r
  bool passed_overshoot = false;
  while (envelope.fetch_scalar("base_convective_flux") < 0.5) {
    const twocol_response before = trial(envelope, base, stationary);
    Base next = base;
    next.radius *= std::exp(step);
    const twocol_response after = trial(envelope, next, stationary);
    const double slope = std::log(after.temperature / before.temperature) / step;
    const bool is_smooth = std::abs(slope - (before.dlnt_dlnr + after.dlnt_dlnr) / 2) < 0.02 &&
                           std::abs(before.dlnt_dlnr - after.dlnt_dlnr) < 0.1;
    step = is_smooth ? std::min(1.5 * step, 0.008) : step / 2;
    ASSERT_GT(step, 1e-6) << after.teff;
    ASSERT_GT(after.teff, 4500);
    if (!is_smooth) {
      envelope.rollback();
      continue;
    }
    envelope.commit();
    base = next;
    passed_overshoot = passed_overshoot || envelope.fetch_text("base") == "in the overshoot";
  }
  EXPECT_TRUE(passed_overshoot);
}

TEST(EnvelopeCoupling, APistonGivenByVelocityOrRadiusDoesTheSameWork) {
  Envelope by_radius = on_base(cepheid_base());
  Envelope by_velocity = on_base(cepheid_base());
  const double swing = 1e-4 * cepheid_base().radius;
  const double frequency = 2e-5;
  for (int n = 1; n <= 100; ++n) {
    Base base = cepheid_base();
    base.radius += swing * (1 - std::cos(frequency * n * 1000));
    by_radius.set_base(base);
    by_radius.advance(1000);
    base.radius = 0;
    base.velocity = swing * frequency * std::sin(frequency * n * 1000);
    by_velocity.set_base(base);
    by_velocity.advance(1000);
  }
  const twocol_response end = by_radius.fetch_response();
  EXPECT_NEAR(by_velocity.fetch_response().radius, end.radius, 1e-3 * swing);
  EXPECT_NEAR(by_velocity.fetch_response().velocity / end.velocity, 1, 1e-3);
  const double swept =
      4 * M_PI / 3 * (std::pow(end.radius, 3) - std::pow(cepheid_base().radius, 3));
  for (const Envelope* envelope : {&by_radius, &by_velocity}) {
    EXPECT_NEAR(envelope->fetch_scalar("base_work") / (end.pressure * swept), 1, 0.01);
    EXPECT_LT(std::abs(envelope->fetch_scalar("energy_error")),
              1e-7 * envelope->fetch_scalar("energy_radiated"));
  }
}

TEST(EnvelopeCoupling, TheParametersRuleAgainOnceTheCouplingEnds) {
  Envelope envelope = relaxed_cepheid();
  const twocol_response rest = envelope.fetch_response();
  envelope.set_base({rest.mass, rest.radius, 0, 1.02 * rest.luminosity});
  envelope.advance(1e4);
  envelope.end_coupling();
  envelope.relax();
  EXPECT_NEAR(envelope.fetch_response().teff / envelope.get("teff"), 1, 1e-6);
  EXPECT_EQ(envelope.fetch_response().luminosity, envelope.get("luminosity"));
}

TEST(Trials, LeaveNoTraceUnlessCommitted) {
  Envelope plain = on_base(cepheid_base());
  Envelope hesitant = on_base(cepheid_base());
  Base base = cepheid_base();
  base.luminosity *= 1.01;
  plain.set_base(base);
  plain.advance(3e3);
  plain.advance(3e3);

  Base other = base;
  other.radius *= 1.0001;
  trial(hesitant, other, 1e4);
  trial(hesitant, other, stationary);
  trial(hesitant, base, 3e3);
  hesitant.commit();
  trial(hesitant, other, 3e3);
  hesitant.rollback();
  EXPECT_EQ(hesitant.fetch_scalar("time"), 3e3);
  hesitant.advance(3e3);
  EXPECT_EQ(hesitant.fetch_unknowns(), plain.fetch_unknowns());
}

TEST(Trials, TheSuggestedStepNeedsNoSubsteps) {
  Envelope envelope = relaxed_cepheid();
  envelope.advance(1e4);
  EXPECT_GT(envelope.fetch_scalar("steps"), 1);
  envelope.advance(envelope.fetch_scalar("next_time_step"));
  EXPECT_EQ(envelope.fetch_scalar("steps"), 1);
}

TEST(Equations, VanishAtTheLibrarysOwnSolutionsAndNoOthersAreAdopted) {
  Envelope envelope = relaxed_cepheid();
  std::vector<double> unknowns = envelope.fetch_unknowns();
  envelope.try_unknowns(stationary, unknowns);
  EXPECT_EQ(envelope.fetch_scalar("stationary"), 1);
  envelope.rollback();

  const std::size_t zone = 70;
  const int temperature = 2;
  ASSERT_EQ(unknown_name(temperature), "ln_temperature_up");
  const Linearisation system = envelope.linearise(100, unknowns);
  unknowns[zone * TWOCOL_BLOCK_SIZE + temperature] += 1e-7;
  const std::vector<double> moved = envelope.residual(100, unknowns);
  for (int offset = -1; offset <= 1; ++offset) {
    const int energy = 7;
    const std::size_t row = (zone - offset) * TWOCOL_BLOCK_SIZE + energy;
    EXPECT_NEAR((moved[row] - system.residual[row]) / 1e-7 /
                    system.derivative(zone - offset, offset, energy, temperature),
                1, 1e-3);
  }

  unknowns[zone * TWOCOL_BLOCK_SIZE + temperature] += 1e-2;
  EXPECT_EQ(twocol_try_unknowns(envelope.handle(), 100, unknowns.data(), 150),
            TWOCOL_NOT_CONVERGED);
}

}  // namespace
}  // namespace twocol::testing
