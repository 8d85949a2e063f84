// Each warning where it should be raised, and none on an ordinary star.
#include <gmock/gmock.h>

#include "support/base_trials.hpp"
#include "support/mock_host.hpp"

namespace twocol::testing {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::IsEmpty;

std::vector<std::string> names(const Envelope& envelope) {
  std::vector<std::string> all;
  for (const Warning& warning : envelope.warnings()) all.push_back(warning.name);
  return all;
}

Envelope relaxed_with(Envelope envelope, const char* name, double value) {
  envelope.set("points", 150);
  envelope.set(name, value);
  envelope.relax();
  return envelope;
}

TEST(Warnings, OrdinaryStarsHaveNone) {
  EXPECT_THAT(names(relaxed_cepheid()), IsEmpty());
  for (const auto& [mass, luminosity, teff] :
       {std::tuple{4.75, 1000.0, 5600.0}, {1, 1, 5777}, {2, 63, 4400}, {5, 600, 17000}}) {
    Envelope star = calibrated(mass, luminosity, teff);
    star.relax();
    EXPECT_THAT(names(star), IsEmpty()) << teff;
  }
}

TEST(Warnings, AHostIsToldOfConvectionAgainstAClosedBaseInItsTrial) {
  Envelope envelope = relaxed_cepheid();
  trial(envelope, matching_point(envelope, 6e4), stationary);
  EXPECT_THAT(names(envelope), ElementsAre("convection_at_closed_base"));
  envelope.rollback();
  EXPECT_THAT(names(envelope), IsEmpty());
}

TEST(Warnings, ThePapersPhysicsNamesThePresetInADeepZone) {
  const Envelope cool = relaxed_with({}, "teff", 4200);
  ASSERT_THAT(names(cool), Contains("paper_adiabat"));
  EXPECT_THAT(cool.warnings().back().text, ::testing::HasSubstr("calibrated"));
  EXPECT_THAT(names(relaxed_with({}, "paper_advection", 1)), ElementsAre("flux_error"));
}

TEST(Warnings, ABaseInTheIonisationZonesIsTooShallow) {
  EXPECT_THAT(names(relaxed_with(calibrated(4.75, 1000, 5300), "base_temperature", 5e4)),
              ElementsAre("shallow_base"));
  EXPECT_THAT(names(relaxed_with(calibrated(1.5, 7, 6700), "base_temperature", 3e4)),
              ElementsAre("shallow_base"));
  EXPECT_THAT(names(relaxed_with(calibrated(15, 3e4, 3e4), "base_temperature", 5e4)),
              ElementsAre("shallow_base"));
}

// The star of docs/range.md, whose convection sustains itself up to 7670 K but starts only at 7340.
TEST(Warnings, AJumpBetweenBranchesIsReportedAndNoOtherStep) {
  Envelope envelope;
  envelope.set("mass", 1.7058 * TWOCOL_SOLAR_MASS);
  envelope.set("luminosity", 14.449 * TWOCOL_SOLAR_LUMINOSITY);
  envelope.set("x", 0.74633);
  envelope.set("z", 0.0003);
  envelope.set("base_temperature", 1e6);
  envelope = relaxed_with(std::move(envelope), "teff", 7250);
  Base base = base_of(envelope.fetch_response());
  int jumps = 0;
  while (envelope.fetch_scalar("teff") < 7750) {
    const double before = envelope.fetch_scalar("peak_convective_flux");
    base.radius *= 0.99;
    trial(envelope, base, stationary);
    const bool jumped = before - envelope.fetch_scalar("peak_convective_flux") > 0.1;
    jumps += jumped ? 1 : 0;
    base.radius *= 1 + 1e-6;
    trial(envelope, base, stationary);  // starts from the last, and inherits its jump
    EXPECT_EQ(names(envelope), std::vector<std::string>(jumped ? 1 : 0, "branch_jump"));
    envelope.commit();
  }
  EXPECT_EQ(jumps, 1);
}

TEST(Warnings, AFailedRelaxationIsNoSolution) {
  Envelope envelope;
  envelope.set("points", 150);
  envelope.set("max_steps", 3);
  EXPECT_THROW(envelope.relax(), Error);
  EXPECT_THAT(names(envelope), ElementsAre("not_converged"));

  auto warning = detail::sized<twocol_warning>();
  for (const int index : {-1, 1}) {
    EXPECT_EQ(twocol_describe_warning(envelope.handle(), index, &warning), TWOCOL_BAD_INPUT);
  }
  EXPECT_THROW(static_cast<void>(Envelope().warnings()), Error);
}

TEST(Warnings, AProfileThatTheFlowDoesNotSuitIsReported) {
  Envelope envelope = relaxed_cepheid();
  Host host = host_in_cells(envelope);
  envelope.set_profile(host);
  envelope.advance(1e4);
  EXPECT_THAT(names(envelope), IsEmpty());

  host.surface_luminosity /= 2;  // which its temperatures do not radiate
  envelope.set_profile(host);
  envelope.advance(1e4);
  EXPECT_THAT(names(envelope), Contains("profile_mismatch"));
}

}  // namespace
}  // namespace twocol::testing
