#include "scheme/assembler.hpp"

#include "scheme/execution.hpp"

namespace twocol {

Assembler::Assembler(Instructions instructions) : host_(host_kernels(instructions)) {
#ifdef TWOCOL_HAS_DEVICE
  device_ = device_kernels();
#endif
}

void Assembler::evaluate(const Problem& problem, const TimeDerivative& time, const State& state,
                         CellMatter matter) {
  if (matter == CellMatter::anew) evaluate_microphysics(problem, state);
  run(Derivatives::none, problem, time, state);
}

void Assembler::linearise(const Problem& problem, const TimeDerivative& time, const State& state) {
  const int zones = static_cast<int>(state.size());
  if (jacobian_.blocks() != zones) jacobian_ = BlockMatrix(zones, jacobian_entries());
  evaluate_microphysics(problem, state);
  run(Derivatives::all, problem, time, state);
}

void Assembler::perturb(const Problem& problem, const TimeDerivative& time, const State& state,
                        const BlockVector& change, const std::vector<Conserved>& reference_change,
                        CellMatter matter) {
  if (matter == CellMatter::anew) evaluate_microphysics(problem, state);
  run(Derivatives::along, problem, time, state, change, reference_change);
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

void Assembler::run(Derivatives wanted, const Problem& problem, const TimeDerivative& time,
                    const State& state, std::span<const Block> change,
                    std::span<const Conserved> reference_change) {
  residual_.resize(state.size());
  if (time.reference.empty()) zeros_.resize(state.size());

  Kernels& kernels = device_ && kokkos_threads() > 0 ? *device_ : *host_;
  kernels.run(wanted, {.constants = problem.constants,
                       .rate = time.rate,
                       .state = state,
                       .reference = time.reference.empty() ? zeros_ : time.reference,
                       .change = change,
                       .reference_change = reference_change,
                       .gas = gas_,
                       .opacity = opacity_,
                       .particle_ratio = particle_ratio_,
                       .residual = residual_,
                       .jacobian = jacobian_});
  if (wanted != Derivatives::all) used_ = &kernels;
}

}  // namespace twocol
