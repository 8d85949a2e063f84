// The reasons not to trust a limit cycle that was solved for.
#pragma once

#include "analysis/answer.hpp"

namespace twocol {

std::span<const Check> cycle_checks();

}  // namespace twocol
