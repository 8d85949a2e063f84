#include "solver/time/history.hpp"

#include <algorithm>

#include "solver/newton/correction.hpp"

namespace twocol {

void EnergyAccount::add(const TimeDerivative& time, double step, const Exchange& power) {
  for (int k = 0; k < exchange::count; ++k) {
    const double gain = time.slope_span * slope[k] + time.derivative_span * derivative[k] +
                        power[k] / time.rate[conserved::cell_energy];
    value[k] += gain;
    slope[k] = gain / step;
  }
  derivative = power;
}

void History::restart(Assembler& assembler, const Problem& problem, const State& state) {
  assembler.evaluate(problem, {}, state);
  assembler.conserved(value);
  slope.assign(state.size(), {});
  derivative.assign(state.size(), {});
  last_change.assign(state.size(), {});
  last_step = 0;
  differences.clear();
  earlier_steps.clear();
  account = {.initial = total_energy(problem.constants, value)};
}

void History::backward_euler(double step, TimeDerivative& time) const {
  time.rate.fill(1 / step);
  time.reference = value;
  time.slope_span = time.derivative_span = 0;
}

void History::centred(double step, double weight, TimeDerivative& time) const {
  if (last_step == 0) return backward_euler(step, time);

  // The parabola through three levels has, at the fraction `weight` of the step, the derivative
  // s + bend (s - slope), where s is the new slope. That equals the weighted mean of the
  // derivatives at the two ends.
  const double bend = (2 * weight - 1) * step / (step + last_step);
  const double span = step / (1 + bend);
  time.rate.fill(1 / (weight * span));
  time.slope_span = span * bend;
  time.derivative_span = span * (1 - weight);
  refer(time);
}

void History::refer(TimeDerivative& time) const {
  time.reference.resize(value.size());
  for (std::size_t i = 0; i < value.size(); ++i) {
    for (int k = 0; k < conserved_count; ++k) {
      time.reference[i][k] =
          value[i][k] + (time.slope_span * slope[i][k] + time.derivative_span * derivative[i][k]);
    }
  }
}

void History::extrapolate(const Coefficients& constants, double step, State& state) const {
  if (last_step == 0) return;
  constexpr double boldest = 0.5;
  const double size = step / last_step * largest_change(constants, state, last_change).size;
  apply_change(state, last_change, step / last_step * boldest / std::max(size, boldest));
}

// Newton's form of the polynomial through the last states.
void History::bend(const Coefficients& constants, const State& state, double step,
                   BlockVector& change) const {
  const std::size_t zones = state.size();
  change.assign(zones, {});
  double reach = step + last_step;
  double factor = step;
  double last_size = step / last_step * largest_change(constants, state, last_change).size;
  BlockVector term;
  for (std::size_t order = 0; order < earlier_steps.size(); ++order) {
    factor *= reach;
    reach += earlier_steps[order];
    const auto first = differences.begin() + static_cast<std::ptrdiff_t>(order * zones);
    term.assign(first, first + static_cast<std::ptrdiff_t>(zones));
    const double size = factor * largest_change(constants, state, term).size;
    if (!(size < std::min(last_size, 0.3))) return;
    add_multiple(change, factor, term);
    last_size = size;
  }
}

void History::raise_differences(const BlockVector& change, double step) {
  constexpr std::size_t orders = 2;  // more save no iterations
  const std::size_t zones = change.size();
  earlier_steps.insert(earlier_steps.begin(), last_step);
  earlier_steps.resize(std::min(earlier_steps.size(), orders));
  differences.resize(earlier_steps.size() * zones);
  for (std::size_t i = 0; i < zones; ++i) {
    Block rise;  // of the difference of one order lower
    for (int k = 0; k < block_size; ++k)
      rise[k] = change[i][k] / step - last_change[i][k] / last_step;
    double span = step;
    for (std::size_t order = 0; order < earlier_steps.size(); ++order) {
      span += earlier_steps[order];
      Block& stored = differences[order * zones + i];
      for (int k = 0; k < block_size; ++k) {
        const double next = rise[k] / span;
        rise[k] = next - stored[k];
        stored[k] = next;
      }
    }
  }
}

void History::record(Assembler& assembler, const Problem& problem, const TimeDerivative& time,
                     double step, const State& before, const State& after, double heat) {
  assembler.evaluate(problem, time, after, CellMatter::where_changed);
  slope.swap(value);
  assembler.conserved(value);
  BlockVector change;
  change_between(before, after, change);
  if (last_step > 0) raise_differences(change, step);
  last_change = std::move(change);
  difference(time, step);
  Exchange power = boundary_power(assembler, problem.constants);
  power[exchange::host_heat] = heat;
  account.add(time, step, power);
}

void History::difference(const TimeDerivative& time, double step) {
  for (std::size_t i = 0; i < value.size(); ++i) {
    for (int k = 0; k < conserved_count; ++k) {
      slope[i][k] = (value[i][k] - slope[i][k]) / step;
      derivative[i][k] = time.rate[k] * (value[i][k] - time.reference[i][k]);
    }
  }
  last_step = step;
}

}  // namespace twocol
