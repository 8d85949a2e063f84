// A star's row in a table of stars: the one definition of its columns (docs/grid.md).
#pragma once

#include <memory>
#include <string_view>

#include "studies/findings.hpp"
#include "studies/pulsation_steps.hpp"

namespace twocol {

/// What a row holds beside the stationary envelope.
struct RowLayout {
  int modes = 0;
  bool cycle = false;
};

/// The row of a snapshot as it is. Its names depend on the layout alone. Without a snapshot it is
/// that of a star which failed with this diagnosis.
Findings star_row(const Snapshot* star, RowLayout layout, const std::string& diagnosis = "");

struct TabulatedStar {
  std::unique_ptr<Snapshot> last;  // of the furthest step that succeeded
  Findings row;
};

/// Goes on from a relaxation to the modes and the cycle. What fails has its diagnosis in the row.
/// Throws Stopped if the caller ends it.
TabulatedStar tabulate(std::unique_ptr<Snapshot> relaxed, RowLayout layout,
                       const CycleRequest& request, const std::shared_ptr<const Bands>& bands,
                       const Observer& observer);

/// Whether a row of any layout has a column of this name.
bool is_row_column(std::string_view name);

}  // namespace twocol
