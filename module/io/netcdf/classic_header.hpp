// netCDF-C trusts the counts in the header of a classic file, and crashes on damaged ones.
#pragma once

#include <string_view>

namespace twocol {

/// `image` starts with "CDF" and 1, 2 or 5. Throws InputError unless all that its header lists lies
/// within it.
void check_classic_header(std::string_view image);

}  // namespace twocol
