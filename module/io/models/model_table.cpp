#include "io/models/model_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "io/models/table_labels.hpp"
#include "io/text/fields.hpp"
#include "io/text/gaps.hpp"
#include "io/text/numbers.hpp"
#include "io/text/strings.hpp"

namespace twocol {
namespace {

constexpr std::string_view comment_marks = "#!%";

std::string_view uncommented(std::string_view line) {
  line = trimmed(line);
  return line.substr(std::min(line.find_first_not_of(comment_marks), line.size()));
}

/// Between blanks, a unit in brackets belongs to the name before it, and "log" to the one after.
std::vector<std::string> names_in(const TextFile& file, TableHeading heading) {
  std::vector<std::string> names;
  // An index column may have no name.
  if (heading.separator == '\t' && file.line(heading.line).starts_with('\t')) names.emplace_back();
  bool continues = false;
  bool in_brackets = false;
  for (const auto field : split(uncommented(file.line(heading.line)), heading.separator)) {
    if (heading.separator == '\t' && field.empty()) continue;
    const bool unit = field.starts_with('[') || field.starts_with('(');
    if (heading.separator == ' ' && !names.empty() && (continues || unit)) {
      names.back() += field;
    } else {
      names.emplace_back(field);
    }
    const std::string word = lower_case(field);
    const std::size_t bracket = field.find_last_of("[(])");
    if (bracket != npos) in_brackets = field[bracket] == '[' || field[bracket] == '(';
    continues = in_brackets || word == "log" || word == "log10" || word == "ln";
  }
  return names;
}

/// These are also the quantities that have solar units.
bool vanishes_at_centre(Meaning meaning) {
  return meaning == Meaning::radius || meaning == Meaning::mass || meaning == Meaning::luminosity;
}

class Table {
 public:
  Table(const TextFile& file, TableHeading heading)
      : file_(file), heading_(heading), names_(names_in(file, heading)) {}

  HostArrays read() {
    find_rows();
    for (std::size_t line = 1; line < heading_.line; ++line) read_header_line(line);
    for (std::size_t i = 0; i < names_.size(); ++i) {
      const auto label = parse_label(names_[i]);
      if (label && label->meaning != Meaning::teff) read_column(i, *label);
    }
    if (const auto doubt = marks_.doubt(first_with_comma_)) file_.fail(comma_line_, *doubt);

    HostArrays host;
    host.total_mass = stated(Meaning::mass);
    host.surface_luminosity = stated(Meaning::luminosity);
    host.photosphere_radius = stated(Meaning::radius);
    host.radius = needed(Meaning::radius);
    host.mass = needed(Meaning::mass);
    host.density = needed(Meaning::density);
    host.temperature = needed(Meaning::temperature);
    host.luminosity = columns_[Meaning::luminosity];
    host.velocity = columns_[Meaning::velocity];
    host.x = fraction(Meaning::x);
    host.z = fraction(Meaning::z);
    if (host.z.empty()) host.z = metals(host.x, fraction(Meaning::y));
    keep_sound_rows(file_, rows_, host);
    derive_totals(file_, heading_.line, stated(Meaning::teff), host);
    check_hydrogen(host);
    return host;
  }

 private:
  [[nodiscard]] Fields fields(std::size_t line) const {
    const std::string_view text = file_.line(line);
    Fields row = split(text, heading_.separator);
    // Names and rows need not be separated alike, as with "# r, m, rho, T" above blanks.
    if (row.size() == 1 || (heading_.separator == ' ' && row.size() > 1 && row[0].ends_with(','))) {
      for (const char separator : {';', ',', ' '}) {
        if (Fields other = split(text, separator); other.size() == names_.size()) return other;
      }
    }
    if (heading_.separator == '\t' && row.size() != names_.size()) return split(text);
    // An empty field at the end is missed only if its column is used.
    if (heading_.separator != ' ' && !row.empty() &&
        std::count(text.begin(), text.end(), heading_.separator) + 1 >= std::ssize(names_)) {
      row.resize(std::max(row.size(), names_.size()));
    }
    return row;
  }

  void find_rows() {
    for (std::size_t line = heading_.line + 1; line <= file_.line_count(); ++line) {
      const std::string_view text = trimmed(file_.line(line));
      if (text.find_first_not_of("-=,; \t") == npos) continue;
      const bool is_error_cell = is_gap(text.substr(0, text.find_first_of(",; \t")));
      if (comment_marks.find(text.front()) != npos && !is_error_cell) continue;
      check_width(file_, line, fields(line).size(), names_.size());
      rows_.push_back(line);
      point_count(file_, line, static_cast<double>(rows_.size()));
    }
    if (rows_.empty()) file_.fail(heading_.line, "no rows follow the names of the columns");
  }

