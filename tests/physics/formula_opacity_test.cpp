// The built-in formula against the tables, along the envelopes of pulsating stars.
#include "physics/formula_opacity.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <vector>

#include "io/text/text_file.hpp"
#include "physics/constants.hpp"
#include "physics/saha_gas.hpp"
#include "physics/tabulated_opacity.hpp"
#include "support/opacity_samples.hpp"

namespace twocol::testing {
namespace {

constexpr Composition sun{0.7, 0.02};

struct Star {
  const char* name;
  double mass;        // solar
  double luminosity;  // solar
  double teff;        // K
};

/// dln(T)/dln(P) by Boehm-Vitense's theory with a mixing length of 1.8 pressure scale heights
/// (Kippenhahn and Weigert, Stellar Structure and Evolution, chapter 7).
double mixing_length_gradient(const Conditions& cell, const GasState& gas, double kappa,
                              double gravity, double nabla_radiative) {
  using namespace constants;
  const double t3 = std::pow(cell.temperature, 3);
  const double radiation_pressure = radiation * t3 * cell.temperature / 3;
  const double pressure = gas.pressure.value + radiation_pressure;
  const double d_pressure = gas.pressure.d_ln_temperature + 4 * radiation_pressure;
  const double delta = d_pressure / gas.pressure.d_ln_density;
  const double c_p = (gas.energy.d_ln_temperature +
                      (12 * radiation_pressure + delta * d_pressure) / cell.density) /
                     cell.temperature;
  const double nabla_ad = pressure * delta / (cell.density * cell.temperature * c_p);
  if (nabla_radiative <= nabla_ad) return nabla_radiative;

  const double height = pressure / (cell.density * gravity);
  const double u = 3 * radiation * light_speed * t3 /
                   (c_p * kappa * std::pow(cell.density * 1.8 * height, 2)) *
                   std::sqrt(8 * height / (gravity * delta));
  // Newton's method, from above, for s = sqrt(nabla - nabla of the eddy).
  const double excess = nabla_radiative - nabla_ad;
  double s = std::sqrt(excess);
  for (int i = 0; i < 40; ++i) {
    s -= (9 * s * s * s / (8 * u) + s * s + 2 * u * s - excess) /
         (27 * s * s / (8 * u) + 2 * s + 2 * u);
  }
  return nabla_ad + s * s + 2 * u * s;
}

/// A static grey envelope, radiative or convective, from optical depth 0.001 down to 2e6 K or a
/// tenth of the radius. The cells are evenly spaced in the sum of ln T and ln(P) / 4.
std::vector<Conditions> envelope(const Star& star, Composition composition, const Gas& gas,
                                 const Opacity& opacity, bool convective) {
  using namespace constants;
  const double luminosity = star.luminosity * solar_luminosity;
  const double surface =
      std::sqrt(luminosity / (4 * pi * stefan_boltzmann)) / std::pow(star.teff, 2);
  const double gm = gravitation * star.mass * solar_mass;
  double radius = surface;
  double temperature = star.teff * std::pow(0.5, 0.25);
  double pressure = 0.01;  // of the gas
  double density = 1e-14;
  double depth = 0;
  std::vector<Conditions> cells;
  for (int step = 0; temperature < 2e6 && radius > 0.1 * surface; ++step) {
    GasState state;
    for (int i = 0; i < 3; ++i) {
      state = gas.at(conditions(density, temperature, composition));
      density *= std::pow(pressure / state.pressure.value,
                          1 / (state.pressure.d_ln_density / state.pressure.value));
    }
    const Conditions cell = conditions(density, temperature, composition);
    if (depth > 1e-3 && step % 5 == 0) cells.push_back(cell);

    const double kappa = opacity.at(cell).rosseland.value;
    const double radiation_pressure = radiation * std::pow(temperature, 4) / 3;
    const double eddington = kappa * luminosity / (4 * pi * light_speed * gm);
    double nabla = eddington * (pressure + radiation_pressure) / (4 * radiation_pressure);
    if (convective)
      nabla = mixing_length_gradient(cell, state, kappa, gm / (radius * radius), nabla);
    // Changes for a unit step in the logarithm of the total pressure.
    const double d_ln_gas = 1 + radiation_pressure * (1 - 4 * nabla) / pressure;
    const double h = 0.002 / (nabla + std::abs(d_ln_gas) / 4);
    const double column = h * (pressure + radiation_pressure) * radius * radius / gm;
    depth += kappa * column;
    radius -= column / density;
    temperature *= std::exp(h * nabla);
    pressure *= std::exp(h * d_ln_gas);
  }
  return cells;
}

/// A row of the table in docs/opacity.md.
struct Documented {
  double whole;
  double driving;
  double slope;
};

/// The worst rms errors of any of the envelopes added.
struct Accuracy {
  double whole = 0;    // dex
  double driving = 0;  // dex, from 4500 K to 1e5 K
  double slope = 0;    // of dln(kappa)/dln(T), there too
  double outside = 0;  // share of the cells that the formula does not cover

