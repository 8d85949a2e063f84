#include <benchmark/benchmark.h>

#include <cmath>
#include <filesystem>
#include <vector>

#include "io/tables/opacity_files.hpp"
#include "physics/formula_opacity.hpp"
#include "physics/tabulated_opacity.hpp"

namespace twocol {
namespace {

constexpr Composition usual{0.73, 0.007};

/// 1000 cells from 5000 K to 2e6 K. The argument says whether each has its own composition.
void opacity_of_1000_cells(benchmark::State& state) {
  const auto opacity = formula_opacity(usual);
  std::vector<Conditions> cells;
  for (int i = 0; i < 1000; ++i) {
    const double temperature = 5000 * std::pow(400, i / 1000.0);
    const double drift = state.range(0) == 0 ? 0 : 1e-6 * i;
    cells.push_back(conditions(3e-22 * std::pow(temperature, 3), temperature,
                               {usual.x - 100 * drift, usual.z + drift}));
  }
  std::vector<OpacityState> states(cells.size());
  opacity->evaluate(cells, states);
  while (state.KeepRunning()) opacity->evaluate(cells, states);
}
BENCHMARK(opacity_of_1000_cells)->ArgName("varying")->Arg(0)->Arg(1)->Unit(benchmark::kMicrosecond);

void opacity_from_formula(benchmark::State& state) {
  while (state.KeepRunning()) benchmark::DoNotOptimize(formula_opacity(usual));
}
BENCHMARK(opacity_from_formula)->Unit(benchmark::kMillisecond);

void opacity_from_files(benchmark::State& state) {
  const auto folder = std::filesystem::path(TWOCOL_SHARED_DIR) / "data/opacity";
  if (!std::filesystem::exists(folder)) state.SkipWithError("needs the opacity tables");
  while (state.KeepRunning()) {
    benchmark::DoNotOptimize(tabulated_opacity(
        read_opacity_tables({folder / "opal/GN93hz", folder / "f05_gn93"}), usual));
  }
}
BENCHMARK(opacity_from_files)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace twocol
