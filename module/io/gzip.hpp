#pragma once

#include <cstddef>
#include <string>

namespace twocol {

/// What gzip has packed, or else the bytes themselves. Throws InputError if they are damaged, or as
/// soon as they unpack to more than the limit.
std::string gunzipped(std::string bytes, std::size_t size_limit);

}  // namespace twocol
