#include <gmock/gmock.h>

#include "solver/relaxation/settling.hpp"
#include "solver/relaxation/stability.hpp"
#include "solver/setup/star.hpp"
#include "support/relaxed_star.hpp"

namespace twocol::testing {
namespace {

using ::testing::HasSubstr;

double growth_rate(const Model& model, const Parameters& star) {
  Newton newton;
  return fastest_disturbance(newton, star, model).growth_rate;
}

TEST(Relaxation, LuminosityIsConstantAndTeffIsKept) {
  const Results results = analyse(relaxed({}));
  EXPECT_LT(scalar(results, "max_flux_error"), 1e-12);
  EXPECT_NEAR(scalar(results, "teff") / 5400, 1, 1e-6);
  EXPECT_GT(scalar(results, "peak_convective_flux"), 0.3);
}

TEST(Relaxation, PrintedAdvectionMakesEnergy) {
  EXPECT_NEAR(scalar(relaxed({.paper_advection = true, .points = 250}), "surface_flux"), 1.03,
              0.01);
}

TEST(Relaxation, TheRadiativeSolutionIsFoundUnstableAndTheConvectiveOneStable) {
  const Parameters star{.points = 200};
  Model radiative = static_model(star, built_in_matter(star), star.points, 0);
  Newton newton;
  ASSERT_TRUE(newton.solve(radiative.problem, {}, radiative.state, {.max_iterations = 40}));
  EXPECT_GT(growth_rate(radiative, star) * Star(star).dynamical_time, 1);
  EXPECT_EQ(growth_rate(relaxed(star).model(), star), 0);
}

TEST(Relaxation, ASearchThatDoesNotConvergeDoesNotCountAsStable) {
  const Parameters star{.points = 200};
  Model model = static_model(star, built_in_matter(star), star.points, 0);
  Newton newton;
  ASSERT_TRUE(newton.solve(model.problem, {}, model.state, {.max_iterations = 40}));
  const Disturbance found = fastest_disturbance(newton, star, model, 1);
  EXPECT_TRUE(found.growth_rate > 0 || found.undecided);
}

TEST(Relaxation, ReversedRotationIsRecognised) {
  Model model = relaxed({.points = 150}).model();
  Assembler assembler;
  EXPECT_FALSE(reversed_face(assembler, {}, model));

  std::swap(model.problem.constants.fraction[up], model.problem.constants.fraction[down]);
  for (Block& zone : model.state) {
    for (int name = 0; name < unknown::horizontal_velocity; name += 2) {
      std::swap(zone[name + up], zone[name + down]);
    }
    zone[unknown::horizontal_velocity] *= -1;
  }
  EXPECT_TRUE(reversed_face(assembler, {}, model));
}

// Long steps from a radiative model would damp this star's convection before it grows.
TEST(Relaxation, ADeltaScutiStarConvects) {
  EXPECT_GT(scalar(relaxed(star_of(2, 30, 6900)), "peak_convective_flux"), 0.2);
}

TEST(Relaxation, AHotStarStaysRadiativeAndIsStable) {
  const Parameters star = star_of(5, 731, 15200);
  const Envelope envelope = relaxed(star);
  EXPECT_LT(scalar(envelope, "peak_convective_flux"), 1e-4);
  EXPECT_EQ(growth_rate(envelope.model(), star), 0);
}

TEST(Relaxation, ANeighbourTakesFewIterations) {
  for (const Parameters& star : {star_of(4.75, 1000, 5400), star_of(0.65, 60, 6500, {0.75, 4e-4}),
                                 star_of(2, 30, 6900), star_of(7, 5300, 4900)}) {
    const Microphysics matter = built_in_matter(star);
    const Envelope first = relaxed(star, matter);
    for (const auto& [brighter, hotter] : {std::pair(1.01, 0), {0.99, 0}, {1, 25}, {1, -25}}) {
      Parameters next = star;
      next.luminosity *= brighter;
      next.teff += hotter;
      Envelope envelope = first;
      envelope.set_parameters(next, matter);
      const Outcome outcome = envelope.relax();
      EXPECT_TRUE(outcome.converged()) << outcome.diagnosis;
      EXPECT_LE(outcome.newton_iterations, 15) << star.teff;
      EXPECT_NEAR(scalar(envelope, "teff") / next.teff, 1, 1e-6);
    }
  }
}

TEST(Relaxation, TheResultDoesNotDependOnThePath) {
  const Parameters star = star_of(4.75, 1000, 5400);
  const Microphysics matter = built_in_matter(star);
  const double peak = scalar(relaxed(star, matter), "peak_convective_flux");
  for (const double first_teff : {5000, 6300}) {
    Envelope envelope = relaxed(star_of(4.75, 1000, first_teff), matter);
    envelope.set_parameters(star, matter);
    ASSERT_TRUE(envelope.relax().converged());
    EXPECT_NEAR(scalar(envelope, "peak_convective_flux") / peak, 1, 1e-3);
  }
  const Envelope finer = relaxed(star_of(4.75, 1000, 5400, {0.7, 0.02}, 800), matter);
  EXPECT_NEAR(scalar(finer, "peak_convective_flux") / peak, 1, 0.02);
}

TEST(Relaxation, ADeepEnvelopeIsReachedFromAHotterStar) {
  const Results results = analyse(relaxed(star_of(4.75, 1000, 4400)));
  EXPECT_NEAR(scalar(results, "teff") / 4400, 1, 1e-6);
  EXPECT_LT(scalar(results, "overshoot_bottom"), 0.7 * scalar(results, "photosphere_radius"));
  EXPECT_LT(scalar(results, "max_flux_error"), 1e-12);
}

TEST(Relaxation, TheIronBumpConvectsInALuminousStar) {
  const Results results = analyse(relaxed(star_of(9, 15416, 5068, {0.682, 0.02}, 500)));
  EXPECT_LT(scalar(results, "convection_zone_bottom"), 0.6 * scalar(results, "photosphere_radius"));
}

TEST(Relaxation, AFailureSaysWhyAndKeepsAState) {
  const Parameters star{.points = 150, .max_steps = 10};
  Envelope envelope(star, built_in_matter(star));
  const Outcome outcome = envelope.relax();
  EXPECT_EQ(outcome.status, Status::out_of_steps);
  EXPECT_FALSE(envelope.stationary());
  EXPECT_THAT(outcome.diagnosis, HasSubstr("max_steps"));
  EXPECT_NEAR(scalar(envelope, "teff"), 5400, 200);
}

TEST(Relaxation, AStopIsToldFromAFailure) {
  const Parameters star{.points = 150};
  Envelope envelope(star, built_in_matter(star));
  const Outcome outcome = envelope.relax({[](const Progress& now) { return now.steps < 3; }, {}});
  EXPECT_EQ(outcome.status, Status::stopped);
  EXPECT_THROW(unless_stopped(outcome), Stopped);
  EXPECT_NO_THROW(unless_stopped({.status = Status::out_of_steps}));
}

}  // namespace
}  // namespace twocol::testing