  /// One mark serves the whole file. If both occur, either might be separating thousands.
  double number(std::size_t line, std::string_view name, std::string_view text, Scale scale) {
    const auto value = parse_number(plain_spelling(text));
    if (!value) {
      file_.fail(
          line, fmt::format("{} is \"{}\", not a finite number", printable(name), printable(text)));
    }
    const char mark = decimal_mark(text);
    if (mark == '.' && point_line_ == 0) point_line_ = line;
    if (mark == ',' && comma_line_ == 0) {
      comma_line_ = line;
      first_with_comma_ = text;
    }
    marks_.note(text);
    if (mark == ',' && scale != Scale::linear) marks_.comma = true;  // no logarithm is in thousands
    if (point_line_ != 0 && comma_line_ != 0) {
      file_.fail(line,
                 fmt::format("the decimal mark is ambiguous: a number on line {} has a point, "
                             "and one on line {} a comma",
                             point_line_, comma_line_));
    }
    return *value;
  }

  [[nodiscard]] double unit(std::size_t line, const Label& label) const {
    const char* name = name_of(label.meaning);
    const auto value =
        unit_value(label.meaning, label.unit, stated(Meaning::radius), stated(Meaning::mass));
    if (!value) {
      file_.fail(line, fmt::format("'{}' is not a known unit of {}", printable(label.unit), name));
    }
    if (*value == 0) {
      file_.fail(line, fmt::format("the {0} is a fraction, so a line above must give the star's "
                                   "{0}, as in '{0} = 1 {1}sun'",
                                   name, label.meaning == Meaning::mass ? 'M' : 'R'));
    }
    return *value;
  }

  /// For a table that cannot be read as it is. MESA's header has its solar units and the star's
  /// Teff.
  void refuse_bare_mesa_profile() const {
    const auto has = [&](std::string_view name) {
      return std::ranges::count(names_, name, lower_case) > 0;
    };
    const bool is_mesas = has("logt") && has("logrho") &&
                          (has("zone") || has("x_mass_fraction_h") || has("h1") || has("q") ||
                           (has("mass") && has("logr")));
    if (!is_mesas) return;
    file_.fail(heading_.line,
               "these are the columns of a MESA profile, but MESA's header is missing or damaged; "
               "give the whole file, or name the units, as in m/Msun, log r/Rsun and L/Lsun");
  }

  /// No star is this small in cgs, so solar units or fractions were probably meant.
  void check_magnitude(std::size_t line, const Label& label, double largest) const {
    if (!vanishes_at_centre(label.meaning) || !label.unit.empty() || !(largest <= 1e8)) return;
    if (line == heading_.line) refuse_bare_mesa_profile();
    file_.fail(line, fmt::format("the unit of {} is ambiguous: {:g} is too small for cgs; state "
                                 "it, as in r/Rsun, m/Msun or L/Lsun",
                                 name_of(label.meaning), largest));
  }

  void state(std::size_t line, const Label& label, std::string_view text) {
    const char* name = name_of(label.meaning);
    const double value =
        unscaled(number(line, name, text, label.scale), label.scale) * unit(line, label);
    check_magnitude(line, label, value);
    if (label.meaning == Meaning::teff && value < 100) {
      file_.fail(line, fmt::format("Teff is {:g} K; thousands must not be set apart", value));
    }
    if (stated_.emplace(label.meaning, value).first->second != value) {
      file_.fail(line, fmt::format("the {} is stated twice, with different values", name));
    }
  }

  /// Any number of "NAME = VALUE UNIT", or one such entry in fields. All else is a title.
  void read_header_line(std::size_t line) {
    std::string text(uncommented(file_.line(line)));
    if (text.find_first_of("=:") == npos) {
      const Fields entry = split(text, heading_.separator);
      if (entry.size() != 2 && entry.size() != 3) return;
      text = fmt::format("{}={} {}", entry[0], entry[1], entry.size() == 3 ? entry[2] : "");
    }
    std::string_view rest = text;
    const auto take_word = [&](const char* ends) {
      rest.remove_prefix(std::min(rest.find_first_not_of(" \t"), rest.size()));
      std::string_view word = rest.substr(0, rest.find_first_of(ends));
      while (word.ends_with(',')) word.remove_suffix(1);
      rest.remove_prefix(word.size());
      return word;
    };
    for (std::size_t mark = 0; (mark = rest.find_first_of("=:")) != npos;) {
      const std::string_view before = rest.substr(0, mark);
      auto label = parse_label(before.substr(before.find_last_of(",;") + 1));
      rest.remove_prefix(mark + 1);
      const std::string_view after_mark = rest;
      const std::string_view value = take_word(" \t;\"=:");
      if (value.find_first_of("0123456789.+-") != 0) {  // as after the colon in "Star: M = ..."
        rest = after_mark;
        continue;
      }
      const std::string_view after_value = rest;
      const std::string_view word = take_word(" \t;,\"=:");
      const bool is_name = trimmed(rest).find_first_of("=:") == 0 ||
                           (label && !unit_value(label->meaning, word) && parse_label(word));
      if (is_name) rest = after_value;
      if (!label) continue;
      if (!is_name && label->unit.empty()) label->unit = word;
      state(line, *label, value);
    }
  }

