#pragma once

#include <string_view>

namespace twocol::command {

/// The number of letters added, dropped, changed or swapped with their neighbour.
std::size_t typing_errors(std::string_view typed, std::string_view name);

}  // namespace twocol::command
