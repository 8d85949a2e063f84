#include "grid/summary.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "io/text/strings.hpp"

namespace twocol::command {
namespace {

constexpr const char* digits = "0123456789";

bool is_ascii(const std::string& text) {
  return std::all_of(text.begin(), text.end(), [](unsigned char c) { return c < 128; });
}

/// Whether a spreadsheet might take it for a formula, a number, a date or a truth value.
bool needs_guard(const std::string& text) {
  if (text.empty()) return false;
  const std::string lower = lower_case(text);
  // In UTF-8, accented Latin to Hebrew, and East Asian scripts. Other blocks hold signs and digits.
  const auto lead = static_cast<unsigned char>(text[0]);
  const bool letter = (lead >= 0xC3 && lead <= 0xD7) || (lead >= 0xE3 && lead <= 0xED);
  const std::string word = lower.substr(0, lower.find_first_not_of("abcdefghijklmnopqrstuvwxyz"));
  if (word.empty()) return !letter;
  if (trimmed(lower) == "true" || trimmed(lower) == "false") return true;
  if (word.size() < 3 || lower.find_first_of(digits) == std::string::npos) return false;
  const std::string_view months =
      " january february march april may june july august september october november december";
  return months.find(" " + word) != std::string_view::npos;
}

std::string text_cell(const std::string& text) {
  std::string cell = needs_guard(text) ? "'" + text : text;
  if (cell.find_first_of(",;\t\n\"") == std::string::npos && cell == trimmed(cell)) return cell;
  std::string quoted = "\"";
  for (const char letter : cell) quoted.append(letter == '"' ? 2 : 1, letter);
  return quoted + '"';
}

/// A decimal number that a spreadsheet keeps: no leading zero or exponent, and not too long.
bool is_plain_number(std::string_view text) {
  if (text.starts_with('-')) text.remove_prefix(1);
  const std::string_view whole = text.substr(0, text.find('.'));
  const std::string_view fraction = text.substr(std::min(whole.size() + 1, text.size()));
  return !whole.empty() && whole.size() <= 11 && text.size() <= 16 && !text.ends_with('.') &&
         (whole == "0" || whole[0] != '0') && whole.find_first_not_of(digits) == SIZE_MAX &&
         fraction.find_first_not_of(digits) == SIZE_MAX;
}

/// Whether a column of the user's own holds measurements, such as observed periods.
bool holds_numbers(const StarTable& table, std::size_t column) {
  const std::string heading = lower_case(table.columns[column].heading);
  for (const char* label : {"name", "id", "star", "label"}) {
    if (heading.ends_with(label)) return false;
  }
  return std::all_of(table.rows.begin(), table.rows.end(), [&](const auto& row) {
    return *row[column].text == 0 || is_plain_number(row[column].text);
  });
}

std::string input_cell(const twocol_cell& cell, bool numbers) {
  if (cell.has_value) return fmt::format("{}", cell.value);
  return numbers ? cell.text : text_cell(cell.text);
}

std::string result_cell(const Json& value) {
  if (value.is_null()) return "";
  if (value.is_array()) {  // the warnings
    std::string names;
    for (const Json& entry : value) names += (names.empty() ? "" : " ") + entry.value("name", "");
    return text_cell(names);
  }
  return value.is_string() ? text_cell(value.get<std::string>()) : value.dump();
}

std::string headings(const StarTable& table, const Json& layout) {
  std::string line;
  std::set<std::string> taken;
  for (const twocol_column& column : table.columns) {
    std::string name = column.label;
    while (layout.contains(name) || !taken.insert(name).second) name.insert(0, "input_");
    line += text_cell(name) + ',';
  }
  for (const auto& item : layout.items()) line += item.key() + ',';
  line.back() = '\n';
  return line;
}

}  // namespace

void write_summary(std::FILE* file, const StarTable& table, const Json& layout,
                   const std::function<Json(std::size_t row)>& report_of) {
  const std::string first_line = headings(table, layout);
  const auto all_ascii = [](const std::vector<twocol_cell>& row) {
    return std::ranges::all_of(row, is_ascii, &twocol_cell::text);
  };
  // Excel reads UTF-8 only after a byte-order mark.
  if (!is_ascii(first_line) || !std::all_of(table.rows.begin(), table.rows.end(), all_ascii)) {
    std::fputs("\ufeff", file);
  }
  std::fputs(first_line.c_str(), file);

  std::vector<bool> numbers(table.columns.size());
  for (std::size_t i = 0; i < numbers.size(); ++i) numbers[i] = holds_numbers(table, i);
  for (std::size_t row = 0; row < table.rows.size(); ++row) {
    std::string line;
    for (std::size_t i = 0; i < numbers.size(); ++i) {
      line += input_cell(table.rows[row][i], numbers[i]) + ',';
    }
    Json report = report_of(row);
    for (const auto& item : layout.items()) line += result_cell(report[item.key()]) + ',';
    line.back() = '\n';
    std::fputs(line.c_str(), file);
  }
}

}  // namespace twocol::command
