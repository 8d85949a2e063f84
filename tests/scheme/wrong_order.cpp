// Compiles as it stands, and must not compile with any of the faults that the tests switch on.
#include "scheme/assembly/order_check.hpp"

namespace twocol::equations {

struct Row {
  TWOCOL_TERM of(auto z) { return above<CellRadius>(z); }
};

#if defined(READ_TOO_EARLY)
using Order = List<Stage<2, 2, Radius>, Stage<1, 1, CellRadius, Width>, Stage<0, 0, Volume>>;
#elif defined(NEIGHBOUR_IN_THE_SAME_STAGE)
using Order = List<Stage<2, 2, Radius, Width>, Stage<1, 1, CellRadius>, Stage<0, 0, Volume>>;
#elif defined(NARROW_MARGIN)
using Order = List<Stage<1, 2, Radius>, Stage<1, 1, Width, CellRadius>, Stage<0, 0, Volume>>;
#elif defined(NARROW_MARGIN_FOR_A_ROW)
using Order = List<Stage<2, 2, Radius>, Stage<1, 0, Width, CellRadius>, Stage<0, 0, Volume>>;
#else
using Order = List<Stage<2, 2, Radius>, Stage<1, 1, Width, CellRadius>, Stage<0, 0, Volume>>;
#endif

struct System : TwoColumns {
  using Stages = Order;
  using Rows = List<Row>;
};

}  // namespace twocol::equations

template struct twocol::OrderCheck<twocol::equations::System>;
