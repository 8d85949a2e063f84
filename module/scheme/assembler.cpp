#include "scheme/assembler.hpp"

#include <Kokkos_Core.hpp>
#include <algorithm>
#include <cfenv>
#include <chrono>
#include <cstdint>

#include "scheme/execution.hpp"
#include "scheme/kernel.hpp"
#include "scheme/layout.hpp"

namespace twocol {
namespace {

// Each lane works through its own stretch of zones. A stage also covers the rows beyond both ends
// of that stretch which later stages read.
constexpr int stage_count = length<equations::Stages>;
constexpr std::array<int, stage_count> rows_before = {3, 2, 1, 0, 0};
constexpr std::array<int, stage_count> rows_after = {3, 2, 1, 1, 0};

/// Runs the stages through Kokkos in `parts` pieces each, or as plain loops if that is 0.
template <class Real, Derivatives Wanted>
void run_stages(const KernelData& data, int parts) {
  using Policy = Kokkos::RangePolicy<Kokkos::DefaultHostExecutionSpace, Kokkos::IndexType<int>>;
  std::fenv_t callers;
  if (parts > 0) std::fegetenv(&callers);
  for (int stage = 0; stage < stage_count; ++stage) {
    const AssemblyKernel<Real, Wanted> kernel{data, stage};
    const int first = -rows_before[stage];
    const std::int64_t count = data.rows + rows_after[stage] - first;
    if (parts == 0) {
      for (int k = 0; k < count; ++k) kernel(first + k);
      continue;
    }
    Kokkos::parallel_for("twocol", Policy(0, parts), [&](int part) {
      // A thread of the host's pool may trap or round differently from the caller.
      std::fenv_t own;
      std::fegetenv(&own);
      std::fesetenv(&callers);
      const auto end = static_cast<int>(count * (part + 1) / parts);
      for (auto k = static_cast<int>(count * part / parts); k < end; ++k) kernel(first + k);
      std::fesetenv(&own);
    });
  }
}

template <class Real, Derivatives Wanted>
void launch(const KernelData& data, ThreadChoice& choice) {
  const int threads = kokkos_threads();
  if (threads <= 1) return run_stages<Real, Wanted>(data, threads);

  const auto start = std::chrono::steady_clock::now();
  run_stages<Real, Wanted>(data, choice.use_threads() ? threads : 0);
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
  choice.record(elapsed.count(), data.rows);
}

template <class... Terms>
constexpr std::array<int, conserved_count> stored_indices(List<Terms...> /*terms*/) {
  return {index_in<Terms, StoredTerms>...};
}

}  // namespace

Assembler::Assembler(Instructions instructions)
    : lanes_(instructions == Instructions::avx2 ? 4 : 2) {}

void Assembler::evaluate(const Problem& problem, const TimeDerivative& time, const State& state) {
  run<Derivatives::none>(problem, time, state);
}

void Assembler::linearise(const Problem& problem, const TimeDerivative& time, const State& state) {
  const int zones = static_cast<int>(state.size());
  if (jacobian_.blocks() != zones) jacobian_ = BlockMatrix(zones, jacobian_entries());
  run<Derivatives::all>(problem, time, state);
}

void Assembler::perturb(const Problem& problem, const TimeDerivative& time, const State& state,
                        const BlockVector& change, const std::vector<Conserved>& reference_change) {
  run<Derivatives::along>(problem, time, state, change[0].data(), reference_change[0].data());
}

BlockMatrix Assembler::inertia(const Problem& problem, const State& state, double rate) {
  TimeDerivative time;
  evaluate(problem, time, state);
  conserved(time.reference);
  linearise(problem, time, state);
  BlockMatrix difference = jacobian_;
  time.rate.fill(rate);
  linearise(problem, time, state);
  for (int i = 0; i < zones(); ++i) {
    const std::span<double> values = difference.values(i);
    for (std::size_t e = 0; e < values.size(); ++e) {
      values[e] = (jacobian_.values(i)[e] - values[e]) / rate;
    }
  }
  return difference;
}

void Assembler::evaluate_microphysics(const Problem& problem, const State& state) {
  conditions_.resize(2 * state.size());
  gas_.resize(conditions_.size());
  opacity_.resize(conditions_.size());
  for (std::size_t i = 0; i < state.size(); ++i) {
    for (const Column c : {up, down}) {
      conditions_[2 * i + c] = problem.conditions_of(state, i, c);
    }
  }
  particle_ratio_.assign(state.size(), 1);
  for (int i = 0; problem.microphysics.layers && i + 1 < std::ssize(state); ++i) {
    particle_ratio_[i] = ionised_particles(conditions(i + 1, up).composition) /
                         ionised_particles(conditions(i, up).composition);
  }
  problem.microphysics.gas->evaluate(conditions_, gas_);
  problem.microphysics.opacity->evaluate(conditions_, opacity_);
}

template <Derivatives Wanted>
void Assembler::run(const Problem& problem, const TimeDerivative& time, const State& state,
                    const double* change, const double* reference_change) {
  constexpr bool jacobian = Wanted == Derivatives::all;
  if (!jacobian) numbers_a_term_ = Wanted == Derivatives::along ? 2 : 1;
  evaluate_microphysics(problem, state);

  const int zones = static_cast<int>(state.size());
  const int record_size =
      jacobian ? differentiated_record_size() : numbers_a_term_ * length<StoredTerms>;
  rows_ = (zones + lanes_ - 1) / lanes_;
  const std::size_t row_size = static_cast<std::size_t>(record_size) * lanes_;
  auto& terms = jacobian ? differentiated_ : values_;
  terms.resize((rows_before[0] + rows_ + rows_after[0]) * row_size / 4 + 1);
  residual_.resize(zones);
  if (time.reference.empty()) zeros_.resize(zones);

  KernelData data{.constants = problem.constants,
                  .rate = {},
                  .zones = zones,
                  .rows = rows_,
                  .record_size = record_size,
                  .state = state[0].data(),
                  .reference = (time.reference.empty() ? zeros_ : time.reference)[0].data(),
                  .change = change,
                  .reference_change = reference_change,
                  .gas = gas_.data(),
                  .opacity = opacity_.data(),
                  .particle_ratio = particle_ratio_.data(),
                  .terms = terms[0].values.data() + rows_before[0] * row_size,
                  .residual = residual_[0].data(),
                  .jacobian = jacobian ? jacobian_.values(0).data() : nullptr};
  std::copy(time.rate.begin(), time.rate.end(), data.rate);
  ThreadChoice& choice = jacobian ? differentiated_choice_ : values_choice_;
#ifdef TWOCOL_HAS_AVX2
  if (lanes_ == 4) return launch<FourLanes, Wanted>(data, choice);
#endif
  launch<TwoLanes, Wanted>(data, choice);
}

double Assembler::stored(int term, int zone) const {
  const std::size_t row = rows_before[0] + zone % rows_;
  const std::size_t place =
      ((row * length<StoredTerms> + term + 1) * numbers_a_term_ - 1) * lanes_ + zone / rows_;
  return values_[place / 4].values[place % 4];
}

void Assembler::conserved(std::vector<Conserved>& values) const {
  constexpr auto terms = stored_indices(equations::ConservedTerms{});
  values.resize(residual_.size());
  for (int i = 0; i < static_cast<int>(values.size()); ++i) {
    for (int k = 0; k < conserved_count; ++k) values[i][k] = stored(terms[k], i);
  }
}

}  // namespace twocol
