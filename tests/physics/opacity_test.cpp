// Splines, interpolation in composition and blending, on made-up and on published tables.
#include <gmock/gmock.h>

#include <cfenv>
#include <cmath>
#include <cstdio>
#include <functional>
#include <limits>
#include <random>
#include <thread>
#include <vector>

#include "io/tables/opacity_files.hpp"
#include "numerics/bicubic.hpp"
#include "numerics/error.hpp"
#include "physics/formula_opacity.hpp"
#include "physics/tabulated_opacity.hpp"
#include "support/opacity_samples.hpp"

namespace twocol::testing {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

constexpr Composition solar{0.7, 0.02};

/// Tables of log kappa = law(composition, log T, log R), every 0.05 in log T.
OpacityTableSet made_up(const char* name, double first, double last,
                        const std::function<double(Composition, double, double)>& law) {
  OpacityTableSet set{name, {}};
  for (const double x : {0.5, 0.7, 0.8, 0.9}) {
    for (const double z : {0.0, 0.001, 0.004, 0.01, 0.02, 0.03}) {
      OpacityTable& table = set.tables.emplace_back();
      table.composition = {x, z};
      for (int j = 0; j < 19; ++j) table.log_r.push_back(-8 + 0.5 * j);
      for (int i = 0; first + 0.05 * i < last + 1e-9; ++i) {
        table.log_temperature.push_back(first + 0.05 * i);
        for (const double log_r : table.log_r) {
          table.log_opacity.push_back(law({x, z}, table.log_temperature.back(), log_r));
        }
      }
    }
  }
  return set;
}

OpacityTableSet level(const char* name, double first, double last, double value) {
  return made_up(name, first, last, [value](Composition, double, double) { return value; });
}

/// Cells within and well beyond the tables; every other one has a composition of its own.
std::vector<Conditions> scattered_cells() {
  std::mt19937 generator(7);
  const auto between = [&](double a, double b) {
    return std::uniform_real_distribution(a, b)(generator);
  };
  std::vector<Conditions> cells;
  for (int i = 0; i < 4000; ++i) {
    const double log_temperature = between(2.3, 9.2);
    const double log_r = between(-11, 4);
    cells.push_back(cell_at(log_temperature, log_r,
                            i % 2 == 0 ? solar : Composition{between(0, 0.95), between(0, 0.05)}));
  }
  return cells;
}

void expect_exact_derivatives(const Opacity& opacity) {
  constexpr double h = 1e-6;
  for (const Conditions& cell : scattered_cells()) {
    const auto ln_kappa = [&](double density_step, double temperature_step) {
      return std::log(
          opacity
              .at(conditions(cell.density * std::exp(density_step),
                             cell.temperature * std::exp(temperature_step), cell.composition))
              .rosseland.value);
    };
    const Response kappa = opacity.at(cell).rosseland;
    ASSERT_NEAR(kappa.d_ln_density / kappa.value, (ln_kappa(h, 0) - ln_kappa(-h, 0)) / (2 * h),
                1e-6);
    ASSERT_NEAR(kappa.d_ln_temperature / kappa.value, (ln_kappa(0, h) - ln_kappa(0, -h)) / (2 * h),
                1e-5);
  }
}

void expect_no_floating_point_exception(
    const std::function<std::shared_ptr<const Opacity>(Composition)>& make) {
  for (const Composition composition : {solar, {0, 0}, {1, 0}, {0, 0.02}, {0.9, 0.1}}) {
    std::feclearexcept(FE_ALL_EXCEPT);
    const auto opacity = make(composition);
    for (const double density : {1e-300, 1e-20, 1e-9, 1e5, 1e300}) {
      for (const double temperature : {1e-300, 10.0, 5e3, 1e12, 1e300}) {
        for (const Composition local : {composition, {0.3, 0.5}, {-0.1, -0.1}}) {
          const Conditions cell = conditions(density, temperature, local);
          const Response kappa = opacity->at(cell).rosseland;
          EXPECT_GT(kappa.value, 0);
          EXPECT_TRUE(std::isfinite(kappa.value + kappa.d_ln_density + kappa.d_ln_temperature));
          EXPECT_TRUE(temperature == 5e3 || !opacity->covers(cell));
        }
      }
    }
    EXPECT_EQ(std::fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW), 0);
  }
}

TEST(Bicubic, ConvergesAtFourthOrderOnUnevenKnots) {
  const auto worst_error = [](int n) {
    std::vector<double> knots;
    for (int i = 0; i <= n; ++i) knots.push_back(M_PI * i * (i + n) / (2.0 * n * n));
    const Eigen::VectorXd sine = Eigen::Map<Eigen::ArrayXd>(knots.data(), n + 1).sin();
    const BicubicAxis axis(knots, 1);
    const BicubicSpline spline(axis, axis, sine * sine.transpose());
    double worst = 0;
    for (int i = 0; i < 1000; ++i) {
      const double x = M_PI * i / 1000;
      worst = std::max(worst, std::abs(spline.at(axis.locate(x), axis.locate(1.3)).value -
                                       std::sin(x) * std::sin(1.3)));
    }
    return worst;
  };
  EXPECT_GT(worst_error(10) / worst_error(40), std::pow(4, 3.6));
}

