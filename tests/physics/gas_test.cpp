#include <fmt/format.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <array>
#include <cfenv>
#include <cmath>
#include <fstream>
#include <functional>
#include <limits>
#include <random>
#include <string>
#include <thread>
#include <vector>

#include "io/tables/opal_eos_file.hpp"
#include "io/text/text_file.hpp"
#include "numerics/error.hpp"
#include "physics/constants.hpp"
#include "physics/saha_gas.hpp"
#include "support/shared_data.hpp"

namespace twocol {
namespace {

using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

constexpr Composition solar{0.7, 0.02};
constexpr double gas_constant = constants::boltzmann / constants::atomic_mass;
constexpr std::array responses{&GasState::pressure, &GasState::energy, &GasState::gamma1,
                               &GasState::nabla_ad};

double log_uniform(std::mt19937& random, double low, double high) {
  return low * std::pow(high / low, std::uniform_real_distribution<double>()(random));
}

Conditions envelope_cell(std::mt19937& random, Composition composition) {
  const double temperature = log_uniform(random, 3000, 5e6);
  const double density = log_uniform(random, 1e-7, 1) * std::pow(temperature / 1e6, 3);
  return conditions(density, temperature, composition);
}

TEST(Gas, ReachesTheIdealLimits) {
  const Composition mixture{0.7, 0};
  const auto gas = saha_gas(mixture);
  const double hydrogen = 0.7 / 1.00794;
  const double helium = 0.3 / 4.002602;
  const auto expect_ideal = [&](double density, double temperature, double particles,
                                double freedoms, double electron_volts) {
    const GasState state = gas->at(conditions(density, temperature, mixture));
    const double rt = gas_constant * temperature;
    const double binding = electron_volts * constants::electron_volt / constants::atomic_mass;
    EXPECT_NEAR(state.pressure.value / (density * rt * particles), 1, 1e-4);
    EXPECT_NEAR(state.energy.value / (freedoms / 2 * rt + binding), 1, 1e-4);
    EXPECT_NEAR(state.gamma1.value, 1 + 2 * particles / freedoms, 2e-3);
    EXPECT_NEAR(state.nabla_ad.value, 1 / (1 + freedoms / (2 * particles)), 1e-3);
  };
  expect_ideal(1e-12, 300, hydrogen / 2 + helium, 2.5 * hydrogen + 3 * helium, 0);
  expect_ideal(1e-12, 3300, hydrogen + helium, 3 * (hydrogen + helium), 2.239 * hydrogen);
  const double ionised = 2 * hydrogen + 3 * helium;
  expect_ideal(1e-9, 3e5, ionised, 3 * ionised, 15.837 * hydrogen + 79.005 * helium);
}

TEST(Gas, FollowsTheSahaEquationInPureHydrogen) {
  const auto gas = saha_gas({1, 0});
  const double density = 1e-12;
  const double nuclei = density / (1.00794 * constants::atomic_mass);
  for (int temperature = 5000; temperature < 10000; temperature += 70) {
    const double k =
        2.41468e15 * std::pow(temperature, 1.5) * std::exp(-157803.0 / temperature) / nuclei;
    const double ionised = 2 / (1 + std::sqrt(1 + 4 / k));
    const double pressure = gas->at(conditions(density, temperature, {1, 0})).pressure.value;
    EXPECT_NEAR(pressure / (nuclei * constants::boltzmann * temperature), 1 + ionised, 2e-4);
  }
}

TEST(Gas, GivesHeliumItsMeasuredEntropy) {
  // 126.15 J/mol/K at 298.15 K and 1 bar, here expanded a millionfold.
  const double mass = 4.002602;
  const double density = mass / (gas_constant * 298.15);
  const double entropy = saha_gas({0, 0})->at(conditions(density, 298.15, {0, 0})).entropy;
  EXPECT_NEAR((entropy * mass - gas_constant * std::log(1e6)) * 1e-7, 126.15, 0.01);
}

TEST(Gas, DerivativesMatchDifferencesInsideAndBeyondTheTable) {
  const auto gas = saha_gas(solar);
  std::mt19937 random(1);
  for (int trial = 0; trial < 4000; ++trial) {
    const Composition composition = trial % 2 == 0 ? solar : Composition{0.33, 0.02};
    const double density = log_uniform(random, 1e-24, 1e8);
    const double temperature = log_uniform(random, 50, 1e10);
    const auto shifted = [&](double d_ln_density, double d_ln_temperature) {
      return gas->at(conditions(density * std::exp(d_ln_density),
                                temperature * std::exp(d_ln_temperature), composition));
    };
    const double h = 2e-6;
    const GasState state = shifted(0, 0);
    for (const auto response : responses) {
      const Response& f = state.*response;
      const double tolerance = 1e-6 * (f.value + std::abs(f.d_ln_temperature));
      const auto difference = [&](double dx, double dy) {
        return ((shifted(dx, dy).*response).value - (shifted(-dx, -dy).*response).value) /
               (2 * (dx + dy));
      };
      ASSERT_NEAR(f.d_ln_density, difference(50 * h, 0), tolerance)
          << density << ' ' << temperature;
      ASSERT_NEAR(f.d_ln_temperature, difference(0, h), tolerance) << density << ' ' << temperature;
    }
  }
}

TEST(Gas, IsThermodynamicallyConsistent) {
  const auto gas = saha_gas(solar);
  std::mt19937 random(2);
  for (int trial = 0; trial < 2000; ++trial) {
    const Conditions cell = envelope_cell(random, trial % 2 == 0 ? solar : Composition{0.33, 0.02});
    const GasState state = gas->at(cell);
    const double scale = state.pressure.value;
    ASSERT_NEAR(cell.density * state.energy.d_ln_density / scale,
                1 - state.pressure.d_ln_temperature / scale, 1e-12);

    const auto moved = [&](double dx, double dy) {
      return gas->at(conditions(cell.density * std::exp(dx), cell.temperature * std::exp(dy),
                                cell.composition));
    };
    const double h = 1e-5;
    const double heat = cell.temperature * (moved(0, h).entropy - moved(0, -h).entropy) / (2 * h);
    ASSERT_NEAR(heat / state.energy.d_ln_temperature, 1, 1e-6);

    // A step along the adiabat that Gamma1 and nabla_ad describe leaves the entropy unchanged.
    const double warming = h * state.gamma1.value * state.nabla_ad.value;
    const GasState ahead = moved(h, warming);
    const GasState behind = moved(-h, -warming);
    ASSERT_NEAR((ahead.entropy - behind.entropy) / (2 * h * gas_constant), 0, 1e-6);
    ASSERT_NEAR(std::log(ahead.pressure.value / behind.pressure.value) / (2 * h),
                state.gamma1.value, 1e-7);
  }
}

TEST(Gas, IsStableEverywhereAndRaisesNoFloatingPointException) {
  std::mt19937 random(3);
  std::feclearexcept(FE_ALL_EXCEPT);
  for (const Composition composition :
       {solar, {1, 0}, {0, 0}, {0, 1}, {0, 0.3}, {1e-300, 1e-300}, {0.9, 0.1}}) {
    const auto gas = saha_gas(composition);
    for (int trial = 0; trial < 100000; ++trial) {
      const Conditions cell =
          conditions(log_uniform(random, 1e-25, 1e8), log_uniform(random, 30, 1e10), composition);
      const GasState state = gas->at(cell);
      const bool positive = std::all_of(responses.begin(), responses.end(),
                                        [&](auto response) { return (state.*response).value > 0; });
      ASSERT_TRUE(positive && state.energy.d_ln_temperature > 0 &&
                  state.pressure.d_ln_density > 0 && std::isfinite(state.entropy))
          << composition.x << ' ' << composition.z << ' ' << cell.density << ' '
          << cell.temperature;
    }
  }
  EXPECT_EQ(std::fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW), 0);
}

/// The largest relative departures from a reference.
struct Departures {
  double pressure = 0;
  double gamma1 = 0;
  double nabla_ad = 0;
  int count = 0;