  void add(const Opacity& formula, const Opacity& tables, std::vector<Conditions> cells) {
    ASSERT_GT(cells.size(), 100);
    whole = std::max(whole, rms_difference(formula, tables, cells));
    const auto beyond = std::count_if(cells.begin(), cells.end(),
                                      [&](const Conditions& c) { return !formula.covers(c); });
    outside = std::max(outside, static_cast<double>(beyond) / static_cast<double>(cells.size()));
    std::erase_if(cells,
                  [](const Conditions& c) { return c.temperature < 4500 || c.temperature > 1e5; });
    driving = std::max(driving, rms_difference(formula, tables, cells));
    double sum = 0;
    for (const Conditions& cell : cells) {
      const Response a = formula.at(cell).rosseland;
      const Response b = tables.at(cell).rosseland;
      sum += std::pow(a.d_ln_temperature / a.value - b.d_ln_temperature / b.value, 2);
    }
    slope = std::max(slope, std::sqrt(sum / static_cast<double>(cells.size())));
  }

  void check(const char* name, Documented row) const {
    std::printf("%-34s whole %.3f  driving %.3f  slope %.2f  outside %.2f\n", name, whole, driving,
                slope, outside);
    EXPECT_LT(whole, row.whole + 0.0005) << name;
    EXPECT_LT(driving, row.driving + 0.0005) << name;
    EXPECT_LT(slope, row.slope + 0.005) << name;
    EXPECT_EQ(outside, 0) << name;
  }
};

TEST(FormulaOpacity, FollowsTheTablesAlongEveryEnvelope) {
  SKIP_WITHOUT_SHARED_DATA();
  constexpr std::array<Star, 9> stars{{{"Cepheid 3.5 Msun 6500 K", 3.5, 400, 6500},
                                       {"Cepheid 4.75 Msun 5400 K", 4.75, 1000, 5400},
                                       {"Cepheid 7 Msun 4600 K", 7, 4500, 4600},
                                       {"Cepheid 11 Msun 5500 K", 11, 25000, 5500},
                                       {"Cepheid 11 Msun 4000 K", 11, 25000, 4000},
                                       {"RR Lyrae 7300 K", 0.65, 45, 7300},
                                       {"RR Lyrae 6100 K", 0.65, 60, 6100},
                                       {"type II Cepheid", 0.6, 500, 5500},
                                       {"delta Scuti", 1.8, 15, 7400}}};
  constexpr Documented cepheid{0.036, 0.031, 0.43};
  constexpr Documented coolest{0.045, 0.033, 0.48};
  constexpr Documented rr_lyrae{0.032, 0.032, 0.47};
  constexpr Documented type_ii{0.032, 0.029, 0.39};
  constexpr Documented delta_scuti{0.037, 0.029, 0.44};
  constexpr std::array rows{cepheid,  cepheid,  cepheid, cepheid,    coolest,
                            rr_lyrae, rr_lyrae, type_ii, delta_scuti};
  std::array<Accuracy, stars.size()> accuracy;
  const auto gas = saha_gas(sun);
  for (const double x : {0.6, 0.7, 0.8}) {
    for (const double z : {0.0001, 0.001, 0.004, 0.01, 0.02, 0.03}) {
      const auto tables = tabulated_opacity(gn93_tables(), {x, z});
      const auto formula = formula_opacity({x, z});
      for (std::size_t i = 0; i < stars.size(); ++i) {
        for (const bool convective : {false, true}) {
          accuracy[i].add(*formula, *tables, envelope(stars[i], {x, z}, *gas, *tables, convective));
        }
      }
    }
  }
  for (std::size_t i = 0; i < stars.size(); ++i) accuracy[i].check(stars[i].name, rows[i]);
}

TEST(FormulaOpacity, FollowsTheTablesAlongPublishedModels) {
  SKIP_WITHOUT_SHARED_DATA();
  struct Model {
    const char* name;
    const char* path;
    Composition composition;
    std::size_t density_column;
    std::size_t temperature_column;
  };
  for (const Model& model :
       {Model{"two columns, updraft", "reference/cepheid_default.tsv", sun, 1, 3},
        {"two columns, downdraft", "reference/cepheid_default.tsv", sun, 2, 4},
        {"MESA RSP 4.2 Msun", "data/models/cepheid_4.2M_rsp_envelope.gyre", {0.73, 0.007}, 6, 5},
        {"MESA 8.5 Msun", "data/models/cepheid_8.5M_dcep.mesa", sun, 6, 5},
        {"MESA 9 Msun", "data/models/cepheid_9M_5068K.gyre", {0.682, 0.02}, 6, 5},
        {"MESA delta Scuti", "data/models/dscuti_2M.gyre", sun, 6, 5}}) {
    const TextFile file(shared_path(model.path));
    std::vector<Conditions> cells;
    for (std::size_t line = 2; line <= file.line_count(); ++line) {
      const std::vector<double> row = file.numbers(line);
      if (row.empty() || !(row[model.temperature_column] < 1e7)) continue;
      cells.push_back(
          conditions(row[model.density_column], row[model.temperature_column], model.composition));
    }
    Accuracy accuracy;
    accuracy.add(*formula_opacity(model.composition),
                 *tabulated_opacity(gn93_tables(), model.composition), cells);
    const bool two_columns = std::string_view(model.name).starts_with("two columns");
    accuracy.check(model.name,
                   two_columns ? Documented{0.021, 0.019, 0.38} : Documented{0.026, 0.024, 0.28});
  }
}

TEST(FormulaOpacity, IsSaneInTheSun) {
  SKIP_WITHOUT_SHARED_DATA();
  const auto tables = tabulated_opacity(gn93_tables(), sun);
  const auto cells = envelope({"Sun", 1, 1, 5772}, sun, *saha_gas(sun), *tables, true);
  const double rms = rms_difference(*formula_opacity(sun), *tables, cells);
  std::printf("Sun: %.3f dex rms\n", rms);
  EXPECT_LT(rms, 0.0645);
}

TEST(FormulaOpacity, TendsToElectronScattering) {
  for (const Composition c : {sun, {0.8, 0.0001}, {0, 0.02}}) {
    EXPECT_NEAR(log_kappa(*formula_opacity(c), 6.8, -7.5, c), std::log10(0.2 * (1 + c.x)), 0.02);
  }
}

TEST(FormulaOpacity, HasAnIronBumpThatNeedsMetals) {
  const auto bump = [](Composition c) {
    const auto formula = formula_opacity(c);
    return log_kappa(*formula, 5.3, -5, c) - log_kappa(*formula, 5, -5, c);
  };
  EXPECT_GT(bump(sun), 0.2);
  EXPECT_LT(bump({0.7, 0.0001}), 0);
}

TEST(FormulaOpacity, ServesCellsOfOtherCompositions) {
  const auto made_for_solar = formula_opacity(sun);
  for (const Composition c : {Composition{0.76, 0.0006}, {0.64, 0.014}, {0.27, 0.025}}) {
    std::vector<Conditions> cells(60);
    for (std::size_t i = 0; i < cells.size(); ++i)
      cells[i] = cell_at(3.5 + 0.06 * static_cast<double>(i), -3.2, c);
    EXPECT_LT(rms_difference(*made_for_solar, *formula_opacity(c), cells), 0.002);
  }
}

TEST(FormulaOpacity, SaysWhereItWasNotCalibrated) {
  const auto formula = formula_opacity(sun);
  EXPECT_TRUE(formula->covers(cell_at(4, -3, sun)));
  EXPECT_FALSE(formula->covers(cell_at(3.4, -3, sun)));
  EXPECT_FALSE(formula->covers(cell_at(5, 0.5, sun)));
  EXPECT_FALSE(formula->covers(cell_at(4, -3, {0.3, 0.02})));
}

}  // namespace
}  // namespace twocol::testing