TEST(Bicubic, CurvatureIsContinuousAtKnotsAndEdges) {
  const std::vector knots{0.0, 0.3, 1.0, 1.2};
  const BicubicAxis axis(knots, 0.5);
  const BicubicSpline spline(axis, axis,
                             Eigen::Vector4d(1, -2, 4, 3) * Eigen::RowVector4d(2, 0, 1, 5));
  const auto slope = [&](double x) { return spline.at(axis.locate(x), axis.locate(0.1)).d_x; };
  constexpr double h = 1e-7;
  for (const double x : knots)
    EXPECT_NEAR((slope(x + h) - slope(x)) / h, (slope(x) - slope(x - h)) / h, 1e-3);
}

TEST(TabulatedOpacity, RecoversKramersLawBetweenTables) {
  const auto kramers = [](Composition c, double log_t, double log_r) {
    return std::log10((1 + c.x) * (c.z + 0.001)) + log_r - 0.5 * log_t + 6;
  };
  const OpacityTables tables{made_up("cool", 3, 4.5, kramers), made_up("hot", 3.75, 7, kramers)};
  const auto opacity = tabulated_opacity(tables, {0.74, 0.014});
  for (const Composition c : {Composition{0.74, 0.014}, {0.55, 0.007}, {0.88, 0.026}}) {
    for (const double log_t : {3.33, 3.97, 6.02}) {
      const Conditions cell = cell_at(log_t, -3.3, c);
      const Response kappa = opacity->at(cell).rosseland;
      EXPECT_NEAR(std::log10(kappa.value), kramers(c, log_t, -3.3), 2e-3);
      EXPECT_NEAR(kappa.d_ln_density / kappa.value, 1, 1e-9);
      EXPECT_NEAR(kappa.d_ln_temperature / kappa.value, -3.5, 1e-9);
      EXPECT_TRUE(opacity->covers(cell));
    }
  }
  EXPECT_FALSE(opacity->covers(cell_at(5, -8.1, solar)));
  EXPECT_FALSE(opacity->covers(cell_at(7.1, -3, solar)));
  EXPECT_FALSE(opacity->covers(cell_at(5, -3, {0.4, 0.02})));
  EXPECT_FALSE(opacity->covers(conditions(std::numeric_limits<double>::quiet_NaN(), 1e4, solar)));
}

TEST(TabulatedOpacity, BlendsWithinTheOverlap) {
  const auto usual = tabulated_opacity({level("cool", 3, 4.5, 1), level("hot", 3.75, 7, 2)}, solar);
  EXPECT_NEAR(log_kappa(*usual, 3.9, -3, solar), 1, 1e-9);
  EXPECT_NEAR(log_kappa(*usual, 4.0, -3, solar), 1.5, 1e-9);
  EXPECT_NEAR(log_kappa(*usual, 4.1, -3, solar), 2, 1e-9);
  const auto late = tabulated_opacity({level("cool", 3, 4.5, 1), level("hot", 4.2, 7, 2)}, solar);
  EXPECT_NEAR(log_kappa(*late, 4.3, -3, solar), 1.5, 1e-9);
  EXPECT_THAT(
      [] {
        tabulated_opacity({level("cool", 3, 4, 1), level("hot", 4.2, 7, 2)}, solar);
      },
      ThrowsMessage<InputError>(HasSubstr("must overlap")));
}

TEST(TabulatedOpacity, FormulaStandsInForAnAbsentSet) {
  const auto formula = formula_opacity(solar);
  const auto hot = tabulated_opacity({{}, level("OPAL", 3.75, 7, 2)}, solar);
  EXPECT_NEAR(log_kappa(*hot, 3.6, -3, solar), log_kappa(*formula, 3.6, -3, solar), 1e-9);
  EXPECT_NEAR(log_kappa(*hot, 3.9, -3, solar), 2, 1e-9);
  EXPECT_THAT(hot->description(), AllOf(HasSubstr("built-in formula"), HasSubstr("OPAL")));
  const auto cool = tabulated_opacity({level("Ferguson", 3, 4.5, 1), {}}, solar);
  EXPECT_NEAR(log_kappa(*cool, 4.3, -3, solar), 1, 1e-9);
  EXPECT_NEAR(log_kappa(*cool, 5.3, -3, solar), log_kappa(*formula, 5.3, -3, solar), 1e-9);
  EXPECT_THAT(cool->description(), AllOf(HasSubstr("built-in formula"), HasSubstr("Ferguson")));
}

