#include "io/tables/opacity_formats.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <string_view>
#include <utility>
#include "io/text/headings.hpp"
#include "io/text/numbers.hpp"
#include "io/text/strings.hpp"

namespace twocol {
namespace {

constexpr double missing = std::numeric_limits<double>::quiet_NaN();
constexpr double missing_mark = 9.999;
constexpr double mesas_missing_mark = -99.999;
constexpr double finest_step = 1e-3;  // dex, of either axis

constexpr std::size_t opacity_title_limit = 30;  // lines above a table

bool contains(std::string_view text, std::string_view part) { return text.find(part) != npos; }

std::string words(const TextFile& file, std::size_t line) { return plain_words(file.line(line)); }

/// Where a word, given in lower case, first stands in any case.
std::size_t find_word(std::string_view text, std::string_view word) {
  const auto same = [](char a, char b) {
    return a == b || (a >= 'A' && a <= 'Z' && a - 'A' == b - 'a');
  };
  return std::search(text.begin(), text.end(), word.begin(), word.end(), same) - text.begin();
}

Composition checked_composition(const TextFile& file, std::size_t line, std::optional<double> x,
                                std::optional<double> z) {
  if (!x || !z) file.fail(line, "expected the composition, as X= and Z=");
  if (*x < 0 || *z < 0 || *x > 1 || *z > 1 || *x + *z > 1 + 1e-6) {
    file.fail(line, fmt::format("X = {} and Z = {} are not possible mass fractions", *x, *z));
  }
  return {*x, *z};
}

/// The next line that is not blank. The end of the file is an error.
std::size_t expect_line(const TextFile& file, std::size_t from, std::string_view what) {
  const std::size_t line = file.next_filled_line(from);
  if (line > file.line_count()) {
    file.fail(file.line_count(), fmt::format("the file is truncated: it ends before {}", what));
  }
  return line;
}

void expect_end(const TextFile& file, std::size_t from) {
  const std::size_t line = file.next_filled_line(from);
  if (line <= file.line_count()) file.fail(line, "unexpected text after the last row of the table");
}

std::vector<double> read_log_r(const TextFile& file, std::size_t line, std::size_t skip) {
  std::vector<double> log_r = file.numbers(line, skip);
  const auto absurd = [](double value) { return std::abs(value) > 30; };
  const auto stalls = [](double a, double b) { return b < a + finest_step; };
  if (log_r.size() < 2 || std::any_of(log_r.begin(), log_r.end(), absurd) ||
      std::adjacent_find(log_r.begin(), log_r.end(), stalls) != log_r.end()) {
    file.fail(line, "expected two or more ascending values of log R");
  }
  return log_r;
}

/// Reads the caption "log R" and the heading "log T" with its values, and moves `line` past them.
std::vector<double> read_heading(const TextFile& file, std::size_t& line) {
  const std::size_t caption = expect_line(file, line, "the caption log R");
  const std::size_t heading = expect_line(file, caption + 1, "the values of log R");
  const std::string text = words(file, heading);
  if (!text.starts_with("logt") && !text.starts_with("log t")) {
    file.fail(heading, "expected log T and then the values of log R");
  }
  line = heading + 1;
  const std::string_view row = file.line(heading);
  return read_log_r(file, heading, row.find_first_not_of('"', find_word(row, "t") + 1));
}

/// A file cut within its last number leaves that number with fewer decimals than the first.
void check_last_number(const TextFile& file, std::size_t line) {
  const std::string_view text = trimmed(file.line(line));
  if (text.find_first_of(",;\t") != npos) return;  // spreadsheets drop final zeros
  const std::size_t last = text.rfind('.');
  const std::size_t previous = text.rfind('.', last - 1);
  if (last == npos || previous == npos) return;
  const auto decimals = [&](std::size_t point) {
    return std::min(text.find_first_not_of("0123456789", point + 1), text.size()) - point;
  };
  if (decimals(last) < decimals(previous) || text.find(' ', last) != npos) {
    file.fail(line, "the file is truncated within its last number");
  }
}

struct RowLayout {
  std::size_t count = 0;
  bool descending = false;
  double ragged_above = 99;  // rows of greater log T may stop short of the last column
};

/// Appends a row of log T and opacities to the table.
void read_row(const TextFile& file, std::size_t line, const RowLayout& layout,
              OpacityTable& table) {
  const std::vector<double> row = file.numbers(line);
  if (row.empty()) file.fail(line, "expected a row of the table");
  const double log_temperature = row.front();
  if (log_temperature < 0 || log_temperature > 12) {
    file.fail(line, fmt::format("log T = {} is not plausible", log_temperature));
  }
  if (!table.log_temperature.empty()) {
    const double step = log_temperature - table.log_temperature.back();
    if ((layout.descending ? -step : step) < finest_step) {
      file.fail(line, fmt::format("log T = {} is out of order after {}", log_temperature,
                                  table.log_temperature.back()));
    }
  }
  const std::size_t columns = table.log_r.size();
  const std::size_t given = row.size() - 1;
  if (given > columns || (given < columns && log_temperature <= layout.ragged_above)) {
    file.fail(line, fmt::format("the row has {} opacities for {} values of log R: the file is "
                                "truncated or damaged",
                                given, columns));
  }
  std::size_t known = 0;
  for (std::size_t j = 1; j <= columns; ++j) {
    const bool present = j <= given && row[j] != missing_mark && row[j] != mesas_missing_mark;
    if (present && std::abs(row[j]) > 20) {
      file.fail(line, fmt::format("log kappa = {} is not plausible", row[j]));
    }
    table.log_opacity.push_back(present ? row[j] : missing);
    known += present ? 1 : 0;
  }
  if (known < 2 && std::ranges::count(row, mesas_missing_mark) == 0) {
    file.fail(line, "the row has fewer than two opacities");
  }
  table.log_temperature.push_back(log_temperature);
}

/// Reads the body of a table and moves `line` past it. Returns the line of each row.
std::vector<std::size_t> read_rows(const TextFile& file, std::size_t& line, const RowLayout& layout,
                                   OpacityTable& table) {
  std::vector<std::size_t> lines;
  while (lines.size() < layout.count) {
    line = expect_line(file, line, "the last row of the table");
    if (plain_words(trimmed(file.line(line)).substr(0, 6)) == "table") {
      file.fail(line,
                fmt::format("the table above has {} rows, not {}", lines.size(), layout.count));
    }
    read_row(file, line, layout, table);
    lines.push_back(line++);
  }
  if (file.next_filled_line(line) > file.line_count()) check_last_number(file, lines.back());
  if (layout.descending) {
    std::reverse(table.log_temperature.begin(), table.log_temperature.end());
    std::reverse(table.log_opacity.begin(), table.log_opacity.end());
    const auto columns = std::ssize(table.log_r);
    for (auto row = table.log_opacity.begin(); row != table.log_opacity.end(); row += columns) {
      std::reverse(row, row + columns);
    }
  }
  return lines;
}

/// A count from a header, which the length of the file bounds.
std::size_t checked_count(const TextFile& file, std::size_t line, double count) {
  if (count < 2 || count > 1e6 || count != std::floor(count)) {
    file.fail(line, fmt::format("{} is not a possible number of rows or columns", count));
  }
  return static_cast<std::size_t>(count);
}

// ---- OPAL Type 1, and the Opacity Project's tables in the same layout

bool is_opal_banner(std::string_view text) {
  return contains(text, "****") && contains(plain_words(text), "* tables *");
}

bool is_opal(const TextFile& file) {
  for (std::size_t line = 1; line <= 1000; ++line) {  // the preface has 240
    if (is_opal_banner(file.line(line))) return true;
  }
  return contains(words(file, file.next_filled_line(1)), "opal rosseland mean opacity tables");
}

LabelledOpacityTable read_opal_title(const TextFile& file, std::size_t line) {
  std::string_view title = trimmed(file.line(line));
  if (!words(file, line).starts_with("table #"))
    file.fail(line, "expected a title that begins TABLE #");
  LabelledOpacityTable result{{}, "OPAL-format", {}, file.path(), line};
  result.table.composition =
      checked_composition(file, line, number_after(title, " x="), number_after(title, " z="));
  for (const char* extra : {"dxc=", "dxo=", "dx1=", "dx2="}) {
    if (number_after(title, extra).value_or(0) != 0) {
      file.fail(line, "tables with extra carbon or oxygen (OPAL Type 2) are not supported");
    }
  }
  const Composition& composition = result.table.composition;
  if (const auto y = number_after(title, " y=");
      y && std::abs(composition.x + composition.z - 1 + *y) > 1e-3) {
    file.fail(line, "X, Y and Z do not add up to 1");
  }
  std::string label(title.substr(title.find('#') + 1));
  std::replace_if(
      label.begin(), label.end(), [](char c) { return c == ',' || c == ';'; }, ' ');
  title = trimmed(std::string_view(label).substr(0, find_word(label, "x=")));
  take_number(title);
  result.mixture = printable(trimmed(title));
  std::erase(result.mixture, '$');
  return result;
}

/// Every table of a file has the same grid and the same short rows, which exposes lost numbers.
void check_same_shape(const TextFile& file, const OpacityTable& first, const OpacityTable& table,
                      const std::vector<std::size_t>& lines) {
  if (table.log_r != first.log_r) {
    file.fail(lines.front(), "log R differs from that of the first table");
  }
  const auto length = [](const OpacityTable& of, std::size_t row) {
    std::size_t n = of.log_r.size();
    while (std::isnan(of.log_opacity[row * of.log_r.size() + n - 1])) --n;
    return n;
  };
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (table.log_temperature[i] != first.log_temperature[i] ||
        length(table, i) != length(first, i)) {
      file.fail(lines[i],
                fmt::format("the row has {} opacities at log T = {}, but that of the first "
                            "table has {} at {}: the file is truncated or damaged",
                            length(table, i), table.log_temperature[i], length(first, i),
                            first.log_temperature[i]));
    }
  }
}

std::vector<LabelledOpacityTable> read_opal(const TextFile& file) {
  RowLayout layout{.count = 70, .ragged_above = 6};
  std::size_t indexed = 0;
  std::size_t line = 1;
  for (; !is_opal_banner(file.line(line)); line = expect_line(file, line + 1, "its tables")) {
    if (words(file, line).starts_with("table #")) ++indexed;
    if (const auto rows = number_after(file.line(line), "log(t) range:")) {
      layout.count = checked_count(file, line, *rows);
    }
  }
  ++line;

  std::vector<LabelledOpacityTable> tables;
  while (tables.empty() || tables.size() < indexed ||
         file.next_filled_line(line) <= file.line_count()) {
    line = expect_line(file, line, fmt::format("table {} of {}", tables.size() + 1, indexed));
    OpacityTable& table = tables.emplace_back(read_opal_title(file, line++)).table;
    table.log_r = read_heading(file, line);
    const auto lines = read_rows(file, line, layout, table);
    check_same_shape(file, tables.front().table, table, lines);
  }
  return tables;
}

// ---- Ferguson et al. (2005)

bool is_ferguson(const TextFile& file, std::size_t title) {
  return contains(words(file, title), "x=") && contains(words(file, title), "z=") &&
         !words(file, title).starts_with("table #") &&
         words(file, file.next_filled_line(title + 1)) == "log r";
}

LabelledOpacityTable read_ferguson(const TextFile& file, std::size_t line) {
  const std::string_view title = file.line(line);
  const auto mixture =
      title.substr(0, std::min(find_word(title, " with "), find_word(title, "x=")));
  LabelledOpacityTable result{{}, "Ferguson", printable(trimmed(mixture)), file.path(), line};
  result.table.composition =
      checked_composition(file, line, number_after(title, "x="), number_after(title, "z="));
  result.table.log_r = read_heading(file, ++line);
  read_rows(file, line, {.count = 85, .descending = true}, result.table);
  expect_end(file, line);
  return result;
}

// ---- MESA kap

bool is_mesa(const TextFile& file, std::size_t title) {
  const std::string labels = words(file, file.next_filled_line(title + 1));
  return labels.starts_with("form") && contains(labels, "logrs");
}

LabelledOpacityTable read_mesa(const TextFile& file, std::size_t title) {
  const std::size_t header = expect_line(file, file.next_filled_line(title + 1) + 1, "its header");
  const std::vector<double> fields = file.numbers(header);
  if (fields.empty() || fields.front() != 1)
    file.fail(header, "only MESA tables of form 1 (fixed metals) are supported");
  if (fields.size() != 10) {
    file.fail(header, fmt::format("the header has {} numbers, not 10", fields.size()));
  }
  LabelledOpacityTable result{
      {}, "MESA kap", printable(trimmed(file.line(title))), file.path(), header};
  result.table.composition = checked_composition(file, header, fields[2], fields[3]);
  const std::size_t caption = expect_line(file, header + 1, "the caption logR");
  std::size_t line = expect_line(file, caption + 1, "the values of log R");
  result.table.log_r = read_log_r(file, line, 0);
  if (result.table.log_r.size() != checked_count(file, header, fields[4])) {
    file.fail(line, fmt::format("there are {} values of log R, but the header promises {}",
                                result.table.log_r.size(), fields[4]));
  }
  read_rows(file, ++line, {.count = checked_count(file, header, fields[7])}, result.table);
  expect_end(file, line);
  const auto& values = result.table.log_opacity;
  if (std::ranges::all_of(values, [](double value) { return std::isnan(value); })) {
    file.fail(header, "the table has nothing but gaps");
  }
  return result;
}

}  // namespace

std::vector<LabelledOpacityTable> parse_opacity_file(const TextFile& file) {
  if (is_opal(file)) return read_opal(file);
  std::size_t title = file.next_filled_line(1);
  for (std::size_t passed = 0; passed <= opacity_title_limit; ++passed) {
    if (is_mesa(file, title)) return {read_mesa(file, title)};
    if (is_ferguson(file, title)) return {read_ferguson(file, title)};
    title = file.next_filled_line(title + 1);
  }
  return {};
}

}  // namespace twocol
