// Rows split into fields. A separator of ' ' stands for any run of blanks. Blanks around a field
// are dropped, and between double quotes it may hold anything.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace twocol {

/// Removes one row from the front of `text`, and gives its fields exactly: a doubled quote stands
/// for one, and a quoted field may span lines. Gives nothing if a quote is never closed.
std::optional<std::vector<std::string>> take_row(std::string_view& text, char separator);

inline constexpr std::size_t max_columns = 10'000;

using Fields = std::vector<std::string_view>;

/// The fields of one line as they stand, less the empty ones at its end. A quote that is never
/// closed is a character like any other. Stops one past max_columns.
Fields split_keeping_quotes(std::string_view line, char separator);

/// Without the single or double quotes at its ends.
std::string_view bare(std::string_view field);

/// The same fields, bare, which is all that names and numbers need.
Fields split(std::string_view line, char separator = ' ');

}  // namespace twocol
