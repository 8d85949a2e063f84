// The constants of the closures, from their parameters to the terms that they enter.
#include <gtest/gtest.h>

#include "scheme/term_value.hpp"
#include "solver/setup/parameter_table.hpp"
#include "support/toy_envelope.hpp"

namespace twocol::testing {
namespace {

TEST(ClosureConstants, BlanketingFollowsItsPowersDownToItsLeastTeff) {
  const Parameters star{.teff = 4329,
                        .z = 0.03,
                        .blanketing = 0.2,
                        .blanketing_metal_power = 2,
                        .blanketing_gravity_power = -0.5,
                        .blanketing_teff_power = 1};
  const double solar_gravity = 27420;
  const double of_gravity = std::sqrt(solar_gravity / Star(star).gravity);
  EXPECT_NEAR(coefficients_for(star).backwarming / of_gravity, 0.2 * 4 * 4 / 3, 1e-5);
  Parameters floored = star;
  floored.blanketing_least_teff = 5772;
  EXPECT_NEAR(coefficients_for(floored).backwarming / of_gravity, 0.2 * 4, 1e-5);
}

Model stirred_with(const char* name, double value) {
  Parameters star = with_every_closure(toy_parameters());
  set_parameter(star, name, value);
  Model model = toy_model(20, star);
  stir(model, 0.1);
  model.state[0][unknown::velocity + up] = 0.1 * model.problem.constants.typical_speed;
  return model;
}

TEST(ClosureConstants, StableMixingGoesAsItsRateAboveItsThreshold) {
  const auto mixing = [](const char* name, double value) {
    const Model model = stirred_with(name, value);
    Assembler terms;
    terms.evaluate(model.problem, {}, model.state);
    return term_value<equations::StableMixing>(terms, 5);
  };
  EXPECT_NEAR(mixing("stable_mixing", 1.2) / mixing("stable_mixing", 0.4), 3, 1e-12);
  EXPECT_GT(mixing("stable_mixing_threshold", 0), mixing("stable_mixing_threshold", 0.1));
  // The inverse is linear in the onset.
  const auto inverse = [&](double onset) { return 1 / mixing("stable_mixing_onset", onset); };
  EXPECT_NEAR((inverse(0.7) - inverse(0.1)) / (inverse(0.3) - inverse(0.1)), 3, 1e-10);
}

TEST(ClosureConstants, TheInletResistsInProportionToItsDrag) {
  const auto imbalance = [](double drag) {
    const Model model = stirred_with("inlet_drag", drag);
    Assembler terms;
    terms.evaluate(model.problem, {}, model.state);
    return terms.residual()[0][equation::contrast_continuity];
  };
  EXPECT_NEAR(imbalance(24) / imbalance(8), 3, 1e-10);
}

}  // namespace
}  // namespace twocol::testing
