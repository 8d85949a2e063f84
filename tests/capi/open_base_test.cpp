// Envelope coupling with the preset, whose base is open to convection.
#include <gtest/gtest.h>

#include <algorithm>
#include <random>

#include "support/base_trials.hpp"

namespace twocol::testing {
namespace {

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
  expect_stationary_derivatives(envelope, base, 1e-6);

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
  twocol_response before = envelope.fetch_response();
  while (envelope.fetch_scalar("base_convective_flux") < 0.5) {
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
    before = after;
    passed_overshoot = passed_overshoot || envelope.fetch_text("base") == "in the overshoot";
  }
  EXPECT_TRUE(passed_overshoot);
}

struct KnownStar {
  double mass;
  twocol_response response;
};

KnownStar known_star(double mass, double luminosity, double teff, double base_temperature) {
  Envelope star = calibrated(mass, luminosity, teff);
  star.set("base_temperature", base_temperature);
  star.relax();
  return {star.get("mass"), star.fetch_response()};
}

TEST(OpenBase, OneEnvelopeAnswersTheBasesOfVeryDifferentStarsInAnyOrder) {
  std::vector stars = {known_star(1, 3, 4400, 1e5),        // before the main sequence
                       known_star(1, 1, 5777, 1e6),        //
                       known_star(15, 30000, 30000, 1e6),  // a B star
                       known_star(5, 1500, 5700, 2e5),     // a Cepheid
                       known_star(5, 1200, 4400, 1e5),     // giants
                       known_star(1, 100, 4200, 3e5)};
  Envelope envelope = calibrated(1, 1, 5777);
  std::mt19937 random(2008);  // NOLINT(cert-msc32-c,cert-msc51-cpp): the same on every run
  for (int round = 0; round < 2; ++round) {
    std::shuffle(stars.begin(), stars.end(), random);
    for (const auto& [mass, known] : stars) {
      envelope.set("mass", mass);
      const twocol_response found = trial(envelope, base_of(known), stationary);
      EXPECT_NEAR(found.teff / known.teff, 1, 1e-6) << known.teff;
      EXPECT_NEAR(found.pressure / known.pressure, 1, 1e-6) << known.teff;
      EXPECT_TRUE(envelope.warnings().empty()) << envelope.warnings().front().text;
      envelope.commit();
    }
  }
}

TEST(OpenBase, TheAnswerDoesNotDependOnTheWayThere) {
  const KnownStar giant = known_star(5, 1200, 4600, 1e5);
  Envelope direct = calibrated(5, 1, 5777);
  Envelope stepwise = calibrated(5, 1, 5777);
  Base base = base_of(giant.response);
  trial(direct, base, stationary);
  direct.commit();
  for (int step = 0; step < 6; ++step) {
    trial(stepwise, base, stationary);
    if (step % 2 == 0) stepwise.commit();
    base.radius *= 1.03;
    base.luminosity *= 1.04;
  }
  const twocol_response there = trial(direct, base, stationary);
  EXPECT_NEAR(trial(stepwise, base, stationary).pressure / there.pressure, 1, 1e-7);
  EXPECT_NEAR(stepwise.fetch_response().teff / there.teff, 1, 1e-7);
}

// The first law: what two neighbouring states differ by in heat content, less the work at the base,
// is the heat that an advance from the one to the other takes in.
TEST(OpenBase, TheHeatContentForetellsWhatAnAdvanceStores) {
  const KnownStar giant = known_star(2, 63, 4400, 1e5);
  Envelope envelope = calibrated(2, 63, 4400);
  envelope.set("cells", 3e4);  // an advance would hold these two, but a relax would not
  envelope.set("blanketing", 0);
  Base base = base_of(giant.response);
  const twocol_response before = trial(envelope, base, stationary);
  envelope.commit();
  base.luminosity *= 1.002;
  const double foretold = before.dheat_dlnl * std::log(1.002);

  const double thermal_time = std::abs(before.dheat_dlnl) / base.luminosity;
  envelope.set_base(base);
  envelope.advance(1000 * thermal_time);
  EXPECT_NEAR(envelope.fetch_response().heat_content / envelope.fetch_scalar("total_energy"), 1,
              1e-13);
  const double stored =
      envelope.fetch_scalar("energy_received") - envelope.fetch_scalar("energy_radiated");
  EXPECT_NEAR(stored / foretold, 1, 0.01);
}

}  // namespace
}  // namespace twocol::testing
