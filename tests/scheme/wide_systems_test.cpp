// More than 13 unknowns a zone, through the kernels and the block solver.
#include <gtest/gtest.h>

#include <random>

#include "scheme/term_value.hpp"
#include "support/figures.hpp"
#include "support/toy_envelope.hpp"

namespace twocol::testing {
namespace {

/// More room than the system needs, so that a place stays unused.
using WideState = std::vector<std::array<double, 16>>;
using WideReference = std::vector<Conserved>;

void displace(WideState& state, const WideState& change, double factor) {
  for (std::size_t i = 0; i < state.size(); ++i) {
    for (int k = 0; k < 16; ++k) {
      const double step = factor * change[i][k];
      state[i][k] += k < unknown::logarithmic_count ? state[i][k] * std::expm1(step) : step;
    }
  }
}

/// One backward Euler step of a stirred toy envelope.
class WideStep {
 public:
  explicit WideStep(std::unique_ptr<Kernels> of_system) : kernels(std::move(of_system)) {
    stir(model, 0.1);
    for (Block& zone : model.state) {
      for (const Column c : {up, down}) {
        zone[unknown::eddy_speed + c] =
            (c == up ? 0.2 : 0.3) * model.problem.constants.typical_speed;
      }
    }
    Assembler assembler;
    assembler.evaluate(model.problem, {}, model.state);
    assembler.conserved(time.reference);
    time.rate.fill(0.01);
    rate_.fill(time.rate[0]);
    BlockVector narrow_scales;
    unknown_scales(model.problem.constants, model.state, narrow_scales);
    for (int i = 0; i < zones; ++i) {
      state[i].fill(1.2 + 0.01 * i);
      scales[i].fill(1);
      std::ranges::copy(model.state[i], state[i].begin());
      std::ranges::copy(narrow_scales[i], scales[i].begin());
      reference_[i].fill(cell_mass(model.problem.constants, model.state, i));
      std::ranges::copy(time.reference[i], reference_[i].begin());
    }
  }

  WideState run(Derivatives wanted, const WideState& at, const WideState& change = {}) {
    State narrow(zones);
    for (int i = 0; i < zones; ++i) std::copy_n(at[i].begin(), block_size, narrow[i].begin());
    Assembler assembler;
    assembler.evaluate(model.problem, {}, narrow);
    const MatterValues& matter = assembler.matter();
    const WideReference no_change(zones);
    WideState residual(zones);
    kernels->run(wanted,
                 {model.problem.constants, rate_, 0, zones, at, reference_, change, no_change,
                  matter.gas, matter.opacity, matter.particle_ratio, residual, jacobian});
    return residual;
  }

  /// Leaves no gas at rest, where the upwind switches bend too sharply for a difference.
  void roughen() {
    std::mt19937 random(1);
    WideState change = scales;
    for (auto& zone : change) {
      for (double& entry : zone) entry *= std::uniform_real_distribution(-0.2, 0.2)(random);
    }
    displace(state, change, 1);
  }

  /// The Jacobian, and the derivative along a change, against central differences. Errors count
  /// against each equation's largest response to an unknown of its natural size.
  double derivative_error() {
    run(Derivatives::all, state);
    WideState sizes(zones);
    jacobian.for_each([&](int i, BlockEntry entry, double value) {
      sizes[i][entry.row] =
          worse(sizes[i][entry.row], std::abs(value) * scales[i + entry.offset][entry.column]);
    });
    constexpr double step = 1e-6;
    double error = 0;
    for (const int zone : {0, 1, zones / 2, zones - 1}) {
      for (int place = 0; place < jacobian.size(); ++place) {
        WideState change(zones);
        change[zone][place] = scales[zone][place];
        std::array ends{state, state};
        displace(ends[0], change, -step);
        displace(ends[1], change, step);
        for (WideState& end : ends) end = run(Derivatives::none, end);
        for (const WideState& exact : {jacobian * change, run(Derivatives::along, state, change)}) {
          for (int i = 0; i < zones; ++i) {
            for (int k = 0; k < jacobian.size(); ++k) {
              const double slope = (ends[1][i][k] - ends[0][i][k]) / (2 * step);
              error = worse(error, std::abs(slope - exact[i][k]) / sizes[i][k]);
            }
          }
        }
      }
    }
    return error;
  }

  /// The size of Newton's last correction.
  double solve(int iterations) {
    BlockSolver solver;
    double size = 0;
    for (int iteration = 0; iteration < iterations; ++iteration) {
      WideState correction = run(Derivatives::all, state);
      EXPECT_TRUE(solver.factorise(jacobian, scales));
      solver.solve(correction);
      displace(state, correction, -1);
      size = 0;
      for (int i = 0; i < zones; ++i) {
        for (int k = 0; k < 16; ++k) size = worse(size, std::abs(correction[i][k]) / scales[i][k]);
      }
    }
    return size;
  }

  Model model = toy_model(20, with_small_eddies(with_every_closure(toy_parameters())));
  int zones = model.points();
  TimeDerivative time;
  std::unique_ptr<Kernels> kernels;
  BlockMatrix jacobian{zones, kernels->shape().entries, kernels->shape().size};
  WideState state = WideState(zones);
  WideState scales = WideState(zones);

 private:
  WideReference::value_type rate_{};
  WideReference reference_ = WideReference(zones);
};

TEST(WideSystems, ColumnsWithEddiesHaveExactDerivativesAndAreSolved) {
  WideStep step(host_kernels(best_instructions(), Equations::turbulent));
  EXPECT_EQ(step.jacobian.size(), 15);
  EXPECT_GT(step.solve(1), 0.1);
  EXPECT_LT(recorded("correction", step.solve(7)), 1e-9);
  step.roughen();
  EXPECT_LT(recorded("error", step.derivative_error()), 1e-5);
}

TEST(WideSystems, AnExtensionLeavesTheOtherEquationsAndTheNumbersOfTheTerms) {
  WideStep step(host_kernels(best_instructions(), Equations::turbulent));
  const WideState wide = step.run(Derivatives::none, step.state);
  const StoredValues stored = step.kernels->stored();
  Problem plain = step.model.problem;
  plain.constants.small_eddies = {};
  plain.constants.entrainment = {};
  Assembler narrow;
  narrow.evaluate(plain, step.time, step.model.state);
  const int zone = step.zones / 2;
  using Term = equations::EnergyFlow<down>;
  EXPECT_NEAR(stored.at(index_in<Term, StoredTerms>, zone) / term_value<Term>(narrow, zone), 1,
              1e-10);
  const auto ratio = [&](int row) { return wide[zone][row] / narrow.residual()[zone][row]; };
  EXPECT_NEAR(ratio(equation::horizontal_motion), 1, 1e-8);
  EXPECT_GT(std::abs(ratio(equation::mean_motion) - 1), 1e-3);
}

}  // namespace
}  // namespace twocol::testing
