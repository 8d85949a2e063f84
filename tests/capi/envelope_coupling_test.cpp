// Envelope coupling and trials, through the shared library.
#include <gtest/gtest.h>

#include "support/base_trials.hpp"
#include "support/mock_host.hpp"

namespace twocol::testing {
namespace {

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
  Envelope envelope = on_base(cepheid_base());
  expect_stationary_derivatives(envelope, cepheid_base(), 1e-7);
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

TEST(Trials, StartFromTheLastWhereThatIsNearerAndGiveTheSameAnswer) {
  Envelope envelope = on_base(cepheid_base());
  Base far = cepheid_base();
  far.radius *= 1.004;
  Base beside = far;
  beside.radius *= 1 + 1e-5;
  const twocol_response alone = trial(envelope, beside, stationary);
  const double iterations = envelope.fetch_scalar("newton_iterations");
  envelope.rollback();

  trial(envelope, far, stationary);
  const twocol_response after = trial(envelope, beside, stationary);
  EXPECT_LT(envelope.fetch_scalar("newton_iterations"), 0.7 * iterations);
  EXPECT_NEAR(after.pressure / alone.pressure, 1, 1e-7);
  EXPECT_NEAR(after.teff / alone.teff, 1, 1e-7);

  trial(envelope, cepheid_base(), stationary);
  EXPECT_LE(envelope.fetch_scalar("newton_iterations"), 3);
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
