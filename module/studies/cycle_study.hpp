// A star's limit cycle, or a decay that a finer grid confirms.
#pragma once

#include <functional>
#include <string_view>

#include "pulsation/cycle/limit_cycle.hpp"

namespace twocol {

/// The star with each of the parameters in `names` varied. Blanks or commas part those.
/// Throws InputError for one that has no logarithm to differentiate by.
std::vector<VariedStar> varied_stars(
    const Envelope& envelope, std::string_view names,
    const std::function<Microphysics(const Parameters&)>& matter_of);

/// Leaves the star on its cycle. Throws NoCycleError, Stopped, or
/// ConvergenceError if none is found.
FoundCycle study_cycle(Envelope& star, const CycleRequest& request, const Observer& observer);

}  // namespace twocol
