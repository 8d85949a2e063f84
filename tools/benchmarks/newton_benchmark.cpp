// One Newton iteration on the relaxed default Cepheid, against LAPACK's banded solver.
#include <benchmark/benchmark.h>
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <random>
#include <string>
#include <vector>

#include "physics/formula_opacity.hpp"
#include "physics/saha_gas.hpp"
#include "scheme/execution.hpp"
#include "solver/envelope.hpp"

// NOLINTBEGIN(readability-identifier-naming)
extern "C" {
void dgbsv_(const int* n, const int* kl, const int* ku, const int* nrhs, double* ab,
            const int* ldab, int* ipiv, double* b, const int* ldb, int* info);
void openblas_set_num_threads(int threads);
char* openblas_get_corename();
}
// NOLINTEND(readability-identifier-naming)

namespace twocol {
namespace {

constexpr int usual_points = 500;

const Model& cepheid(int points = usual_points) {
  static std::map<int, Model> models;
  if (!models.contains(points)) {
    Parameters parameters;
    parameters.points = points;
    const Composition composition{parameters.x, parameters.z};
    Envelope envelope(parameters, {saha_gas(composition), formula_opacity(composition)});
    const Outcome outcome = envelope.relax();
    if (!envelope.stationary()) throw std::runtime_error(outcome.diagnosis);
    models.emplace(points, envelope.model());
  }
  return models.at(points);
}

/// The stationary equations of the Cepheid, linearised and factorised.
struct Linearised {
  const Model& model = cepheid();
  Assembler assembler;
  BlockSolver solver;
  BlockVector scales;

  Linearised() {
    assembler.linearise(model.problem, {}, model.state);
    unknown_scales(model.problem.constants, model.state, scales);
    if (!solver.factorise(assembler.jacobian(), scales)) throw std::runtime_error("singular");
  }
};

/// A x = b in LAPACK's band storage, for blocks of `width` unknowns and a five-point stencil.
struct BandSystem {
  int size;
  int bands;  // on each side
  int height;
  std::vector<double> matrix;
  std::vector<double> right;
  std::vector<int> pivots;

  BandSystem(int blocks, int width)
      : size(blocks * width),
        bands(3 * width - 1),
        height(3 * bands + 1),
        matrix(static_cast<std::size_t>(size) * height),
        right(size, 1),
        pivots(size) {}

  double& at(int row, int column) { return matrix[column * height + 2 * bands + row - column]; }

