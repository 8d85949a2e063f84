// Warnings that only rare or slow stars raise, on either side of their thresholds.
#include <gmock/gmock.h>

#include <map>

#include "analysis/answer.hpp"
#include "support/relaxed_star.hpp"

namespace twocol::testing {
namespace {

using ::testing::HasSubstr;

std::string warning(std::string_view name,
                    const std::map<std::string, std::vector<double>>& values) {
  const Parameters star = star_of(4.6, 2090, 5700, {0.7, 0.02}, 60);
  static const CoupledEnvelope coupled{relaxed(star)};
  Results results;
  for (const auto& [key, numbers] : values)
    results.push_back({key, "1", "", Location::scalar, numbers});
  const Outcome outcome;
  return std::ranges::find(pulsation_checks(), name, &Check::name)
      ->text({coupled, outcome, results});
}

TEST(PulsationWarnings, AModeThatHardlyOscillatesIsNamed) {
  EXPECT_EQ(warning("nonadiabatic_mode", {{"mode_growth", {0.1, -6, 6}}}), "");
  EXPECT_THAT(warning("nonadiabatic_mode", {{"mode_growth", {0.1, -7, 6}}}),
              HasSubstr("mode 1 has a growth of -7"));
}

TEST(PulsationWarnings, AnInstabilityWithinItsErrorSaysSo) {
  const auto with = [](double imag) {
    return warning("unstable_cycle", {{"orbit_period", {1}},
                                      {"orbit_is_stable", {0}},
                                      {"orbit_doubles", {0}},
                                      {"orbit_rival_mode", {1}},
                                      {"multiplier_real", {0, 0.9}},
                                      {"multiplier_imag", {imag, 0}},
                                      {"multiplier_error", {0.006, 0.006}}});
  };
  EXPECT_THAT(with(1.002), HasSubstr("less than the multiplier's error: mode 1 would grow"));
  EXPECT_THAT(with(1.02), HasSubstr("is unstable: mode 1 would grow"));
}

TEST(PulsationWarnings, WeakAndLongCyclesAskForMorePoints) {
  const auto with = [](double days, double range) {
    return warning("coarse_cycle",
                   {{"orbit_period", {days * 86400}}, {"cycle_light_amplitude", {range}}});
  };
  EXPECT_EQ(with(29, 0.21), "");
  EXPECT_THAT(with(29, 0.19), HasSubstr("so weak a cycle can be 13 % off on 60 points"));
  EXPECT_THAT(with(31, 0.21), HasSubstr("so long a cycle"));
}

TEST(PulsationWarnings, ACycleIsIrregularFromTwoPerCent) {
  const auto with = [](double mismatch) {
    return warning("irregular_cycle", {{"orbit_period", {1}}, {"orbit_mismatch", {mismatch}}});
  };
  EXPECT_EQ(with(0.019), "");
  EXPECT_THAT(with(0.031), HasSubstr("differ by 3.1 %"));
}

}  // namespace
}  // namespace twocol::testing
