#include "solver/time/base_derivatives.hpp"

#include "numerics/error.hpp"

namespace twocol {

BaseDerivatives stationary_base_derivatives(const Model& model) {
  Newton newton;
  if (!newton.factorise(model.problem, {}, model.state)) {
    throw ConvergenceError("the stationary equations are singular, so the base has no derivatives");
  }
  const auto response = [&](std::initializer_list<int> rows, double value) {
    BlockVector change(model.state.size());
    for (const int row : rows) change[0][row] = value;
    newton.back_substitute(change);
    return change[0];
  };
  const Coefficients& constants = model.problem.constants;
  const Base& base = constants.base;
  return {
      .by_ln_radius = response({equation::grid}, base.radius),
      .by_ln_luminosity =
          response({equation::energy + up, equation::energy + down}, base.luminosity),
      .by_ln_mass = response({equation::integrated_mass}, base.mass_above - constants.total_mass)};
}

Block BaseTangent::follow(const Solved& solved, const Block& given, double step,
                          bool more_to_come) {
  Assembler& assembler = solved.newton.assembler();
  const std::size_t zones = solved.state.size();
  time_ = {solved.time.rate, std::move(time_.reference), solved.time.slope_span,
           solved.time.derivative_span};
  change_.assign(zones, {});
  if (history_.value.empty()) {
    time_.reference.assign(zones, {});
    if (more_to_come) history_.value = history_.slope = history_.derivative = time_.reference;
  } else {
    history_.refer(time_);
    assembler.perturb(solved.problem, solved.time, solved.state, change_, time_.reference);
    add_multiple(change_, -1, assembler.residual());
  }
  for (int k = 0; k < block_size; ++k) change_[0][k] += given[k];
  solved.newton.back_substitute(change_);

  if (more_to_come) {
    assembler.perturb(solved.problem, solved.time, solved.state, change_, time_.reference);
    history_.slope.swap(history_.value);
    assembler.conserved(history_.value);
    history_.difference(time_, step);
  }
  return change_[0];
}

}  // namespace twocol