TEST(TabulatedOpacity, RefusesCompositionsThatItCannotServe) {
  const OpacityTables tables{{}, level("hot tables", 3.75, 7, 2)};
  EXPECT_THAT(
      [&] {
        tabulated_opacity(tables, {0.4, 0.02});
      },
      ThrowsMessage<InputError>(
          AllOf(HasSubstr("X = 0.4"), HasSubstr("hot tables"), HasSubstr("X from 0.5 to 0.9"))));
  EXPECT_THROW(tabulated_opacity(tables, {0.7, 0.031}), InputError);
  EXPECT_THROW(tabulated_opacity(tables, {std::nan(""), 0.02}), InputError);
  EXPECT_THROW(tabulated_opacity({}, solar), InputError);
  EXPECT_THROW(formula_opacity({0.9, 0.2}), InputError);
}

TEST(PublishedOpacity, IsExactlyDifferentiatedAndAlwaysFinite) {
  SKIP_WITHOUT_SHARED_DATA();
  expect_exact_derivatives(*tabulated_opacity(gn93_tables(), solar));
  expect_no_floating_point_exception([](Composition c) {
    return tabulated_opacity({{}, gn93_tables().hot}, c);
  });
}

TEST(PublishedOpacity, DoesNotDependOnTheUsualComposition) {
  SKIP_WITHOUT_SHARED_DATA();
  const Composition other{0.736, 0.008};
  const auto made_for_it = tabulated_opacity(gn93_tables(), other);
  const auto made_for_solar = tabulated_opacity(gn93_tables(), solar);
  for (Conditions cell : scattered_cells()) {
    cell.composition = other;
    ASSERT_NEAR(made_for_it->at(cell).rosseland.value / made_for_solar->at(cell).rosseland.value, 1,
                1e-11);
  }
}

TEST(PublishedOpacity, PredictsTablesThatAreWithheld) {
  SKIP_WITHOUT_SHARED_DATA();
  for (const Composition withheld : {Composition{0.7, 0.01}, {0.8, 0.002}, {0.7, 0.0003}}) {
    OpacityTables rest = gn93_tables();
    for (OpacityTableSet* set : {&rest.cool, &rest.hot}) {
      std::erase_if(set->tables, [&](const OpacityTable& table) {
        const Composition c = table.composition;
        // The cool tables without metals stop at X = 0.7, so none of them can be spared.
        return c.z == withheld.z || (c.x == withheld.x && c.z > 0);
      });
    }
    const auto truth = tabulated_opacity(gn93_tables(), withheld);
    const auto guess = tabulated_opacity(rest, withheld);
    std::vector<Conditions> cells;
    for (int i = 0; i < 70; ++i) {
      for (int log_r = -6; log_r < 0; ++log_r)
        cells.push_back(cell_at(3.5 + 0.05 * i, log_r, withheld));
    }
    const double rms = rms_difference(*guess, *truth, cells);
    std::printf("X = %g, Z = %g withheld: %.4f dex rms\n", withheld.x, withheld.z, rms);
    EXPECT_LT(rms, 0.005);
  }
}

TEST(PublishedOpacity, KnowsItsRaggedEdges) {
  SKIP_WITHOUT_SHARED_DATA();
  const auto opacity = tabulated_opacity(gn93_tables(), solar);
  EXPECT_TRUE(opacity->covers(cell_at(7.05, 0.9, solar)));
  EXPECT_FALSE(opacity->covers(cell_at(7.25, 0.9, solar)));
  EXPECT_TRUE(opacity->covers(cell_at(3.96, -3, {0, 0.02})));
  EXPECT_FALSE(opacity->covers(cell_at(3.96, -7.9, {0, 0.02})));  // 9.999 in the file
  EXPECT_TRUE(opacity->covers(cell_at(6, -3, {0.974, 0.025})));   // next to Y = 0
  EXPECT_TRUE(opacity->covers(cell_at(6, -3, {0.2, 0.01})));
  EXPECT_FALSE(opacity->covers(cell_at(3.7, -3, {0.2, 0.01})));  // no such cool table
}

TEST(FormulaOpacity, IsExactlyDifferentiatedAndAlwaysFinite) {
  expect_exact_derivatives(*formula_opacity(solar));
  expect_no_floating_point_exception(formula_opacity);
}

TEST(FormulaOpacity, ThreadsMayShareIt) {
  const std::vector<Conditions> cells = scattered_cells();
  const auto shared = formula_opacity(solar);
  std::vector<std::vector<OpacityState>> states(4, std::vector<OpacityState>(cells.size()));
  {
    std::vector<std::jthread> threads;
    threads.reserve(states.size());
    for (auto& own : states) threads.emplace_back([&] { shared->evaluate(cells, own); });
  }
  const auto alone = formula_opacity(solar);
  for (std::size_t i = 0; i < cells.size(); ++i) {
    for (const auto& own : states)
      ASSERT_EQ(own[i].rosseland.value, alone->at(cells[i]).rosseland.value);
  }
}

}  // namespace
}  // namespace twocol::testing
