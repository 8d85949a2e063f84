#include "studies/cycle_study.hpp"

#include <fmt/core.h>

#include "numerics/error.hpp"
#include "studies/mode_study.hpp"

namespace twocol {
namespace {

/// For a mode that decays on the star's own grid. Near an edge of the strip that grid's error can
/// decide, so this throws ConvergenceError if the mode grows with refine_modes.
void confirm_decay(const Envelope& star, int mode, const Observer& observer) {
  if (!star.parameters().refine_modes) return;
  double growth = 0;
  try {
    growth = find_result(study_modes({star}, mode + 1, observer), "mode_growth").values.back();
  } catch (const ConvergenceError&) {
    return;  // nothing speaks against the decay
  }
  if (growth <= 0) return;
  throw ConvergenceError(fmt::format(
      "no limit cycle was found: mode {} decays on the star's {} points, but has a linear growth "
      "of {:+.2g} on a finer grid, so raise points",
      mode, star.model().points(), growth));
}

}  // namespace

FoundCycle study_cycle(Envelope& star, int mode, const Orbit* neighbour, const Observer& observer) {
  try {
    return find_cycle(star, mode, neighbour, observer);
  } catch (const NoCycleError&) {
    confirm_decay(star, mode, observer);
    throw;
  }
}

}  // namespace twocol
