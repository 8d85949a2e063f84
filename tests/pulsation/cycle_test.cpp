// The parts of the search for a limit cycle, and the bolometric corrections.
#include <gmock/gmock.h>

#include <random>

#include "io/tables/band_file.hpp"
#include "numerics/error.hpp"
#include "pulsation/cycle/amplitude_search.hpp"
#include "pulsation/cycle/deep_heat.hpp"
#include "pulsation/cycle/floquet.hpp"
#include "pulsation/cycle/settling.hpp"
#include "pulsation/cycle/verdict.hpp"
#include "pulsation/linear_modes.hpp"
#include "solver/setup/presets.hpp"
#include "support/relaxed_star.hpp"
#include "support/scratch_folder.hpp"
#include "support/shared_data.hpp"

namespace twocol::testing {
namespace {

/// A Cepheid that has been kicked and followed to its greatest radius, and then for a period.
struct Swinging {
  static Parameters cepheid() {
    Parameters star = star_of(4.6, 2090, 5700, {0.736, 0.008}, 120);
    use_preset(star, "calibrated");
    star.steps_per_period = 110;
    star.tolerance = 1e-9;
    return star;
  }

  explicit Swinging(double speed) {
    set_moving(start.model, modes[0], speed);
    lap.least_share = 0.1;
    map.follow(start, lap);
    lap = {star, modes[0].period(), true};
    end = start;
    map.follow(end, lap);
    lap.is_linearised = false;
  }

