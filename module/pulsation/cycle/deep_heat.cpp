#include "pulsation/cycle/deep_heat.hpp"

#include <algorithm>

#include "numerics/error.hpp"
#include "pulsation/cycle/orbit_space.hpp"
#include "solver/newton/newton.hpp"

namespace twocol {

Eigen::VectorXd settled_heat(const Model& cut, const Eigen::VectorXd& drift, double period,
                             double slowest) {
  Newton newton;
  BlockVector change =
      newton.assembler().inertia(cut.problem, cut.state, 1 / period) * as_blocks(drift / period);
  std::fill(change.begin() + cut.problem.constants.grid.lagrangian_faces + 1, change.end(),
            Block{});
  TimeDerivative time;
  newton.assembler().conserved(time.reference);
  time.rate.fill(1 / (slowest * period));
  if (!newton.factorise(cut.problem, time, cut.state)) {
    throw ConvergenceError("the equations at the greatest radius are singular");
  }
  newton.solver().solve(change);
  return as_vector(change);
}

}  // namespace twocol
