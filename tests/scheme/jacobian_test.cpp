// The residual and its Jacobian in a rough, flowing state that solves nothing.
#include <gtest/gtest.h>

#include <random>

#include "physics/formula_opacity.hpp"
#include "physics/saha_gas.hpp"
#include "scheme/emulated_device.hpp"
#include "scheme/execution.hpp"
#include "support/figures.hpp"
#include "support/mirror.hpp"
#include "support/toy_envelope.hpp"

namespace twocol::testing {
namespace {

State roughened(const Model& model, unsigned seed) {
  std::mt19937 random(seed);
  std::uniform_real_distribution<double> noise(-1, 1);
  BlockVector change;
  unknown_scales(model.problem.constants, model.state, change);
  for (const auto& [first, end] :
       {std::pair(0, unknown::plain_count), {unknown::plain_count, block_size}}) {
    for (Block& zone : change) {
      for (int k = first; k < end; ++k) zone[k] *= noise(random);
    }
  }
  State state = model.state;
  apply_change(state, change, 0.2);
  return state;
}

struct Sample {
  Model model;
  TimeDerivative time;
};

/// A rate of zero gives the stationary equations.
Sample sample(const Parameters& parameters, double rate, int cells = 10) {
  static const Microphysics matter{saha_gas({0.7, 0.02}), formula_opacity({0.7, 0.02})};
  Sample s{toy_model(cells, parameters), {}};
  s.model.problem.microphysics = matter;
  s.model.problem.constants.grid.lagrangian_faces = 0;
  if (rate > 0) {
    Assembler assembler;
    assembler.evaluate(s.model.problem, {}, roughened(s.model, 1));
    assembler.conserved(s.time.reference);
    s.time.rate.fill(rate);
  }
  s.model.state = roughened(s.model, 2);
  return s;
}

/// For each equation, its largest response to a change of one unknown by its natural size.
BlockVector row_sizes(const Model& model, const BlockMatrix& jacobian) {
  BlockVector scales;
  unknown_scales(model.problem.constants, model.state, scales);
  BlockVector sizes(scales.size());
  jacobian.for_each([&](int i, BlockEntry entry, double value) {
    sizes[i][entry.row] =
        worse(sizes[i][entry.row], std::abs(value) * scales[i + entry.offset][entry.column]);
  });
  return sizes;
}

/// Fourth-order central differences of every residual by one unknown.
BlockVector differences(const Sample& s, int zone, int name, double scale) {
  const double step = std::exp2(std::round(std::log2(1e-5 * scale)));  // adds without rounding
  BlockVector unit(s.model.state.size());
  unit[zone][name] = 1;
  Assembler assembler;
  const auto residual = [&](double steps) {
    State state = s.model.state;
    apply_change(state, unit, steps * step);
    assembler.evaluate(s.model.problem, s.time, state);
    return assembler.residual();
  };
  const std::array r = {residual(-2), residual(-1), residual(1), residual(2)};
  BlockVector slope(unit.size());
  for (std::size_t i = 0; i < slope.size(); ++i) {
    for (int k = 0; k < block_size; ++k) {
      slope[i][k] = (8 * (r[2][i][k] - r[1][i][k]) - (r[3][i][k] - r[0][i][k])) / (12 * step);
    }
  }
  return slope;
}

/// Each entry is judged by its own size, down to 1e-3 of its row's, where rounding takes over.
/// Where the matrix keeps no entry, inside the band or outside, the residual must not move at all.
double jacobian_error(const Sample& s) {
  Assembler assembler;
  assembler.linearise(s.model.problem, s.time, s.model.state);
  const BlockVector sizes = row_sizes(s.model, assembler.jacobian());
  BlockVector scales;
  unknown_scales(s.model.problem.constants, s.model.state, scales);

  double error = 0;
  for (int zone = 0; zone < s.model.points(); ++zone) {
    for (int name = 0; name < block_size; ++name) {
      const double scale = scales[zone][name];
      BlockVector unmatched = differences(s, zone, name, scale);
      assembler.jacobian().for_each([&](int i, BlockEntry entry, double value) {
        if (i + entry.offset != zone || entry.column != name) return;
        double& slope = unmatched[i][entry.row];
        error = worse(error, std::abs(slope - value) /
                                 (std::abs(value) + 1e-3 * sizes[i][entry.row] / scale));
        slope = 0;
      });
      EXPECT_EQ(unmatched, BlockVector(unmatched.size())) << unknown_name(name) << " " << zone;
    }
  }
  return error;
}

struct Option {
  const char* name;
  void (*apply)(Coefficients&);
};

void PrintTo(const Option& option, std::ostream* out) {  // NOLINT(readability-identifier-naming)
  *out << option.name;
}

constexpr Option options[] = {
    {"defaults", [](Coefficients&) {}},
    {"paper_advection", [](Coefficients& c) { c.paper_advection = true; }},
    {"lambda", [](Coefficients& c) { c.lambda = 0.2; }},
    {"no_viscosity", [](Coefficients& c) { c.viscosity = {}; }},
    {"linear_viscosity", [](Coefficients& c) { c.viscosity = {.linear = 0.1}; }},
    {"quadratic_viscosity", [](Coefficients& c) { c.viscosity = {.quadratic = 0.1}; }},
    {"shear_viscosity", [](Coefficients& c) { c.viscosity = {.shear = 0.1}; }},
    {"horizontal_viscosity", [](Coefficients& c) { c.viscosity = {.horizontal = 0.1}; }},
    {"horizontal_shear", [](Coefficients& c) { c.viscosity = {.horizontal_shear = 0.1}; }},
    {"eddington_factor", [](Coefficients& c) { c.eddington_factor = 0.5; }},
    {"nabla_ad_weight", [](Coefficients& c) { c.grid.nabla_ad_weight = 10; }},
    {"lagrangian_faces", [](Coefficients& c) { c.grid.lagrangian_faces = 4; }},
    {"eddy_viscosity", [](Coefficients& c) { c.viscosity = {.eddy = 10}; }},
    {"eddy_conduction", [](Coefficients& c) { c.viscosity = {.conduction = 10}; }},
    {"shock_viscosity", [](Coefficients& c) { c.viscosity = {.shock = 10}; }},
    {"slip_viscosity", [](Coefficients& c) { c.viscosity = {.slip = 10}; }},
    {"wave_viscosity", [](Coefficients& c) { c.viscosity = {.wave = 1e3}; }},
    {"brake", [](Coefficients& c) { c.viscosity = {.brake = 1e-3}; }},
    {"cell_widening", [](Coefficients& c) { c.cell_widening = 10; }},
    {"lines", [](Coefficients& c) { c.line_opacity = c.backwarming = 0.3; }},
    {"slow_flow", [](Coefficients& c) { c.slow_mach = 0.6; }},
    {"stable_mixing",
     [](Coefficients& c) {
       c.slow_mach = 0.6;
       c.stable_mixing = {2, 0.1, 0.3};
     }},
    {"cross_radiation", [](Coefficients& c) { c.cross_radiation = 3; }},
    {"small_eddies", [](Coefficients& c) { c.small_eddies = {2, 0.3, 0.4, 1, 5, 1, 3}; }},
    {"slow_small_eddies",
     [](Coefficients& c) {
       c.slow_mach = 0.6;
       c.small_eddies = {.length = 2};
     }},
    {"entrainment", [](Coefficients& c) { c.entrainment = 2; }},
    {"fading_conduction",
     [](Coefficients& c) { c.viscosity.conduction = c.conduction_mach = 0.6; }},
    {"strain_viscosity", [](Coefficients& c) { c.strain_viscosity = 0.3; }},
    {"open_base", [](Coefficients& c) { c.open_base = true; }},
    {"open_piston", [](Coefficients& c) { c.open_base = c.base.moves_by_velocity = true; }},
};

class Jacobian : public ::testing::TestWithParam<Option> {};

TEST_P(Jacobian, MatchesDifferencesInsideAndOutsideTheBand) {
  for (const double rate : {0.0, 1e-4}) {
    Sample s = sample(toy_parameters(), rate);
    GetParam().apply(s.model.problem.constants);
    EXPECT_LT(recorded(rate > 0 ? "in_time" : "stationary", jacobian_error(s)), 1e-6) << rate;
  }
}

INSTANTIATE_TEST_SUITE_P(With, Jacobian, ::testing::ValuesIn(options));

/// The largest difference of two residuals, relative to the size of each row.
double residual_difference(const BlockVector& a, const BlockVector& b, const BlockVector& sizes) {
  double error = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (int k = 0; k < block_size; ++k) {
      if (a[i][k] != b[i][k]) error = worse(error, std::abs(a[i][k] - b[i][k]) / sizes[i][k]);
    }
  }
  return error;
}

TEST(Kernels, ResidualIsTheSameWithAndWithoutDerivatives) {
  const auto [model, time] = sample(with_every_closure(toy_parameters()), 1e-4);
  Assembler assembler;
  assembler.evaluate(model.problem, time, model.state);
  const BlockVector alone = assembler.residual();
  assembler.linearise(model.problem, time, model.state);
  EXPECT_LT(
      residual_difference(alone, assembler.residual(), row_sizes(model, assembler.jacobian())),
      1e-11);
}

TEST(Kernels, SomeZonesAloneGiveTheirRowsOfTheWhole) {
  const auto [model, time] = sample(with_every_closure(toy_parameters()), 1e-4);
  const int zones = model.points();
  Assembler whole;
  whole.linearise(model.problem, time, model.state);
  const BlockVector sizes = row_sizes(model, whole.jacobian());
  for (const auto& [first, first_linearised] :
       {std::pair{0, 1}, {2, 7}, {5, 5}, {3, zones}, {6, zones - 1}}) {
    Assembler part;
    part.update(model.problem, time, model.state, first, first_linearised, CellMatter::anew);
    BlockVector residual = part.residual();
    std::copy_n(whole.residual().begin(), first, residual.begin());
    EXPECT_LT(residual_difference(residual, whole.residual(), sizes), 1e-11) << first;
    for (int i = first_linearised; i < zones; ++i) {
      EXPECT_TRUE(std::ranges::equal(part.jacobian().values(i), whole.jacobian().values(i))) << i;
    }
  }
}

/// The largest difference of another assembler from the portable one, however the zones fill lanes.
double difference_from_portable(Assembler other,
                                const Parameters& star = with_every_closure(toy_parameters())) {
  Assembler portable(Instructions::portable);
  double error = 0;
  for (const int cells : {33, 4, 5, 6, 7, 8}) {
    const Sample s = sample(star, 1e-4, cells);
    portable.linearise(s.model.problem, s.time, s.model.state);
    other.linearise(s.model.problem, s.time, s.model.state);
    const BlockVector sizes = row_sizes(s.model, portable.jacobian());
    BlockMatrix difference = portable.jacobian();
    for (int i = 0; i <= cells; ++i) {
      for (std::size_t e = 0; e < difference.entries().size(); ++e) {
        difference.values(i)[e] -= other.jacobian().values(i)[e];
      }
    }
    error = worse(error, residual_difference(portable.residual(), other.residual(), sizes));
    error = worse(
        error, residual_difference(row_sizes(s.model, difference), BlockVector(cells + 1), sizes));

    std::vector<Conserved> ours;
    std::vector<Conserved> theirs;
    portable.evaluate(s.model.problem, s.time, s.model.state);
    portable.conserved(ours);
    other.evaluate(s.model.problem, s.time, s.model.state);
    other.conserved(theirs);
    for (int i = 0; i <= cells; ++i) {
      for (int k = 0; k < conserved_count; ++k) {
        if (ours[i][k] != theirs[i][k])
          error = worse(error, std::abs(theirs[i][k] / ours[i][k] - 1));
      }
    }
  }
  return error;
}

TEST(Kernels, PortableAndAvx2Agree) {
  if (best_instructions() != Instructions::avx2) GTEST_SKIP() << "needs AVX2";
  EXPECT_LT(recorded("difference", difference_from_portable(Assembler(Instructions::avx2))), 1e-11);
  EXPECT_LT(
      difference_from_portable(Assembler(Instructions::avx2), with_small_eddies(toy_parameters())),
      1e-11);
}

TEST(Kernels, ThoseOfADeviceAgreeWhenTheHostRunsThem) {
  start_kokkos();
  EXPECT_LT(recorded("difference", difference_from_portable(Assembler(emulated_device()))), 1e-11);
}

TEST(Symmetry, SwappingTheColumnsMirrorsTheResidual) {
  Sample s = sample(with_every_closure(toy_parameters()), 0);
  s.model.problem.constants.paper_advection = true;
  const Model earlier{s.model.problem, roughened(s.model, 3)};
  Assembler assembler;
  const auto residual = [&](const Model& before, const Model& now) {
    TimeDerivative time;
    assembler.evaluate(before.problem, time, before.state);
    assembler.conserved(time.reference);
    time.rate.fill(1e-4);
    assembler.linearise(now.problem, time, now.state);
    return assembler.residual();
  };

  BlockVector swapped = residual(mirrored(earlier), mirrored(s.model));
  for (Block& zone : swapped) {
    for (const int k :
         {equation::contrast_continuity, equation::contrast_motion, equation::horizontal_motion}) {
      zone[k] = -zone[k];
    }
    for (const int k : {equation::energy, equation::radiation_energy, equation::radiation_flux}) {
      std::swap(zone[k + up], zone[k + down]);
    }
  }
  const BlockVector original = residual(earlier, s.model);
  const BlockVector sizes = row_sizes(s.model, assembler.jacobian());
  EXPECT_LT(recorded("difference", residual_difference(original, swapped, sizes)), 1e-11);
}

}  // namespace
}  // namespace twocol::testing
