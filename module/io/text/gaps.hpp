// What programs write where they have no number: NaN, Infinity, Fortran's asterisks, NA, dashes, or
// a spreadsheet's error.
#pragma once

#include <string_view>
#include <vector>

#include "io/text/text_file.hpp"

namespace twocol {

/// Whether the field is one of those, or empty.
bool is_gap(std::string_view field);

/// As TextFile::numbers(), but with NaN for each gap. The fields must be separated by blanks.
std::vector<double> numbers_with_gaps(const TextFile& file, std::size_t line);

}  // namespace twocol
