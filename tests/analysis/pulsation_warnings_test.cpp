// Warnings that only rare or slow stars raise, on either side of their thresholds.
#include <gmock/gmock.h>

#include <map>

#include "analysis/answer.hpp"
#include "solver/setup/star.hpp"
#include "support/relaxed_star.hpp"

namespace twocol::testing {
namespace {

using ::testing::HasSubstr;

using Values = std::map<std::string, std::vector<double>>;

/// Of a Cepheid on 60 points, labelled with `star`, that has these results.
std::string warning(std::string_view name, const Values& values, const Parameters& star = {}) {
  static const Envelope cepheid = relaxed(star_of(4.6, 2090, 5700, {0.7, 0.02}, 60));
  EnvelopeState state = cepheid.state();
  state.parameters = star;
  Results results;
  for (const auto& [key, numbers] : values)
    results.push_back({key, "1", "", Location::scalar, numbers});
  const Outcome outcome;
  return std::ranges::find(pulsation_checks(), name, &Check::name)
      ->text({{Envelope(state)}, outcome, results});
}

TEST(PulsationWarnings, AModeThatHardlyOscillatesIsNamed) {
  EXPECT_EQ(warning("nonadiabatic_mode", {{"mode_growth", {0.1, -6, 6}}}), "");
  EXPECT_THAT(warning("nonadiabatic_mode", {{"mode_growth", {0.1, -7, 6}}}),
              HasSubstr("mode 1 has a growth of -7"));
}

TEST(PulsationWarnings, AnInstabilityWithinItsMarginIsNotStatedAsAFact) {
  const auto with = [](const char* name, double stability) {
    return warning(name, {{"orbit_period", {1}},
                          {"orbit_stability", {stability}},
                          {"orbit_deciding_multiplier", {1}},
                          {"orbit_is_stable", {0}},
                          {"orbit_doubles", {0}},
                          {"orbit_rival_mode", {1}},
                          {"kicked_mode", {0}},
                          {"multiplier_real", {0.9, 0}},
                          {"multiplier_imag", {0, 1.002}},
                          {"multiplier_mode", {0, 1}},
                          {"multiplier_margin", {0.03, 0.02}}});
  };
  EXPECT_THAT(with("undecided_cycle", 0), HasSubstr("mode 1 has a modulus of 1.0020 +- 0.0200;"));
  EXPECT_THAT(with("unstable_cycle", 0), HasSubstr("may be unstable: mode 1 would grow"));
  EXPECT_EQ(with("undecided_cycle", -1), "");
  EXPECT_THAT(with("unstable_cycle", -1), HasSubstr("is unstable: mode 1 would grow"));
}

TEST(PulsationWarnings, FewStepsMatterToAFullAmplitude) {
  const auto with = [](int steps, double kms) {
    return warning("few_steps", {{"cycle_velocity_amplitude", {kms * 1e5}}},
                   {.steps_per_period = steps});
  };
  EXPECT_THAT(with(100, 40), HasSubstr("with 100 steps a period the amplitude can be 7 % off"));
  EXPECT_NE(with(149, 40), "");
  EXPECT_EQ(with(150, 40), "");
  EXPECT_EQ(with(100, 1), "");
}

TEST(PulsationWarnings, ACycleThatWasNotSolvedCloselySaysSo) {
  const auto with = [](double mismatch, double error) {
    return warning(
        "irregular_cycle",
        {{"orbit_period", {1}}, {"orbit_mismatch", {mismatch}}, {"orbit_error", {error}}});
  };
  EXPECT_THAT(with(0.003, 0.015), HasSubstr("by about 1.5 %"));
  EXPECT_THAT(with(0.031, 0), HasSubstr("by about 3.1 %"));
  EXPECT_EQ(with(0.019, 0.009), "");
}

TEST(PulsationWarnings, TheLightIsDoubtedByTheKindOfStar) {
  const auto doubts = [](double mass, double days, double mode, double range, double repeats = 1) {
    const Values run{{"limit_cycle", {repeats}},
                     {"kicked_mode", {mode}},
                     {"cycle_period", {days * 86400}},
                     {"linear_period", {days * 86400}},
                     {"band_I_amplitude", {range}}};
    std::string names;
    for (const char* name : {"type_ii_light", "overtone_light", "long_period_light"}) {
      if (!warning(name, run, {.mass = mass * constants::solar_mass}).empty()) names += name;
    }
    return names;
  };
  EXPECT_EQ(doubts(0.6, 10.6, 0, 1.36), "type_ii_light");
  EXPECT_EQ(doubts(0.5, 2.1, 0, 0.7), "");
  EXPECT_EQ(doubts(3.6, 2.0, 1, 0.33), "overtone_light");
  EXPECT_EQ(doubts(3.6, 2.0, 1, 0.22), "");
  EXPECT_EQ(doubts(0.65, 0.34, 1, 0.33), "");
  EXPECT_EQ(doubts(0.65, 0.34, 1, 0.4), "overtone_light");
  EXPECT_EQ(doubts(4.4, 5.6, 0, 0.45), "");
  EXPECT_EQ(doubts(5, 8.1, 0, 0.39), "long_period_light");
  EXPECT_EQ(doubts(5, 8.1, 0, 0.01, 0), "");
}

TEST(PulsationWarnings, WithSmallEddiesOnlyTheLongestCepheidsAreDoubted) {
  const auto at = [](double days) {
    const Values run{{"limit_cycle", {1}},
                     {"kicked_mode", {0}},
                     {"cycle_period", {days * 86400}},
                     {"linear_period", {days * 86400}}};
    return warning("long_period_light", run,
                   {.mass = 7 * constants::solar_mass, .small_eddy_length = 2});
  };
  EXPECT_EQ(at(20), "");
  EXPECT_THAT(at(40), HasSubstr("longer than 32 d"));
}

TEST(PulsationWarnings, TheAdviceOnARigidBaseNamesWhatHoldsIt) {
  const auto advice = [](double radius, double temperature, double core, bool chooses = false) {
    const Parameters star{.base_temperature = 4e7, .open_base = true, .choose_base = chooses};
    const double surface = Star(star).radius;
    return warning("rigid_base",
                   {{"mode_base_shift", {0.02}},
                    {"radius", {radius * surface}},
                    {"photosphere_radius", {surface}},
                    {"temperature", {temperature}},
                    {"enclosed_mass", {core * star.mass}}},
                   star);
  };
  using ::testing::EndsWith;
  EXPECT_THAT(advice(0.1, 1e6, 0.5), EndsWith("(--base-fraction) from 0.1"));
  EXPECT_THAT(advice(0.1, 1e6, 0.5, true), EndsWith("(--base-fraction) from 0.1"));
  EXPECT_THAT(advice(0.1, 3e7, 0.5), HasSubstr("from 0.1, and raise base_temperature"));
  EXPECT_THAT(advice(0.3, 3.8e7, 0.5), HasSubstr("; raise base_temperature"));
  EXPECT_THAT(advice(0.2, 2.2e7, 0.5, true), EndsWith("convective core"));
  EXPECT_THAT(advice(0.1, 1e6, 0.14), HasSubstr("only 14 % of the mass"));
  EXPECT_THAT(advice(0.3, 1e6, 0.5), HasSubstr("no envelope was found"));
}

TEST(PulsationWarnings, WeakAndLongCyclesAskForMorePoints) {
  const auto with = [](double days, double range) {
    return warning("coarse_cycle",
                   {{"orbit_period", {days * 86400}}, {"cycle_light_amplitude", {range}}});
  };
  EXPECT_EQ(with(29, 0.21), "");
  EXPECT_THAT(with(29, 0.19), HasSubstr("so weak a cycle can be 13 % off on 60 points"));
  EXPECT_THAT(with(31, 0.21), HasSubstr("so long a cycle"));
  EXPECT_THAT(with(29, 0.95), HasSubstr("so strong a cycle"));
}

}  // namespace
}  // namespace twocol::testing