  Parameters star = cepheid();
  Model rest = relaxed(star).model();
  std::vector<LinearMode> modes = linear_modes(star, rest, 0, 1);
  Trajectory start{.model = {moving_problem(star, rest), rest.state}, .history = {}};
  Trajectory end;
  OrbitSpace space{start.model, 0};
  Newton newton;
  Effort effort{newton, 10000, {}};
  PeriodMap map{effort, space};
  PeriodMap::Lap lap{star, modes[0].period()};
};

TEST(PeriodMap, ItsDerivativeAgreesWithADifference) {
  Swinging star(1e6);
  const double amplitude = star.map.amplitude();
  const Eigen::VectorXd change = 1e-4 * vector_between(star.rest.state, star.start.model.state);
  const PeriodMap::Echo echo = star.map.derivative(change);

  Trajectory moved = star.start;
  shift_state(moved.model, as_blocks(change), 1);
  star.map.follow(moved, star.lap);
  const Eigen::VectorXd found =
      star.map.in_cut(vector_between(star.end.model.state, moved.model.state));
  EXPECT_LT(star.space.length(found - echo.change), 0.02 * star.space.length(found));
  EXPECT_NEAR(echo.swell / (star.map.amplitude() / amplitude - 1), 1, 0.03);
}

TEST(DeepHeat, IsNotCarriedOffByAFlowThatLastsAMoment) {
  Model rest = relaxed(Swinging::cepheid()).model();
  rest.problem = moving_problem(Swinging::cepheid(), rest);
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

TEST(Floquet, OnAVanishingOrbitTheOvertoneHasItsLinearMultiplier) {
  Swinging star(1e3);
  Orbit orbit;
  find_multipliers(star.map, star.space, vector_between(star.rest.state, star.end.model.state),
                   orbit);
  const auto k = std::ranges::find(orbit.multiplier_mode, 1) - orbit.multiplier_mode.begin();
  ASSERT_LT(k, std::ssize(orbit.multiplier_mode));
  const std::complex<double> linear = std::exp(star.modes[1].sigma * star.modes[0].period());
  EXPECT_NEAR(std::hypot(orbit.multiplier_real[k], orbit.multiplier_imag[k]), std::abs(linear),
              0.003);
  EXPECT_NEAR(orbit.multiplier_real[k], linear.real(), 0.02);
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

TEST(Floquet, ARoughDerivativeSettlesNothingNearTheCircleOrOnTheNegativeAxis) {
  const auto is_settled = [](double real, double imag) {
    return is_clearly_stable({0, 0, {}, {}, {0.99, real}, {0, imag}, {0.03, 0.03}, {0, 1}});
  };
  EXPECT_TRUE(is_settled(0, 0.96));
  EXPECT_FALSE(is_settled(0, 0.98));
  EXPECT_FALSE(is_settled(-0.7, 0));
  EXPECT_FALSE(is_settled(1.02, 0));
}

TEST(Floquet, AnInstabilityCountsOnlyIfAnotherPeriodShowsIt) {
  const auto verdict = [](std::vector<double> values, double mode = 1) {
    std::size_t used = 0;
    const Orbit chosen = confirmed([&] {
      Orbit orbit;
      orbit.multiplier_real = {values.at(used++), 0.8};
      orbit.multiplier_imag = orbit.multiplier_error = {0, 0};
      orbit.multiplier_mode = {mode, 0};
      return orbit;
    });
    EXPECT_EQ(used, values.size());
    return chosen.multiplier_real[0];
  };
  EXPECT_EQ(verdict({0.9}), 0.9);
  EXPECT_EQ(verdict({2.5, 0.9}), 0.9);
  EXPECT_EQ(verdict({-1.2, -1.25}), -1.25);
  EXPECT_EQ(verdict({-1.2, 7, -1.25}), -1.25);
  EXPECT_EQ(verdict({3, -1.2, 7}), -1.2);
  EXPECT_EQ(verdict({-2.5, -2, -3}), -2);
  // One that resembles no mode must repeat, unless it is modest.
  EXPECT_EQ(verdict({-550, 4.3, -170}, -1), 0.8);
  EXPECT_EQ(verdict({4.3, 4.2}, -1), 4.2);
  EXPECT_EQ(verdict({3, -1.2, 7}, -1), -1.2);
}

struct Multiplier {
  std::complex<double> value;
  double mode = -1;
  double error = 0.006;
};

Verdict verdict_on(const std::vector<Multiplier>& multipliers, int points = 150) {
  Orbit orbit;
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
    const double error = draw(0.006, 0.1);
    const double angle = draw(0.1, 3);
    const auto at = [&](double excess) {
      return verdict_on({{std::polar(1 + excess, angle), 1, error}}).stability;
    };
    EXPECT_EQ(at(draw(-error, error)), CycleStability::undecided);
    EXPECT_EQ(at(error + 0.02), CycleStability::unstable);
    EXPECT_EQ(at(-error - 0.02), CycleStability::stable);
  }
}

TEST(Verdict, ASharpMultiplierNeedsEnoughPointsToo) {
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
  EXPECT_EQ(verdict_on({{0.98, 0, 0.03}}).stability, CycleStability::stable);
  EXPECT_EQ(verdict_on({{0.98, 0, spoilt_multiplier_error}}).stability, CycleStability::undecided);
  EXPECT_EQ(verdict_on({{1.12, -1, 0.03}}).stability, CycleStability::undecided);
  EXPECT_EQ(verdict_on({{{1, 1}, -1}}).stability, CycleStability::undecided);

  const Verdict mixed = verdict_on({{{1, 1}, -1}, {-1.1, 1}, {0.98, 0}});
  EXPECT_EQ(mixed.stability, CycleStability::unstable);
  EXPECT_EQ(mixed.multiplier, 1);
}

TEST(AmplitudeSearch, AveragesNoiseAndSetsAWildMeasureAside) {
  std::mt19937 random(11);
  constexpr double noise = 1e-4;  // alone, a measure would miss the root by 1 %
  std::normal_distribution scatter(0.0, noise);
  constexpr int trials = 200;
  double squared_miss = 0;
  double squared_claim = 0;
  for (int trial = 0; trial < trials; ++trial) {
    AmplitudeSearch search(0.004);
    double amplitude = 0.9;
    AmplitudeSearch::Advice advice{};
    for (int lap = 0; lap < 14; ++lap) {
      amplitude *= 1 + advice.step;
      const double wild = lap == 5 ? -0.003 : 0;
      const double growth = 0.004 * (1 - std::pow(amplitude, 2.5)) + scatter(random) + wild;
      advice = search.advise(amplitude, growth, noise);
    }
    squared_miss += std::pow(amplitude - 1, 2) / trials;
    squared_claim += std::pow(advice.distance, 2) / trials;
  }
  EXPECT_LT(std::sqrt(squared_miss), 0.007);
  EXPECT_LT(squared_miss, squared_claim);
}

TEST(AmplitudeSearch, FindsTheRootOfNoisyGrowthFromEitherSide) {
  std::mt19937 random(7);
  const auto draw = [&](double low, double high) {
    return std::uniform_real_distribution(low, high)(random);
  };
  for (int trial = 0; trial < 200; ++trial) {
    const double root = draw(0.3, 2.5);
    const double power = draw(2, 5);
    const double linear = draw(0.002, 0.05);
    const double noise = 1e-3 * linear;
    AmplitudeSearch search(linear);
    double amplitude = 1;
    for (int lap = 0; lap < 16; ++lap) {
      const double growth = linear * (1 - std::pow(amplitude / root, power)) + draw(-noise, noise);
      amplitude *= 1 + search.advise(amplitude, growth, noise).step;
    }
    EXPECT_NEAR(amplitude / root, 1, 0.003) << trial;
  }
}

TEST(AmplitudeSearch, DoesNotSwingAboutARootThatIsSteeperThanItsSlope) {
  AmplitudeSearch search(0.01);
  double amplitude = 0.7;
  for (int lap = 0; lap < 14; ++lap) {
    const double ragged = 0.001 * std::tanh((1 - amplitude) / 0.004);
    amplitude *= 1 + search.advise(amplitude, 0.01 * (1 - amplitude) + ragged, 1e-6).step;
  }
  EXPECT_NEAR(amplitude, 1, 0.002);
}

/// The lap that ends a search whose light nears its cycle geometrically, or 0 if none of 30 does.
int last_lap(double mismatch, double light_shortfall, double decay) {
  const Finding finding{.mismatch = mismatch, .inner_mismatch = mismatch, .advice = {0, 0.003}};
  Settling settling;
  for (int lap = 1; lap <= 30; ++lap) {
    const double light = 0.4 * (1 - light_shortfall * std::pow(decay, lap));
    if (settling.has_converged(finding, light, lap)) return lap;
  }
  return 0;
}

TEST(Settling, WaitsForTheLightThoughTheInteriorRepeats) {
  EXPECT_EQ(last_lap(0.001, 0, 0), 2);
  const int lap = last_lap(0.001, 0.1, 0.6);
  ASSERT_GT(lap, 0);
  EXPECT_LT(0.1 * std::pow(0.6, lap), 0.01);
  EXPECT_EQ(last_lap(0.001, 0.01, -1), 0);  // it alternates by 2 %
}

TEST(Settling, AcceptsARestlessAtmosphereOnlyAfterSomeLaps) {
  EXPECT_GE(last_lap(0.02, 0, 0), 6);
  EXPECT_EQ(last_lap(0.04, 0, 0), 0);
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
