// All that defines the equations of one envelope, apart from its state.
#pragma once

#include <vector>

#include "physics/microphysics.hpp"
#include "scheme/coefficients.hpp"

namespace twocol {

struct Problem {
  Coefficients constants;
  Microphysics microphysics;
  std::vector<Composition> composition;  // by zone, or one entry for all

  [[nodiscard]] Composition composition_of(std::size_t zone) const {
    return composition[composition.size() == 1 ? 0 : zone];
  }
};

}  // namespace twocol
