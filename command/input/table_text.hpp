// Delimited text as people and spreadsheets save it: encodings, fields and numbers.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace twocol::command {

/// Throws UsageError if the file cannot be read, or as soon as it exceeds the limit.
std::string read_bytes(const std::string& path, std::size_t size_limit);

/// A file's bytes in UTF-8, with LF ending its lines. `encoding` is a name that iconv knows, for a
/// file that is neither UTF-8 nor marked; it may be empty. Throws UsageError.
std::string decoded(std::string text, const std::string& encoding, const std::string& path);

std::string replaced(std::string_view text, std::string_view old, std::string_view by);

/// Removes one row from the front of `text`. A field in double quotes may hold anything, and a
/// `separator` of ' ' stands for any run of blanks. Gives nothing if a quote is never closed.
std::optional<std::vector<std::string>> take_row(std::string_view& text, char separator);

/// Without the blanks at its ends, no-break spaces included.
std::string_view trimmed(std::string_view text);

std::string lower_case(std::string_view text);

/// The number of letters added, dropped, changed or swapped with their neighbour.
std::size_t typing_errors(std::string_view typed, std::string_view name);

/// Whether `mark` could separate thousands in this number, as in 5,400 but not 0,700 or 4,75.
bool could_group_thousands(std::string_view number, char mark);

/// A finite number with a decimal point or comma, and an exponent after E or D. Thousands may be
/// set apart by spaces or apostrophes, or by the other mark where both occur.
std::optional<double> parse_number(std::string_view text);

}  // namespace twocol::command
