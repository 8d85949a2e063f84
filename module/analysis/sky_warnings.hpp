// Where twocol's pulsation is known to differ from that of real stars.
#pragma once

#include "analysis/answer.hpp"

namespace twocol {

std::span<const Check> sky_checks();

}  // namespace twocol
