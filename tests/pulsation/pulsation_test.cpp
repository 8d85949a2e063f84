#include <complex>
#include <random>

#include "analysis/mode_results.hpp"
#include "analysis/pulsation_results.hpp"
#include "numerics/complex_band_solver.hpp"
#include "pulsation/adiabatic_modes.hpp"
#include "pulsation/light_curve.hpp"
#include "support/relaxed_star.hpp"

namespace twocol::testing {
namespace {

using constants::pi;
constexpr double day = 86400;

/// The Cepheid of MESA RSP's test suite.
Parameters rsp_cepheid(int points) { return star_of(4.165, 1438.8, 6050, {0.73, 0.007}, points); }

LinearMode fundamental(const Parameters& star) {
  return linear_modes(star, relaxed(star).model(), 0, 0).front();
}

TEST(ComplexBandSolver, InvertsARandomMatrixThatNeedsPivoting) {
  std::mt19937 random(3);
  std::normal_distribution<double> normal;
  std::vector<BlockEntry> entries;
  for (int k = 0; k < 5 * block_size * block_size; ++k) {
    const BlockEntry entry{k % block_size, k / block_size % 5 - 2, k / (5 * block_size)};
    if (entry.offset != 0) entries.push_back(entry);  // no pivot lies in a diagonal block
  }
  BlockMatrix stiffness(8, entries);
  BlockMatrix inertia(8, entries);
  for (int i = 0; i < 8; ++i) {
    for (double& value : stiffness.values(i)) value = normal(random);
    for (double& value : inertia.values(i)) value = normal(random);
  }
  const std::complex<double> s(0.3, -2);
  Eigen::VectorXcd x(8 * block_size);
  for (auto& value : x) value = {normal(random), normal(random)};
  Eigen::VectorXcd b = Eigen::VectorXcd::Zero(x.size());
  for (const auto& [matrix, factor] :
       {std::pair(&stiffness, std::complex(1.0)), std::pair(&inertia, s)}) {
    matrix->for_each([&, factor = factor](int i, BlockEntry entry, double value) {
      b(i * block_size + entry.row) +=
          factor * value * x((i + entry.offset) * block_size + entry.column);
    });
  }
  Block ones{};
  ones.fill(1);
  EXPECT_LT((ComplexBandSolver(stiffness, s, inertia, BlockVector(8, ones)).solve(b) - x).norm(),
            1e-10);
}

TEST(Modes, HaveTheirOrderOfNodesAndAWorkThatExplainsTheirGrowth) {
  const Envelope envelope = relaxed({.points = 300});
  const auto modes = linear_modes(envelope.parameters(), envelope.model(), 0, 2);
  const Results results = mode_results(envelope.model(), modes);
  for (int k = 0; k < 3; ++k) {
    int nodes = 0;
    for (int i = 2; i < 300; ++i) {
      nodes += modes[k].displacement[i].real() * modes[k].displacement[i - 1].real() < 0 ? 1 : 0;
    }
    EXPECT_EQ(nodes, k);
    EXPECT_NEAR(modes[k].period() / modes[k].adiabatic_period, 1, 0.05);
    EXPECT_NEAR(profile(results, "mode_work")[300 * k + 299] / modes[k].growth(), 1, 0.03);
    EXPECT_LT(profile(results, "mode_work_viscous")[300 * k + 299], 0);
  }
}

// A compact star is nearly adiabatic, so the two independent calculations must agree closely.
TEST(Modes, AreAdiabaticInADeltaScutiStar) {
  const LinearMode mode = fundamental(star_of(2, 30, 7800));
  EXPECT_NEAR(mode.period() / mode.adiabatic_period, 1, 1e-3);
  EXPECT_GT(mode.likeness, 0.999);
}

TEST(Modes, PeriodsAgreeWithMesaRsp) {
  EXPECT_NEAR(fundamental(rsp_cepheid(250)).period() / day / 3.92305, 1.002, 0.001);
  EXPECT_NEAR(fundamental(star_of(7, 5524.5, 5719.3, {0.736, 0.008})).period() / day / 10.953,
              0.977, 0.002);
  EXPECT_NEAR(fundamental(star_of(7, 5387.7, 5079.7, {0.736, 0.008})).period() / day / 16.869, 0.95,
              0.002);
}

double adiabatic_period(const Model& model) {
  Assembler terms;
  terms.evaluate(model.problem, {}, model.state);
  return 2 * pi / adiabatic_modes(terms, model.problem.constants, model.state, 1)[0].frequency /
         day;
}

// RSP's cool models have mixing-length convection, which makes a denser envelope than ours.
TEST(Modes, AMixingLengthEnvelopeHasTheLongerPeriodsOfRsp) {
  for (const auto& [star, period] : {std::pair(star_of(7, 5387.7, 5079.7, {0.736, 0.008}), 16.869),
                                     {star_of(7, 5013.3, 4565.2, {0.736, 0.008}), 24.733},
                                     {star_of(0.65, 60, 6500, {0.75, 4e-4}), 0.7126},
                                     {star_of(0.55, 136, 6410, {0.76, 1e-4}), 1.7372}}) {
    const Microphysics matter = built_in_matter(star);
    const double radiative = adiabatic_period(static_model(star, matter, 300, 0));
    const double mixed = adiabatic_period(static_model(star, matter, 300, 1.5));
    EXPECT_NEAR(mixed / period, 1, 0.035);
    EXPECT_LT(radiative, mixed);
  }
}

TEST(Modes, GrowthMeasuresTheStarAndNotTheGrid) {
  using Limits = std::array<double, 3>;  // for the three changes below
  for (const auto& [star, limits] : {std::pair(rsp_cepheid(500), Limits{0.0045, 0.055, 0.0015}),
                                     std::pair(Parameters{}, Limits{0.0005, 0.0015, 0.0025})}) {
    const double growth = fundamental(star).growth();
    std::array<Parameters, 3> others{star, star, star};
    others[0].grid_lagrangian_temperature /= 2;
    others[1].grid_lagrangian_temperature *= 2;
    others[2].points *= 2;
    for (std::size_t k = 0; k < others.size(); ++k) {
      EXPECT_NEAR(fundamental(others[k]).growth() / growth, 1, limits[k]) << k;
    }
  }
}

TEST(Pulsation, ASmallOneHasTheLinearPeriodAndGrowth) {
  Envelope envelope = relaxed(rsp_cepheid(200));
  Pulsation run = kick(envelope, {0, 1e3});
  ASSERT_TRUE(pulsate(envelope, run, 4, {}).converged());
  const Cycle last = cycles_of(run).back();
  EXPECT_NEAR(last.period / run.linear_period, 1, 1e-5);
  EXPECT_NEAR(last.growth / run.linear_growth, 1, 0.003);
  EXPECT_NEAR(last.velocity_amplitude / 2e3, 1, 0.1);
}

TEST(Pulsation, ConservesEnergyThroughAHardKick) {
  Parameters star = rsp_cepheid(120);
  star.steps_per_period = 150;
  Envelope envelope = relaxed(star);
  Pulsation run = kick(envelope, {0, 1e6});
  const Outcome outcome = pulsate(envelope, run, 10, {});
  ASSERT_TRUE(outcome.converged()) << outcome.diagnosis;
  const Results results = analyse(envelope);
  EXPECT_LT(std::abs(scalar(results, "energy_error") / scalar(results, "total_energy")), 1e-13);
  EXPECT_LT(std::abs(scalar(results, "energy_error") / scalar(results, "energy_radiated")), 1e-8);
  EXPECT_GT(cycles_of(run).back().light_amplitude, 0.2);
}

/// A record whose amplitude approaches 1 from 1 - shortfall, and whose light has known harmonics.
Pulsation synthetic_run(int periods, double shortfall) {
  Pulsation run;
  run.linear_period = 10;
  run.linear_growth = 0.02;
  for (int j = 0; j <= 200 * periods; ++j) {
    const double t = j / 20.0;
    const double angle = 2 * pi * t / 10.1 - 1;
    const double amplitude = 1 - shortfall * std::exp(-t / 200);
    const double magnitude =
        0.3 * std::cos(angle) + 0.12 * std::cos(2 * angle + 4) + 0.03 * std::cos(3 * angle + 2);
    run.time.push_back(t);
    run.luminosity.push_back(1e36 * std::pow(10, -0.4 * amplitude * magnitude));
    run.radius.push_back(1e12 + 1e6 * amplitude * std::cos(angle));
    run.velocity.push_back(-1e6 * amplitude * std::sin(angle));
    run.kinetic_energy.push_back(std::pow(run.velocity.back(), 2));
  }
  return run;
}

TEST(LightCurve, RecoversKnownFourierParameters) {
  const Results results = pulsation_results(synthetic_run(5, 0));
  EXPECT_NEAR(profile(results, "cycle_period").back(), 10.1, 1e-4);
  EXPECT_NEAR(scalar(results, "light_a1"), 0.3, 1e-4);
  EXPECT_NEAR(scalar(results, "light_r21"), 0.4, 1e-4);
  EXPECT_NEAR(scalar(results, "light_phi21"), 4, 1e-3);
  EXPECT_NEAR(scalar(results, "light_r31"), 0.1, 1e-4);
  EXPECT_NEAR(scalar(results, "light_phi31"), 2, 1e-3);
  EXPECT_NEAR(scalar(results, "velocity_a1"), 1e6, 100);
}

TEST(LightCurve, ALimitCycleIsOneThatHasStoppedGrowing) {
  EXPECT_EQ(scalar(pulsation_results(synthetic_run(60, 0.5)), "limit_cycle"), 0);
  EXPECT_EQ(scalar(pulsation_results(synthetic_run(130, 0.5)), "limit_cycle"), 1);
  EXPECT_EQ(scalar(pulsation_results(synthetic_run(8, 0)), "limit_cycle"), 0);
}

}  // namespace
}  // namespace twocol::testing
