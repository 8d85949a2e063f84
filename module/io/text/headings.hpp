// Words and numbers in the titles of tables, however they are spaced or capitalised.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace twocol {

/// A heading in a form for comparison: lower case, one space for each run of blanks, separators and
/// quotes, none at the ends, and a point for a comma between digits.
std::string plain_words(std::string_view text);

/// The number that follows `key`, which is in lower case, among the plain_words() of `text`.
std::optional<double> number_after(std::string_view text, std::string_view key);

}  // namespace twocol
