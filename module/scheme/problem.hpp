// All that defines the equations of one envelope, apart from its state.
#pragma once

#include "physics/microphysics.hpp"
#include "scheme/coefficients.hpp"
#include "scheme/state.hpp"

namespace twocol {

struct Problem {
  Coefficients constants;
  Microphysics microphysics;
  Composition composition;  // unless the microphysics has layers

  [[nodiscard]] Conditions conditions_of(const State& state, std::size_t zone, Column c) const {
    const double top = state[zone][unknown::mass_above];
    const double bottom = state[zone == 0 ? 0 : zone - 1][unknown::mass_above];
    return conditions(state[zone][unknown::density + c], state[zone][unknown::temperature + c],
                      microphysics.layers ? microphysics.layers->around(top, bottom) : composition);
  }
};

}  // namespace twocol
