#include "solver/time/base_derivatives.hpp"

namespace twocol {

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
