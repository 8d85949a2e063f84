#include "scheme/assembler.hpp"

#include "scheme/equations/eddy_system.hpp"
#include "scheme/execution.hpp"

namespace twocol {
namespace {

void ask_laws(const Microphysics& laws, MatterValues& cells) {
  cells.gas.resize(cells.conditions.size());
  cells.opacity.resize(cells.conditions.size());
  laws.gas->evaluate(cells.conditions, cells.gas);
  laws.opacity->evaluate(cells.conditions, cells.opacity);
}

void make_room(BlockMatrix& matrix, int zones, const std::vector<BlockEntry>& entries, int size) {
  if (matrix.blocks() != zones || matrix.size() != size) matrix = {zones, entries, size};
}

template <class... Terms>
Conserved values_of(List<Terms...> /*terms*/, const StoredValues& stored, int zone) {
  return {stored.at(index_in<Terms, equations::TurbulentColumns::Terms>, zone)...};
}

}  // namespace

void Assembler::choose_kernels(const Coefficients& constants) {
  const Equations wanted = constants.is_turbulent() ? Equations::turbulent : Equations::plain;
  if (host_ && wanted == equations_) return;
  equations_ = wanted;
  jacobian_ = {};
  residual_.clear();  // the plain equations leave the last places at zero
  if (!instructions_) return;
  host_ = host_kernels(*instructions_, wanted);
#ifdef TWOCOL_HAS_DEVICE
  device_ = device_kernels(wanted);
#endif
}

void Assembler::evaluate(const Problem& problem, const TimeDerivative& time, const State& state,
                         CellMatter matter) {
  find_matter(problem, state, matter);
  stored_ = run(Derivatives::none, pass_over(problem, time, state, jacobian_)).stored();
}

void Assembler::linearise(const Problem& problem, const TimeDerivative& time, const State& state) {
  update(problem, time, state, 0, 0, CellMatter::anew);
}

void Assembler::linearise_again(const Problem& problem, const TimeDerivative& time,
                                const State& state, StepCouplings& couplings) {
  Pass pass = pass_over(problem, time, state, jacobian_);
  const JacobianShape& shape = host_->shape();
  make_room(jacobian_, zones(), shape.entries, shape.size);
  make_room(couplings.by_reference, zones(), shape.by_reference, shape.size);
  make_room(couplings.conserved, zones(), shape.of_conserved, shape.size);
  pass.conserved_jacobian = &couplings.conserved;
  run(Derivatives::all, pass);
  run(Derivatives::by_reference, pass_over(problem, time, state, couplings.by_reference));
}

void Assembler::update(const Problem& problem, const TimeDerivative& time, const State& state,
                       int first, int first_linearised, CellMatter matter) {
  find_matter(problem, state, matter);
  Pass pass = pass_over(problem, time, state, jacobian_);
  pass.first = first;
  pass.end = first_linearised;
  if (first < first_linearised) run(Derivatives::none, pass);
  if (first_linearised == zones()) return;
  make_room(jacobian_, zones(), host_->shape().entries, host_->shape().size);
  pass.first = first_linearised;
  pass.end = zones();
  run(Derivatives::all, pass);
}

void Assembler::conserved(std::vector<Conserved>& values) const {
  values.resize(zones());
  for (int i = 0; i < zones(); ++i) {
    values[i] = equations_ == Equations::plain
                    ? values_of(TwoColumns::ConservedTerms{}, stored_, i)
                    : values_of(equations::TurbulentColumns::ConservedTerms{}, stored_, i);
  }
}

void Assembler::perturb(const Problem& problem, const TimeDerivative& time, const State& state,
                        const BlockVector& change, const std::vector<Conserved>& reference_change,
                        CellMatter matter) {
  find_matter(problem, state, matter);
  Pass pass = pass_over(problem, time, state, jacobian_);
  pass.change = change;
  pass.reference_change = reference_change;
  stored_ = run(Derivatives::along, pass).stored();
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

void Assembler::find_matter(const Problem& problem, const State& state, CellMatter which) {
  if (which == CellMatter::as_last) return;
  if (which == CellMatter::where_changed && !problem.microphysics.layers) {
    return update_matter(problem, state);
  }
  matter_.conditions.resize(2 * state.size());
  for (std::size_t i = 0; i < state.size(); ++i) {
    for (const Column c : {up, down}) {
      matter_.conditions[2 * i + c] = problem.conditions_of(state, i, c);
    }
  }
  matter_.particle_ratio.assign(state.size(), 1);
  for (int i = 0; problem.microphysics.layers && i + 1 < std::ssize(state); ++i) {
    matter_.particle_ratio[i] = ionised_particles(conditions(i + 1, up).composition) /
                                ionised_particles(conditions(i, up).composition);
  }
  ask_laws(problem.microphysics, matter_);
}

void Assembler::update_matter(const Problem& problem, const State& state) {
  constexpr double slight = 1e-6;  // its square is lost among the errors of the laws' splines
  changed_.conditions.clear();
  changed_places_.clear();
  for (std::size_t k = 0; k < matter_.conditions.size(); ++k) {
    Conditions& cell = matter_.conditions[k];
    const auto c = static_cast<Column>(k % 2);
    const double density = state[k / 2][unknown::density + c];
    const double temperature = state[k / 2][unknown::temperature + c];
    const double by_density = density / cell.density - 1;
    const double by_temperature = temperature / cell.temperature - 1;
    if (!(std::abs(by_density) < slight && std::abs(by_temperature) < slight)) {
      cell = changed_.conditions.emplace_back(problem.conditions_of(state, k / 2, c));
      changed_places_.push_back(k);
      continue;
    }
    cell = {density, temperature, cell.ln_density + by_density,
            cell.ln_temperature + by_temperature, cell.composition};
    GasState& gas = matter_.gas[k];
    OpacityState& opacity = matter_.opacity[k];
    for (Response* f :
         {&gas.pressure, &gas.energy, &gas.nabla_ad, &opacity.rosseland, &opacity.planck}) {
      f->value += f->d_ln_density * by_density + f->d_ln_temperature * by_temperature;
    }
  }
  if (changed_places_.empty()) return;
  ask_laws(problem.microphysics, changed_);
  for (std::size_t j = 0; j < changed_places_.size(); ++j) {
    matter_.gas[changed_places_[j]] = changed_.gas[j];
    matter_.opacity[changed_places_[j]] = changed_.opacity[j];
  }
}

Pass Assembler::pass_over(const Problem& problem, const TimeDerivative& time, const State& state,
                          BlockMatrix& matrix) {
  choose_kernels(problem.constants);
  residual_.resize(state.size());
  if (time.reference.empty()) zeros_.resize(state.size());
  return {.constants = problem.constants,
          .rate = time.rate,
          .first = 0,
          .end = zones(),
          .state = state,
          .reference = time.reference.empty() ? zeros_ : time.reference,
          .change = {},
          .reference_change = {},
          .gas = matter_.gas,
          .opacity = matter_.opacity,
          .particle_ratio = matter_.particle_ratio,
          .residual = residual_,
          .jacobian = matrix};
}

Kernels& Assembler::run(Derivatives wanted, const Pass& pass) {
  Kernels& kernels = device_ && kokkos_threads() > 0 ? *device_ : *host_;
  kernels.run(wanted, pass);
  return kernels;
}

}  // namespace twocol
