#include "physics/tabulated_gas.hpp"

#include <gmock/gmock.h>

#include <array>
#include <cmath>
#include <iostream>
#include <random>

#include "io/tables/gas_files.hpp"
#include "io/tables/opal_eos_file.hpp"
#include "numerics/error.hpp"
#include "physics/saha_gas.hpp"
#include "support/shared_data.hpp"

namespace twocol {
namespace {

constexpr Composition tabulated{0.8, 0.02};
constexpr Composition between{0.7, 0.01};
constexpr std::array tabulated_responses{&GasState::pressure, &GasState::energy, &GasState::gamma1,
                                         &GasState::nabla_ad};

std::shared_ptr<const Gas> opal_gas(const std::string& path, Composition usual) {
  return tabulated_gas(read_gas_tables({testing::shared_path("data/eos" + path)}), usual);
}

/// The largest relative errors in P, Gamma1, nabla_ad, chi_rho, chi_T and c_V, and that of the
/// entropy along an isochore in units of R, from 3000 K to 5e6 K and for log R from -7 to -1.
std::array<double, 7> errors_against(const Gas& gas, const std::string& name) {
  const OpalEosTable table = read_opal_eos(testing::shared_path("data/eos/" + name));
  std::array<double, 7> worst{};
  for (const OpalEosIsochore& isochore : table.isochores) {
    double entropy_zero = NAN;
    for (const OpalEosPoint& point : isochore.points) {
      const double t = point.temperature;
      const double log_r = std::log10(isochore.density / std::pow(t / 1e6, 3));
      if (t < 3000 || t > 5e6 || log_r < -7 || log_r > -1) continue;
      const GasState state = gas.at(conditions(isochore.density, t, table.composition));
      const Response& p = state.pressure;
      if (std::isnan(entropy_zero)) entropy_zero = state.entropy - point.entropy;
      const std::array errors{p.value / point.pressure - 1,
                              state.gamma1.value / point.gamma1 - 1,
                              state.nabla_ad.value / point.nabla_ad - 1,
                              p.d_ln_density / p.value / point.chi_density - 1,
                              p.d_ln_temperature / p.value / point.chi_temperature - 1,
                              state.energy.d_ln_temperature / t / point.heat_capacity - 1,
                              (state.entropy - point.entropy - entropy_zero) / 8.314e7};
      for (std::size_t k = 0; k < worst.size(); ++k) {
        worst[k] = std::max(worst[k], std::abs(errors[k]));
      }
    }
  }
  std::cout << name << ": " << ::testing::PrintToString(worst) << '\n';
  return worst;
}

TEST(TabulatedGas, GivesTheValuesAndSlopesOfItsTables) {
  SKIP_WITHOUT_SHARED_DATA();
  using ::testing::Lt;
  for (const char* name : {"EOS5_00z8x", "EOS5_02z6x", "EOS5_02z8x"}) {
    // Slopes are not read from the tables, so they are an independent check.
    const auto own = read_opal_eos(testing::shared_path("data/eos/") / name).composition;
    EXPECT_THAT(errors_against(*opal_gas(std::string("/") + name, own), name),
                ::testing::ElementsAre(Lt(1e-12), Lt(1e-12), Lt(1e-12), Lt(0.00055), Lt(0.00265),
                                       Lt(0.0135), Lt(0.05)));
  }
  const GasState state = opal_gas("", tabulated)->at(conditions(1e-8, 1e4, tabulated));
  EXPECT_NEAR(state.pressure.value, 8519.581, 1e-3);
  EXPECT_NEAR(state.pressure.d_ln_density / 8519.581, 0.921886, 1e-4);
  EXPECT_NEAR(state.pressure.d_ln_temperature / 8519.581, 2.351873, 1e-3);
  EXPECT_NEAR(state.gamma1.value, 1.143408, 1e-6);
  EXPECT_NEAR(1 / state.nabla_ad.value, 12.139434, 1e-5);
}

TEST(TabulatedGas, PredictsAWithheldTableBetterThanTheBuiltInGas) {
  SKIP_WITHOUT_SHARED_DATA();
  const auto predicted = errors_against(*opal_gas("/EOS5_02z6x", tabulated), "EOS5_02z8x");
  const auto built_in = errors_against(*saha_gas(tabulated), "EOS5_02z8x");
  for (int k = 0; k < 3; ++k) EXPECT_LT(predicted[k], built_in[k] / 2);
  const std::array documented{0.0024, 0.0024, 0.0085, 0.0024, 0.0047, 0.041};  // to two digits
  for (int k = 0; k < 6; ++k) EXPECT_LT(predicted[k], 1.05 * documented[k]) << k;
  EXPECT_THROW(opal_gas("/EOS5_02z8x", {0.3, 0.02}), InputError);
}

TEST(TabulatedGas, IsSmoothAndStableWithinAndBeyondItsTables) {
  SKIP_WITHOUT_SHARED_DATA();
  const auto gas = opal_gas("", between);
  std::mt19937 random(1);  // NOLINT(cert-msc*)
  std::uniform_real_distribution log_density(-18.0, 4.0);
  std::uniform_real_distribution log_temperature(2.5, 9.0);
  for (int trial = 0; trial < 20'000; ++trial) {
    const double density = std::pow(10, log_density(random));
    const double temperature = std::pow(10, log_temperature(random));
    const auto at = [&](double x, double y) {
      return gas->at(conditions(density * std::exp(x), temperature * std::exp(y), between));
    };
    const auto where = [&] {
      return std::to_string(std::log10(density)) + ", " + std::to_string(temperature);
    };
    const GasState state = at(0, 0);
    ASSERT_GT(std::min(state.energy.value, state.energy.d_ln_temperature), 0) << where();
    ASSERT_GT(state.pressure.d_ln_density, 0) << where();
    constexpr double h = 1e-5;
    const std::array near{at(h, 0), at(-h, 0), at(0, h), at(0, -h)};
    for (const auto f : tabulated_responses) {
      const double tolerance = 1e-4 * std::abs((state.*f).value);
      ASSERT_NEAR((state.*f).d_ln_density, ((near[0].*f).value - (near[1].*f).value) / (2 * h),
                  tolerance)
          << where();
      ASSERT_NEAR((state.*f).d_ln_temperature, ((near[2].*f).value - (near[3].*f).value) / (2 * h),
                  tolerance)
          << where();
    }
  }
  const auto built_in = saha_gas(between);
  for (const Conditions& far : {conditions(1e-16, 1e4, between), conditions(1e-9, 500, between),
                                conditions(1, 1e4, between), conditions(1, 1e9, between)}) {
    EXPECT_EQ(gas->at(far).pressure.value, built_in->at(far).pressure.value);
  }
}

}  // namespace
}  // namespace twocol