  bool solve() {
    const int one = 1;
    int info = 0;
    dgbsv_(&size, &bands, &bands, &one, matrix.data(), &height, pivots.data(), right.data(), &size,
           &info);
    return info == 0;
  }
};

/// The Jacobian, with the scaling that pivoting needs, in blocks of `width` >= 13. Further unknowns
/// repeat the pattern of the first ones, with random values.
BandSystem band_system(const Linearised& linear, const BlockVector& right, int width) {
  const BlockMatrix& jacobian = linear.assembler.jacobian();
  const auto scaled = [&](int i, BlockEntry entry, double value) {
    return value * linear.scales[i + entry.offset][entry.column];
  };
  BlockVector largest(jacobian.blocks());
  jacobian.for_each([&](int i, BlockEntry entry, double value) {
    largest[i][entry.row] = std::max(largest[i][entry.row], std::abs(scaled(i, entry, value)));
  });

  BandSystem system(jacobian.blocks(), width);
  std::mt19937 generator(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp)
  std::uniform_real_distribution<double> random(-1, 1);
  jacobian.for_each([&](int i, BlockEntry entry, double value) {
    for (int row = entry.row; row < width; row += unknown::plain_count) {
      for (int column = entry.column; column < width; column += unknown::plain_count) {
        system.at(i * width + row, (i + entry.offset) * width + column) =
            std::max(row, column) < unknown::plain_count ? scaled(i, entry, value) / largest[i][row]
                                                         : random(generator);
      }
    }
    system.right[i * width + entry.row] = right[i][entry.row] / largest[i][entry.row];
  });
  return system;
}

/// The right side of the Newton step that follows a rise of the base luminosity by 1 %.
BlockVector brightening(const Model& model) {
  Problem brighter = model.problem;
  brighter.constants.base.luminosity *= 1.01;
  Assembler assembler;
  assembler.evaluate(brighter, {}, model.state);
  return assembler.residual();
}

/// The largest difference over the largest entry; infinite if an entry is not finite.
double difference(const std::vector<double>& x, const std::vector<double>& reference) {
  double worst = 0;
  double largest = 0;
  for (std::size_t k = 0; k < x.size(); ++k) {
    if (!std::isfinite(x[k] - reference[k])) return INFINITY;
    worst = std::max(worst, std::abs(x[k] - reference[k]));
    largest = std::max(largest, std::abs(reference[k]));
  }
  return worst / largest;
}

/// Returns the block solver's difference from dgbsv. The matrix is ill conditioned, so it also
/// prints how far dgbsv's own solution moves when the matrix is rounded differently.
double compare_with_lapack(const char* name, const Linearised& linear, BlockVector right) {
  BandSystem system = band_system(linear, right, unknown::plain_count);
  BandSystem rounded = system;
  for (double& entry : rounded.matrix) entry *= 0.7;
  for (double& entry : rounded.right) entry *= 0.7;
  if (!system.solve() || !rounded.solve()) return INFINITY;

  linear.solver.solve(right);
  std::vector<double> ours;
  for (std::size_t i = 0; i < right.size(); ++i) {
    for (int k = 0; k < unknown::plain_count; ++k)
      ours.push_back(right[i][k] / linear.scales[i][k]);
  }
  const double found = difference(ours, system.right);
  const double rounding = difference(rounded.right, system.right);
  fmt::print("{}: differs from dgbsv by {:.1e}; rounding moves dgbsv by {:.1e}\n", name, found,
             rounding);
  return found;
}

/// Four digits show that both solve the same system, not that they are equally accurate.
bool agrees_with_lapack() {
  const Linearised linear;
  compare_with_lapack("A solution of ones", linear, linear.assembler.jacobian() * linear.scales);
  return compare_with_lapack("A Newton step", linear, brightening(linear.model)) < 1e-4;
}

void iteration(benchmark::State& timer) {
  Model model = cepheid(static_cast<int>(timer.range(0)));
  Newton newton;
  const auto iterate = [&] {
    if (!newton.solve(model.problem, {}, model.state, {.tolerance = 1e-3, .max_iterations = 1})) {
      timer.SkipWithError("left the stationary state");
    }
  };
  iterate();
  while (timer.KeepRunning()) iterate();
}

void microphysics(benchmark::State& timer) {
  const Model& model = cepheid();
  std::vector<Conditions> cells(2 * model.state.size());
  std::vector<GasState> gas(cells.size());
  std::vector<OpacityState> opacity(cells.size());
  while (timer.KeepRunning()) {
    for (std::size_t k = 0; k < cells.size(); ++k) {
      const Block& zone = model.state[k / 2];
      cells[k] = conditions(zone[unknown::density + k % 2], zone[unknown::temperature + k % 2],
                            model.problem.composition);
    }
    model.problem.microphysics.gas->evaluate(cells, gas);
    model.problem.microphysics.opacity->evaluate(cells, opacity);
  }
}

void microphysics_and_assembly(benchmark::State& timer) {
  Linearised linear;
  while (timer.KeepRunning()) {
    linear.assembler.linearise(linear.model.problem, {}, linear.model.state);
  }
}

void factorisation(benchmark::State& timer) {
  Linearised linear;
  while (timer.KeepRunning()) {
    benchmark::DoNotOptimize(linear.solver.factorise(linear.assembler.jacobian(), linear.scales));
  }
}

void substitution(benchmark::State& timer) {
  const Linearised linear;
  BlockVector correction;
  while (timer.KeepRunning()) {
    correction = linear.assembler.residual();
    linear.solver.solve(correction);
  }
}

void scales_and_update(benchmark::State& timer) {
  Linearised linear;
  State state = linear.model.state;
  BlockVector correction = linear.assembler.residual();
  linear.solver.solve(correction);
  const Coefficients& constants = linear.model.problem.constants;
  while (timer.KeepRunning()) {
    unknown_scales(constants, state, linear.scales);
    benchmark::DoNotOptimize(largest_change(constants, state, correction));
    apply_change(state, correction, -1);
  }
}

void dgbsv(benchmark::State& timer, int width) {
  const Linearised linear;
  const BandSystem original = band_system(linear, brightening(linear.model), width);
  BandSystem system = original;
  while (timer.KeepRunning()) {
    timer.PauseTiming();
    system = original;
    timer.ResumeTiming();
    if (!system.solve()) timer.SkipWithError("singular");
  }
  timer.SetLabel(fmt::format("{} unknowns, {} bands each side", system.size, system.bands));
}

BENCHMARK(iteration)->Arg(125)->Arg(250)->Arg(usual_points)->Arg(1000)->Arg(2000)->Arg(5000);
BENCHMARK(microphysics);
BENCHMARK(microphysics_and_assembly);
BENCHMARK(factorisation);
BENCHMARK(substitution);
BENCHMARK(scales_and_update);
BENCHMARK_CAPTURE(dgbsv, same_matrix, unknown::plain_count);
BENCHMARK_CAPTURE(dgbsv, unit, 16);

/// Ends the usual table with the ratios of the least CPU times.
class RatioReporter : public benchmark::ConsoleReporter {
 public:
  RatioReporter() : ConsoleReporter(OO_None) {}

  void ReportRuns(const std::vector<Run>& runs) override {
    ConsoleReporter::ReportRuns(runs);
    for (const Run& run : runs) {
      const double time = run.GetAdjustedCPUTime();
      if (run.run_type != Run::RT_Iteration || !(time > 0)) continue;
      double& least = times_.try_emplace(run.benchmark_name(), time).first->second;
      least = std::min(least, time);
    }
  }

  void Finalize() override {
    const std::string ours = fmt::format("iteration/{}", usual_points);
    for (const char* other : {"dgbsv/same_matrix", "dgbsv/unit"}) {
      if (!times_.contains(ours) || !times_.contains(other)) continue;
      GetOutputStream() << fmt::format("{} : {} = {:.3f}\n", ours, other,
                                       times_[ours] / times_[other]);
    }
  }

 private:
  std::map<std::string, double> times_;
};

}  // namespace
}  // namespace twocol

int main(int argc, char** argv) try {
  benchmark::Initialize(&argc, argv);
  if (argc == 2 && std::string(argv[1]) == "--kokkos") {
    benchmark::AddCustomContext("Kokkos threads", std::to_string(twocol::start_kokkos()));
  } else if (benchmark::ReportUnrecognizedArguments(argc, argv)) {
    return 2;
  }
  openblas_set_num_threads(1);
  benchmark::AddCustomContext("OpenBLAS kernels", openblas_get_corename());

  if (!twocol::agrees_with_lapack()) return 1;

  twocol::RatioReporter reporter;
  benchmark::SetDefaultTimeUnit(benchmark::kMicrosecond);
  benchmark::RunSpecifiedBenchmarks(&reporter);
  return 0;
} catch (const std::exception& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 1;
}