  void add(const GasState& state, double true_pressure, double true_gamma1, double true_nabla_ad) {
    pressure = std::max(pressure, std::abs(state.pressure.value / true_pressure - 1));
    gamma1 = std::max(gamma1, std::abs(state.gamma1.value / true_gamma1 - 1));
    nabla_ad = std::max(nabla_ad, std::abs(state.nabla_ad.value / true_nabla_ad - 1));
    ++count;
  }

  /// The limits are the figures of docs/gas.md, in per cent, which are rounded to two digits.
  void expect_below(std::array<double, 3> limits, const std::string& label) const {
    fmt::print("{}: P {:.2f} %, Gamma1 {:.2f} %, nabla_ad {:.2f} % ({} points)\n", label,
               100 * pressure, 100 * gamma1, 100 * nabla_ad, count);
    EXPECT_GT(count, 100) << label;
    EXPECT_LT(100 * pressure, 1.05 * limits[0]) << label;
    EXPECT_LT(100 * gamma1, 1.05 * limits[1]) << label;
    EXPECT_LT(100 * nabla_ad, 1.05 * limits[2]) << label;
  }
};

TEST(Gas, ServesOtherCompositionsAsTheirOwnTablesDo) {
  const auto gas = saha_gas(solar);
  std::mt19937 random(4);
  Departures departures;
  for (const Composition other : {Composition{0, 0.02},
                                  {1e-3, 0.02},
                                  {0.01, 0.02},
                                  {0.1, 0},
                                  {0.35, 0.06},
                                  {0.76, 1e-4},
                                  {0.93, 0.01}}) {
    const auto own = saha_gas(other);
    for (int trial = 0; trial < 3000; ++trial) {
      const Conditions cell = envelope_cell(random, other);
      const GasState exact = own->at(cell);
      departures.add(gas->at(cell), exact.pressure.value, exact.gamma1.value, exact.nabla_ad.value);
    }
  }
  departures.expect_below({0.05, 0.7, 2.1}, "blended compositions");

  const double usual = gas->at(conditions(1e-9, 9000, solar)).energy.value;
  const double near =
      gas->at(conditions(1e-9, 9000, {solar.x + 1e-9, solar.z - 1e-9})).energy.value;
  EXPECT_NEAR(near / usual, 1, 1e-8);
}

TEST(Gas, GivesThreadsAndSingleCellsTheSameAnswers) {
  std::mt19937 random(5);
  std::vector<Conditions> cells(101);
  for (Conditions& cell : cells)
    cell = envelope_cell(random, {log_uniform(random, 0.5, 0.8), 0.02});
  const auto gas = saha_gas(solar);
  std::vector<GasState> first(cells.size());
  std::vector<GasState> second(cells.size());
  std::thread other([&] { gas->evaluate(cells, first); });
  gas->evaluate(cells, second);
  other.join();
  for (std::size_t i = 0; i < cells.size(); ++i) {
    EXPECT_EQ(first[i].gamma1.value, gas->at(cells[i]).gamma1.value);
    EXPECT_EQ(second[i].gamma1.value, first[i].gamma1.value);
  }
}

TEST(Gas, KnowsItsLimits) {
  const double nan = std::numeric_limits<double>::quiet_NaN();
  for (const Composition bad :
       {Composition{-0.1, 0}, {0.7, -0.1}, {0.9, 0.2}, {nan, 0}, {0, nan}}) {
    EXPECT_THAT([&] { saha_gas(bad); }, ThrowsMessage<InputError>(HasSubstr("composition")));
  }
  const auto gas = saha_gas(solar);
  EXPECT_TRUE(gas->covers(conditions(1e-12, 3500, solar)));
  EXPECT_TRUE(gas->covers(conditions(150, 1.5e7, solar)));  // the centre of the Sun
  EXPECT_FALSE(gas->covers(conditions(1, 1e4, solar)));     // inside Jupiter
  EXPECT_FALSE(gas->covers(conditions(1e6, 1e7, solar)));   // a white dwarf
  EXPECT_FALSE(gas->covers(conditions(1e-12, 3500, {0.9, 0.2})));
  EXPECT_TRUE(std::isnan(gas->at(conditions(nan, nan, solar)).pressure.value));
  GasState spare;
  EXPECT_THROW(gas->evaluate({}, {&spare, 1}), InputError);
}

TEST(Gas, AgreesWithOpal) {
  SKIP_WITHOUT_SHARED_DATA();
  struct Sample {
    Conditions cell;
    GasState state;
    OpalEosPoint opal;
  };
  std::vector<Sample> samples;
  for (const std::string name : {"00z8x", "02z6x", "02z8x"}) {
    const OpalEosTable table = read_opal_eos(testing::shared_path("data/eos/EOS5_" + name));
    const auto gas = saha_gas(table.composition);
    for (const OpalEosIsochore& isochore : table.isochores) {
      for (const OpalEosPoint& point : isochore.points) {
        const Conditions cell = conditions(isochore.density, point.temperature, table.composition);
        if (gas->covers(cell)) samples.push_back({cell, gas->at(cell), point});
      }
    }
  }
  const auto where = [&](const std::function<bool(const Conditions&)>& chosen) {
    Departures departures;
    for (const Sample& s : samples) {
      if (chosen(s.cell)) departures.add(s.state, s.opal.pressure, s.opal.gamma1, s.opal.nabla_ad);
    }
    return departures;
  };
  const auto band = [&](double low, double high) {
    return where([=](const Conditions& cell) {
      const double log_r = std::log10(cell.density / std::pow(cell.temperature / 1e6, 3));
      return cell.temperature >= 3000 && cell.temperature <= 5e6 && log_r >= low && log_r <= high;
    });
  };
  band(-7, -1).expect_below({0.67, 0.86, 2.3}, "log R -7 to -1");
  band(-1, 0).expect_below({1.5, 1.0, 2.5}, "log R -1 to 0");
  where([](const Conditions&) {
    return true;
  }).expect_below({3.2, 2.5, 4.9}, "all that is covered");

  const std::pair<std::string, std::array<double, 3>> stars[] = {
      {"cepheid_4.2M_rsp_envelope.gyre", {0.10, 0.28, 1.1}},
      {"cepheid_9M_5068K.gyre", {0.10, 0.28, 1.1}},
      {"dscuti_2M.gyre", {0.19, 0.22, 0.9}},
      {"redgiant_2M_rgb.mesa", {0.32, 0.58, 1.3}},
      {"youngsun_1M.gyre", {1.3, 1.1, 3.5}}};
  for (const auto& [name, limits] : stars) {
    const TextFile model(testing::shared_path("data/models/" + name));
    std::vector<Conditions> path;  // inside out
    for (std::size_t line = 2; line <= model.line_count(); ++line) {
      const std::vector<double> row = model.numbers(line);
      if (row.size() > 6 && row[5] <= 5e6) path.push_back(conditions(row[6], row[5], {}));
    }
    where([&](const Conditions& cell) {
      const auto hotter = [&](const Conditions& c) { return c.temperature > cell.temperature; };
      const auto zone = std::partition_point(path.begin(), path.end(), hotter);
      return zone != path.begin() && zone != path.end() &&
             std::abs(zone->ln_density - cell.ln_density) < std::log(2);
    }).expect_below(limits, name);
  }
}

TEST(OpalEosFile, ReadsTheDistributedTable) {
  SKIP_WITHOUT_SHARED_DATA();
  const OpalEosTable table = read_opal_eos(testing::shared_path("data/eos/EOS5_02z8x"));
  EXPECT_EQ(table.composition, (Composition{0.8, 0.02}));
  ASSERT_EQ(table.isochores.size(), 169);
  const OpalEosIsochore& isochore = table.isochores[48];
  EXPECT_DOUBLE_EQ(isochore.density, 1e-8);
  const auto point = std::find_if(isochore.points.begin(), isochore.points.end(),
                                  [](const OpalEosPoint& p) { return p.temperature < 10001; });
  ASSERT_NE(point, isochore.points.end());
  EXPECT_NEAR(point->pressure, 8519.581, 1e-3);
  // Gamma1 = chi_rho + P chi_T^2 / (rho T c_V) checks the order and units of six columns.
  EXPECT_NEAR(
      point->chi_density + point->pressure * std::pow(point->chi_temperature, 2) /
                               (isochore.density * point->temperature * point->heat_capacity),
      point->gamma1, 1e-4);
}

TEST(OpalEosFile, NamesTheLineOfAFault) {
  const std::string good =
      "X= .7 Z= .02 moles= 2.1 mass/mole(ion)= 1.3\nNumber fractions:\n\n"
      "1 2 0 0 density(g/cc)= 1E-3\nT6 ...\n\n"
      "2.0 1 9 5 4 7 6 1.5 1 1 1.6 2.5\n1.0 1 9 2 2 6 6 1.5 1 1 1.6 2.5\n\n0 0\n";
  const std::string path = ::testing::TempDir() + "twocol_opal_eos_test";
  const auto read_with = [&](const std::string& part, const std::string& replacement) {
    std::ofstream(path) << std::string(good).replace(good.find(part), part.size(), replacement);
    return read_opal_eos(path);
  };
  EXPECT_EQ(read_with("", "").isochores.at(0).points.at(1).pressure, 2e12);
  for (const auto& fault : std::vector<std::array<std::string, 3>>{
           {"X= .7", "X= 1.7", "line 1: X = 1.7"},
           {"moles=", "", "line 1: expected 'moles='"},
           {"1 2 0", "1 2.5 0", "line 4: expected the heading of block 1"},
           {"1E-3", "-1", "line 4: densities"},
           {"2.0 1 9", "2.0 1", "line 7: expected 12 numbers"},
           {"2.0 1 9", "2.0 1 999", "line 7: a value is out of"},
           {"1.0 1 9", "3.0 1 9", "line 8: temperatures"},
           {"\n0 0\n", "", "truncated"},
           {"\n0 0\n", "\n0 0\nmore", "line 11: unexpected text"},
           {good, "", "truncated"}}) {
    EXPECT_THAT([&] { read_with(fault[0], fault[1]); },
                ThrowsMessage<InputError>(HasSubstr(fault[2])));
  }
  std::filesystem::remove(path);
  EXPECT_THROW(read_opal_eos(path), FileError);
}

}  // namespace
}  // namespace twocol
