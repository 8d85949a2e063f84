#include "pulsation/cycle/deep_heat.hpp"

#include "numerics/error.hpp"
#include "numerics/flat.hpp"
#include "scheme/shells.hpp"
#include "scheme/transport.hpp"

namespace twocol {
namespace {

/// Even at the greatest radius the layers move a little. In K that flow would last for all the
/// periods of the correction, and heap up heat where it converges.
void halt_mean_flow(Assembler& terms, Model& model) {
  terms.evaluate(model.problem, {}, model.state);
  for (int i = 1; i < model.points(); ++i) {
    const double flow = mean_velocity(terms, model.problem.constants, i);
    for (const Column c : {up, down}) model.state[i][unknown::velocity + c] -= flow;
  }
}

/// T ds of a cell's gas and radiation, in erg, for a small change of the state.
double gained_heat(const Assembler& terms, const Model& model, int zone, const Block& change) {
  const Block& cell = model.state[zone];
  double density = 0;  // erg cm^-3
  for (const Column c : {up, down}) {
    const GasState& gas = terms.gas(zone, c);
    const double compression = change[unknown::density + c];
    const double of_gas = gas.energy.d_ln_temperature * change[unknown::temperature + c] +
                          gas.energy.d_ln_density * compression;
    const double of_radiation = change[unknown::radiation + c] - 4.0 / 3 * compression;
    density += model.problem.constants.fraction[c] *
               (cell[unknown::density + c] * of_gas - gas.pressure.value * compression +
                cell[unknown::radiation + c] * of_radiation);
  }
  return density * shell_volume(model.state[zone - 1][unknown::radius], cell[unknown::radius]);
}

}  // namespace

Eigen::MatrixXd settled_heat(Newton& newton, Model cut, Eigen::MatrixXd drifts, double period,
                             double slowest) {
  if (drifts.cols() == 0) return drifts;
  halt_mean_flow(newton.assembler(), cut);
  if (!newton.factorise_euler(cut.problem, 1 / (slowest * period), cut.state)) {
    throw ConvergenceError("the equations at the greatest radius are singular");
  }
  for (auto column : drifts.colwise()) {
    const BlockVector drift = as_blocks(column);
    BlockVector change(drift.size());
    for (int i = 1; i <= cut.problem.constants.grid.lagrangian_faces; ++i) {
      change[i][equation::energy + up] = change[i][equation::energy + down] =
          gained_heat(newton.assembler(), cut, i, drift[i]) / period;
    }
    newton.solver().solve(change);
    column = flat(change);
  }
  return drifts;
}

}  // namespace twocol