  void read_column(std::size_t column, const Label& label) {
    // Quotients such as v/cs or L/Ledd are other quantities.
    const bool optional = label.meaning > Meaning::temperature;
    if (optional && !unit_value(label.meaning, label.unit) &&
        names_[column].find_first_of("[(") == npos) {
      return;
    }
    const double factor = unit(heading_.line, label);
    std::vector<double> values;
    for (const std::size_t line : rows_) {
      const std::string_view text = fields(line)[column];
      const double value = is_gap(text) ? NAN : number(line, names_[column], text, label.scale);
      values.push_back(factor * unscaled(value, label.scale));
    }
    double largest = NAN;
    for (const double value : values) largest = std::fmax(largest, value);
    check_magnitude(heading_.line, label, largest);
    if (++repeats_[label.meaning] > 4) {
      file_.fail(heading_.line,
                 fmt::format("too many columns give the {}", name_of(label.meaning)));
    }
    const std::vector<double>& first = columns_.emplace(label.meaning, values).first->second;
    // At the centre a logarithm cannot be as small as it should.
    const double zero = vanishes_at_centre(label.meaning) ? round_off::radius * largest : 0;
    for (std::size_t k = 0; k < values.size(); ++k) {
      if (!(std::abs(values[k] - first[k]) > 0.01 * std::abs(first[k]) + zero)) continue;
      file_.fail(rows_[k], fmt::format("the {} is ambiguous: '{}' and an earlier column disagree",
                                       name_of(label.meaning), printable(names_[column])));
    }
  }

  /// In pulsation codes x stands for r/R.
  void check_hydrogen(const HostArrays& host) const {
    if (!columns_.contains(Meaning::x)) return;
    for (std::size_t k = 0; k < host.x.size(); ++k) {
      if (!(std::abs(host.x[k] - host.radius[k] / host.photosphere_radius) <= 0.02)) return;
    }
    file_.fail(heading_.line,
               "the column x is ambiguous: it holds r/R, but x names the hydrogen fraction");
  }

  [[nodiscard]] double stated(Meaning meaning) const {
    const auto entry = stated_.find(meaning);
    return entry == stated_.end() ? 0 : entry->second;
  }

  std::vector<double> needed(Meaning meaning) {
    if (columns_.contains(meaning)) return columns_[meaning];
    refuse_bare_mesa_profile();
    file_.fail(heading_.line, fmt::format("no column is named {}", name_of(meaning)));
  }

  std::vector<double> fraction(Meaning meaning) {
    if (columns_.contains(meaning)) return columns_[meaning];
    std::vector<double> uniform(stated_.contains(meaning) ? rows_.size() : 0, stated(meaning));
    return uniform;
  }

  const TextFile& file_;
  TableHeading heading_;
  std::vector<std::string> names_;
  std::vector<std::size_t> rows_;
  std::map<Meaning, double> stated_;
  std::map<Meaning, std::vector<double>> columns_;
  std::map<Meaning, int> repeats_;
  std::size_t point_line_ = 0;  // of the first number with a decimal point
  std::size_t comma_line_ = 0;
  std::string first_with_comma_;
  DecimalMarks marks_;
};

}  // namespace

std::optional<TableHeading> find_table(const TextFile& file) {
  std::optional<TableHeading> best;
  std::size_t most = 2;
  for (std::size_t line = 1; line <= std::min(file.line_count(), max_header_lines); ++line) {
    const std::string_view text = file.line(line);
    if (text.find('=') != npos || only_numbers(text)) continue;
    // Of equals the last wins: a title comes before the names, and a blank may be part of one.
    for (const char separator : {' ', '\t', ',', ';'}) {
      if (separator != ' ' && text.find(separator) == npos) continue;
      std::set<Meaning> found;
      for (const std::string& name : names_in(file, {line, separator})) {
        if (const auto label = parse_label(name)) found.insert(label->meaning);
      }
      if (found.size() < most) continue;
      most = found.size();
      best = {line, separator};
    }
  }
  return best;
}

HostArrays read_table(const TextFile& file, TableHeading heading) {
  return Table(file, heading).read();
}

}  // namespace twocol
