// The parts of the search for a limit cycle, and the bolometric corrections.
#include <gmock/gmock.h>

#include <random>

#include "io/tables/band_file.hpp"
#include "numerics/error.hpp"
#include "numerics/flat.hpp"
#include "pulsation/cycle/deep_heat.hpp"
#include "pulsation/cycle/grid_transfer.hpp"
#include "pulsation/cycle/verdict.hpp"
#include "pulsation/light_curve.hpp"
#include "solver/setup/presets.hpp"
#include "support/relaxed_star.hpp"
#include "support/scratch_folder.hpp"
#include "support/shared_data.hpp"

namespace twocol::testing {
namespace {

Parameters small_cepheid(int points) {
  Parameters star = star_of(4.6, 2090, 5700, {0.736, 0.008}, points);
  use_preset(star, "calibrated");
  return star;
}

TEST(GridTransfer, KeepsWhatIsSmoothAndAveragesRipplesAway) {
  const State coarse = relaxed(small_cepheid(120)).model().state;
  const State fine = relaxed(small_cepheid(360)).model().state;
  const auto wave = [](const State& state, double ripple) {
    BlockVector change(state.size());
    for (std::size_t i = 0; i < state.size(); ++i) {
      const double share = state[i][unknown::mass_above] / state[0][unknown::mass_above];
      change[i][unknown::velocity] = std::sin(6 * share) + (i % 2 == 0 ? ripple : -ripple);
    }
    return change;
  };
  const auto miss = [](const BlockVector& a, const BlockVector& b) {
    return (flat(a) - flat(b)).norm() / flat(b).norm();
  };
  EXPECT_LT(miss(GridTransfer(coarse, fine)(wave(coarse, 0)), wave(fine, 0)), 2e-3);
  EXPECT_LT(miss(GridTransfer(fine, coarse)(wave(fine, 0.1)), wave(coarse, 0)), 0.06);
  EXPECT_EQ(miss(GridTransfer(fine, fine)(wave(fine, 0.1)), wave(fine, 0.1)), 0);
}

TEST(Tones, AreThoseThatWerePutIn) {
  constexpr double first = 1e5;
  constexpr double second = 7.4e4;
  Pulsation run;
  run.linear_period = 1.01 * first;
  run.second_period = 0.99 * second;
  for (int j = 0; j <= 4000; ++j) {
    const double time = first * j / 200;
    const double angle = 2 * constants::pi * time;
    run.time.push_back(time);
    run.velocity.push_back(20 * std::sin(angle / first) + 6 * std::sin(2 * angle / first) +
                           std::exp(-0.01 * (time - 10 * first) / second) *
                               std::cos(angle / second));
  }
  const Tone strong = tone_near(run, run.linear_period).value_or(Tone{});
  const Tone weak = tone_near(run, run.second_period).value_or(Tone{});
  EXPECT_NEAR(strong.period / first, 1, 1e-5);
  EXPECT_NEAR(strong.range, 40, 0.01);
  EXPECT_NEAR(weak.period / second, 1, 2e-4);
  EXPECT_NEAR(weak.range, 2, 0.02);
  EXPECT_NEAR(weak.growth, -0.02, 0.002);
}

TEST(DeepHeat, IsNotCarriedOffByAFlowThatLastsAMoment) {
  Model rest = relaxed(small_cepheid(120)).model();
  rest.problem = moving_problem(small_cepheid(120), rest);
  Model moving = rest;
  for (int i = 1; i < rest.points(); ++i) {
    for (const Column c : {up, down})
      moving.state[i][unknown::velocity + c] += 1e3 * std::sin(i / 5.0);
  }
  const int deep = lagrangian_faces(rest.state, 1e5);
  BlockVector drift(rest.points());
  for (int i = 1; i <= deep; ++i) {
    for (const Column c : {up, down}) {
      drift[i][unknown::temperature + c] = 1e-8;
      drift[i][unknown::radiation + c] = 4e-8;
    }
  }
  const auto settled = [&](const Model& model) {
    Newton newton;
    return as_blocks(settled_heat(newton, model, flat(drift), 5e5, 1000));
  };
  const BlockVector expected = settled(rest);
  const BlockVector found = settled(moving);
  const double outflow = expected[deep][unknown::luminosity];
  ASSERT_GT(outflow, 0);
  for (int i = 1; i <= deep; ++i) {
    EXPECT_NEAR(found[i][unknown::luminosity], expected[i][unknown::luminosity], 1e-3 * outflow)
        << i;
  }
}

TEST(Floquet, OnlyAMultiplierClearlyOutsideTheCircleGrows) {
  const auto grows = [](double real, double imag, double error) {
    return growing_multiplier({0, 0, {}, {}, {real}, {imag}, {error}, {-1}}) == 0;
  };
  EXPECT_TRUE(grows(-1.02, 0, 0.01));
  EXPECT_TRUE(grows(0.1, 1.01, 0));
  EXPECT_TRUE(grows(0.1, 0.998, 0.006));
  EXPECT_FALSE(grows(0.1, 1.01, 0.02));
  EXPECT_FALSE(grows(1.002, 0, 0));
}

struct Given {
  std::complex<double> value;
  double mode = -1;
  double error = 0.006;
};

Verdict verdict_on(const std::vector<Given>& multipliers, int points = 0) {
  Orbit orbit;
  orbit.is_exact = points == 0;  // else it comes from release 0.2.0
  orbit.cut.resize(points);
  for (const auto& [value, mode, error] : multipliers) {
    orbit.multiplier_real.push_back(value.real());
    orbit.multiplier_imag.push_back(value.imag());
    orbit.multiplier_error.push_back(error);
    orbit.multiplier_mode.push_back(mode);
  }
  return judge_stability(orbit);
}

TEST(Verdict, IsUndecidedWhileTheErrorOfAModesMultiplierSpansTheCircle) {
  std::mt19937 random(3);
  const auto draw = [&](double low, double high) {
    return std::uniform_real_distribution(low, high)(random);
  };
  for (int trial = 0; trial < 200; ++trial) {
    const double error = draw(1e-4, 0.1);
    const double angle = draw(0.1, 3);
    const auto at = [&](double excess) {
      return verdict_on({{std::polar(1 + excess, angle), 1, error}}).stability;
    };
    EXPECT_EQ(at(draw(-error, error)), CycleStability::undecided);
    EXPECT_EQ(at(1.01 * error), CycleStability::unstable);
    EXPECT_EQ(at(-1.01 * error), CycleStability::stable);
  }
}

TEST(Verdict, AMultiplierOfRelease02NeedsEnoughPointsToo) {
  const auto on = [](int points, std::complex<double> value) {
    return verdict_on({{value, 1}}, points).stability;
  };
  EXPECT_EQ(on(100, {0, 1.02}), CycleStability::undecided);
  EXPECT_EQ(on(300, {0, 1.02}), CycleStability::unstable);
  // A Cepheid of 16 d has these two.
  EXPECT_EQ(on(100, -0.975), CycleStability::undecided);
  EXPECT_EQ(on(200, -1.033), CycleStability::unstable);
}

TEST(Verdict, OnlyAModeCanMakeACycleUnstable) {
  EXPECT_EQ(verdict_on({{0.98, 0, 0.003}}).stability, CycleStability::stable);
  EXPECT_EQ(verdict_on({{0.98, 0, 0.15}}).stability, CycleStability::undecided);
  EXPECT_EQ(verdict_on({{1.12, -1, 0.03}}).stability, CycleStability::undecided);
  EXPECT_EQ(verdict_on({{{1, 1}, -1}}).stability, CycleStability::undecided);

  const Verdict mixed = verdict_on({{{1, 1}, -1}, {-1.1, 1}, {0.98, 0}});
  EXPECT_EQ(mixed.stability, CycleStability::unstable);
  EXPECT_EQ(mixed.multiplier, 1);
}

TEST(Bands, TheBuiltInOnesFollowLejeunesTableThroughTheStrip) {
  SKIP_WITHOUT_SHARED_DATA();
  const auto table = read_band_table(shared_path("data/calibration/bc_lejeune98.tsv"));
  ASSERT_THAT(table->names(), ::testing::ElementsAre("U", "B", "V", "R", "I"));
  EXPECT_EQ(table->corrections({5500, 2, -0.3})[2], -0.157);
  for (int k = 0; k < 200; ++k) {
    const double log_g = 0.7 + 0.015 * k;
    const Photosphere where{5400 + 450 * log_g + 700 * std::sin(k), log_g,
                            -1 + 1.2 * std::cos(3 * k)};
    ASSERT_TRUE(table->covers(where) && built_in_bands().covers(where)) << k;
    EXPECT_NEAR(built_in_bands().corrections(where)[0], table->corrections(where)[2], 0.02) << k;
    EXPECT_NEAR(built_in_bands().corrections(where)[1], table->corrections(where)[4], 0.02) << k;
  }
  EXPECT_FALSE(built_in_bands().covers({3500, 1, 0}));
}

TEST(Bands, ATableIsInterpolatedAndItsFaultsAreNamed) {
  const ScratchFolder folder;
  const std::string heading = "#Teff logg M_div_H Gaia/G\n";
  const std::string rows = "5000 1 0 0.1\n6000 1 0 0.3\n5000 2 0 0.5\n7000 2 0 0.9\n";
  const auto table = read_band_table(folder.write("bands", heading + rows));
  EXPECT_EQ(table->names().at(0), "Gaia_G");
  EXPECT_NEAR(table->corrections({5500, 1.25, -1})[0], 0.3, 1e-12);
  EXPECT_TRUE(table->covers({5500, 1.25, -1}));
  EXPECT_FALSE(table->covers({6500, 1.25, 0}));
  for (const auto& [text, cause] : {std::pair{rows, "names"},
                                    {heading + rows + "6000 1 0 0.2\n", "two rows"},
                                    {heading + "5000 1 0\n", "line 2"},
                                    {heading + "3.7 1 0 0\n", "kelvin"}}) {
    const std::filesystem::path path = folder.write("bands", text);
    EXPECT_THAT([&] { read_band_table(path); },
                ::testing::ThrowsMessage<InputError>(::testing::HasSubstr(cause)));
  }
}

}  // namespace
}  // namespace twocol::testing
