// The strategies for envelopes on which the grid itself is the obstacle.
//
// Points gather wherever the convective speed changes sign. A cool or luminous star has several
// such places, which come and go on the way to its stationary state, and each gives a coarse grid
// more than one way to lie. So the star is first relaxed on a plain grid, which ignores the flow,
// and the flow's weight is then restored.
#pragma once

#include "solver/relaxation/strategies.hpp"

namespace twocol {

Reached on_plain_grid(Search& search, Origin& origin, Strategy::Begin begin);

template <Strategy::Begin Start>
Reached on_plain_grid(Search& search, Origin& origin) {
  return on_plain_grid(search, origin, Start);
}

}  // namespace twocol
