// Runs the stages of the assembly: as plain loops, on the host's threads, or on a device.
#pragma once

#include <cfenv>
#include <chrono>
#include <cstdint>

#include "scheme/assembly/kernel.hpp"
#include "scheme/execution.hpp"

namespace twocol {

template <class Space>
using RowPolicy = Kokkos::RangePolicy<Space, Kokkos::IndexType<int>>;

/// Calls run(first row, end row) with the kernel set to each stage in turn.
template <class Target, Derivatives Wanted>
void for_each_stage(AssemblyKernel<Target, Wanted>& kernel, const auto& run) {
  const auto run_all = [&]<class... Stages>(List<Stages...> /*stages*/) {
    kernel.stage = 0;
    ((run(-Stages::before, kernel.data.lanes.rows + Stages::after), ++kernel.stage), ...);
  };
  run_all(typename Target::System::Stages{});
}

/// Each stage runs one row behind the one before, and so finds its terms still in the cache.
template <class Target, Derivatives Wanted>
void sweep(AssemblyKernel<Target, Wanted>& kernel) {
  constexpr int stages = length<typename Target::System::Stages>;
  const int last_lead = kernel.data.lanes.rows + FirstStage::after + stages;
  for (int lead = -FirstStage::before; lead < last_lead; ++lead) {
    for_each_stage(kernel, [&](int first, int end) {
      const int row = lead - kernel.stage;
      if (row >= first && row < end) kernel(row);
    });
  }
}

/// Gives each of the host's threads one stretch of rows.
inline void share_rows(int threads, int first, int end, const auto& kernel) {
  std::fenv_t callers;
  std::fegetenv(&callers);
  const std::int64_t count = end - first;
  const auto work = [&](int part) {
    // A thread of the host's pool may trap or round differently from the caller.
    std::fenv_t own;
    std::fegetenv(&own);
    std::fesetenv(&callers);
    const auto last = static_cast<int>(count * (part + 1) / threads);
    for (auto k = static_cast<int>(count * part / threads); k < last; ++k) kernel(first + k);
    std::fesetenv(&own);
  };
  Kokkos::parallel_for("twocol", RowPolicy<Kokkos::DefaultHostExecutionSpace>(0, threads), work);
}

template <Derivatives Wanted, class Lanes, class System>
void launch(const KernelData<OnHost<Lanes, System>>& data, ThreadChoice& choice) {
  AssemblyKernel<OnHost<Lanes, System>, Wanted> kernel{data, 0};
  const auto run_on = [&](int threads) {
    if (threads == 1 && Wanted == Derivatives::all) return sweep(kernel);
    for_each_stage(kernel, [&](int first, int end) {
      if (threads > 1) return share_rows(threads, first, end, kernel);
      for (int row = first; row < end; ++row) kernel(row);
    });
  };
  const int threads = kokkos_threads();
  if (threads <= 1) return run_on(1);

  const auto start = std::chrono::steady_clock::now();
  run_on(choice.use_threads() ? threads : 1);
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
  choice.record(elapsed.count(), data.lanes.rows);
}

/// Kokkos counts rows from zero.
template <class Kernel>
struct FromRow {
  Kernel kernel;
  int first;

  TWOCOL_INLINE void operator()(int k) const { kernel(first + k); }
};

template <Derivatives Wanted, class Space, class System>
void launch(const KernelData<OnDevice<Space, System>>& data, ThreadChoice& /*choice*/) {
  using Kernel = AssemblyKernel<OnDevice<Space, System>, Wanted>;
  Kernel kernel{data, 0};
  for_each_stage(kernel, [&](int first, int end) {
    Kokkos::parallel_for("twocol", RowPolicy<Space>(0, end - first),
                         FromRow<Kernel>{kernel, first});
  });
}

}  // namespace twocol
