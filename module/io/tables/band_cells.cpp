#include "io/tables/band_cells.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/text/fields.hpp"
#include "io/text/gaps.hpp"
#include "io/text/numbers.hpp"
#include "io/text/strings.hpp"

namespace twocol {
namespace {

class BandCellReader {
 public:
  explicit BandCellReader(const TextFile& as_saved)
      : as_saved_(as_saved), file_(as_saved.blank_separated()) {}

  BandCells read() {
    find_heading();
    for (std::size_t line = file_.next_filled_line(table_.heading_line + 1);
         line <= file_.line_count(); line = file_.next_filled_line(line + 1)) {
      const bool holds_units = table_.rows.empty() && count_numbers(line) == 0;
      if (!is_comment(line) && !holds_units) table_.rows.push_back({line, values_in(line)});
    }
    if (table_.rows.empty()) {
      file_.fail(table_.heading_line, "no rows follow the names of the columns");
    }
    return table_;
  }

 private:
  [[nodiscard]] bool is_comment(std::size_t line) const {
    return trimmed(file_.line(line)).starts_with('#');
  }

  [[nodiscard]] std::ptrdiff_t count_numbers(std::size_t line) const {
    const std::string spaced = replaced(std::string(file_.line(line)), ",", " ");
    return std::ranges::count_if(
        split(spaced), [](std::string_view field) { return parse_number(field).has_value(); });
  }

  /// Titles and comments may mention Teff too, but they do not have as many words as a row.
  void find_heading() {
    constexpr std::size_t most_lines = 1000;
    constexpr std::size_t most_candidates = 10;
    std::vector<std::size_t> candidates;  // the latest first
    for (std::size_t line = 1; line <= std::min(file_.line_count(), most_lines); ++line) {
      if (!band_headings(as_saved_.line(line), 0).empty()) {
        candidates.insert(candidates.begin(), line);
        candidates.resize(std::min(candidates.size(), most_candidates));
      } else if (!is_comment(line) && count_numbers(line) >= 3) {
        const std::size_t columns = split(file_.line(line)).size();
        for (const std::size_t candidate : candidates) {
          take_heading(candidate, columns);
          if (table_.headings.size() == columns) return;
        }
      }
    }
    if (candidates.empty()) {
      file_.fail(1,
                 "expected the names Teff, logg, [M/H] and of the bands, and then rows of numbers");
    }
    take_heading(candidates.front(), 0);  // values_in() says how the rows differ from it
  }

  void take_heading(std::size_t line, std::size_t columns) {
    table_.heading_line = line;
    table_.headings = band_headings(as_saved_.line(line), columns);
  }

  /// One for each heading, with the empty ones of a spreadsheet. None if the row has another
  /// length.
  [[nodiscard]] std::vector<std::string> cells_in(std::size_t line) const {
    const Fields plain = split(file_.line(line));
    if (plain.size() == table_.headings.size()) return {plain.begin(), plain.end()};
    for (const char separator : {';', '\t', ','}) {
      std::string_view text = as_saved_.line(line);
      auto cells = take_row(text, separator);
      if (!cells || cells->size() != table_.headings.size()) continue;
      for (std::string& cell : *cells) cell = plain_spelling(cell);
      return *cells;
    }
    return {};
  }

  /// A column holds text if its first cell does not even start as a number does.
  void note_text(const std::vector<std::string>& first_row) {
    for (std::size_t column = 0; column < first_row.size(); ++column) {
      const std::string& cell = first_row[column];
      const bool is_text = !is_gap(cell) && cell.find_first_of("0123456789+-.") != 0;
      BandHeading::Kind& kind = table_.headings[column].kind;
      if (is_text && kind == BandHeading::Kind::band) {
        kind = BandHeading::Kind::unused;
        text_columns_.push_back(column);
      }
    }
  }

  std::vector<double> values_in(std::size_t line) {
    const std::vector<std::string> cells = cells_in(line);
    if (table_.rows.empty()) note_text(cells);
    std::vector<double> values;
    for (const std::string& cell : cells) {
      const std::size_t column = values.size();
      const auto number = parse_number(cell);
      const bool is_text = std::ranges::count(text_columns_, column) > 0;
      const bool is_unused = table_.headings[column].kind == BandHeading::Kind::unused;
      if (is_text ? number.has_value() : !(number || is_unused || is_gap(cell))) {
        if (cell.find(',') != npos) static_cast<void>(file_.numbers(line));  // names the doubt
        file_.fail(line, fmt::format("the column '{}' holds \"{}\", but {}",
                                     printable(table_.headings[column].text), printable(cell),
                                     is_text ? "starts with text" : "should hold a number"));
      }
      values.push_back(number.value_or(NAN));
    }
    if (cells.empty()) values = numbers_with_gaps(file_, line);  // whose numbers may touch
    if (values.size() != table_.headings.size()) {
      file_.fail(line, fmt::format("the row has {} numbers, but line {} has {} names",
                                   values.size(), table_.heading_line, table_.headings.size()));
    }
    return values;
  }

  const TextFile& as_saved_;
  TextFile file_;
  BandCells table_;
  std::vector<std::size_t> text_columns_;
};

}  // namespace

BandCells read_band_cells(const TextFile& file) { return BandCellReader(file).read(); }

}  // namespace twocol
