#include "io/tables/band_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <optional>
#include <set>

#include "io/tables/band_cells.hpp"
#include "io/text/strings.hpp"
#include "numerics/error.hpp"
#include "pulsation/bands/tabulated_bands.hpp"

namespace twocol {
namespace {

/// Catalogues mark a missing value by nines, as in 99.999 or -9.99, or by a power of ten. No
/// atmosphere has a correction above 30, though a cold one's may be far below -100.
bool is_placeholder(double value) {
  if (std::isnan(value) || value > 30) return true;
  const double size = std::abs(value);
  if (size < 9.9) return false;
  const double power = std::pow(10, std::round(std::log10(size)));
  if (size == power) return size >= 100;
  const double last_digit = std::log10(std::abs(power - size));
  const bool is_nines = size < power && std::abs(last_digit - std::round(last_digit)) < 1e-4;
  return is_nines && power - size < 0.011 * power;
}

class BandTable {
 public:
  BandTable(const TextFile& file, BandCells cells)
      : file_(file),
        heading_line_(cells.heading_line),
        headings_(std::move(cells.headings)),
        rows_(std::move(cells.rows)) {
    find_axes();
    find_bands();
  }

  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }

  /// Of the rows without extinction at one place, that of the most ordinary star.
  [[nodiscard]] std::vector<BandRow> rows() const {
    std::map<std::array<double, 3>, const Row*> chosen;
    for (const Row& row : rows_) {
      if (!is_unreddened(row)) continue;
      const Photosphere at = place_of(row);
      const Row*& best = chosen[{at.teff, at.log_g, at.metals}];
      if (best == nullptr || oddity(row) < oddity(*best)) {
        best = &row;
      } else if (oddity(row) == oddity(*best) && !agree(row, *best)) {
        file_.fail(row.line, fmt::format("Teff = {:g}, log g = {}, [M/H] = {} has two rows; the "
                                         "other is on line {}",
                                         at.teff, at.log_g, at.metals, best->line));
      }
    }
    if (chosen.empty()) {
      file_.fail(heading_line_,
                 "no row is free of extinction: twocol needs the corrections for Av = 0");
    }
    std::vector<BandRow> rows;
    rows.reserve(chosen.size());
    for (const auto& [place, row] : chosen) rows.push_back({place_of(*row), corrections_in(*row)});
    return rows;
  }

 private:
  using Kind = BandHeading::Kind;
  using Row = BandCells::Row;

  [[nodiscard]] std::optional<std::size_t> column_of(Kind kind) const {
    const auto heading = std::ranges::find(headings_, kind, &BandHeading::kind);
    if (heading == headings_.end()) return std::nullopt;
    return heading - headings_.begin();
  }

  /// Whether a column with a name such as g or Z, which might be a band's, holds a few levels only.
  [[nodiscard]] bool acts_as_axis(std::size_t column, std::string_view initials) const {
    if (column >= headings_.size() || headings_[column].kind != Kind::band ||
        initials.find(headings_[column].key().front()) == npos) {
      return false;
    }
    std::set<double> levels;
    for (const Row& row : rows_) {
      if (std::isnan(row.values[column])) return false;
      levels.insert(row.values[column]);
    }
    return levels.size() <= std::min<std::size_t>(rows_.size() / 2, 50);
  }

  /// By name. A vaguer name serves in the usual place: gravity second, and metallicity third.
  void find_axes() {
    if (!column_of(Kind::log_g) && acts_as_axis(1, "gl")) headings_[1].kind = Kind::log_g;
    if (!column_of(Kind::metals) && !column_of(Kind::iron) && acts_as_axis(2, "mzfl")) {
      headings_[2].kind = Kind::metals;
    }
    const auto axis = [&](Kind kind, Kind second_best, const char* name) {
      const auto column = column_of(kind) ? column_of(kind) : column_of(second_best);
      if (!column) file_.fail(heading_line_, fmt::format("no column is named {}", name));
      return *column;
    };
    teff_ = axis(Kind::teff, Kind::log_teff, "Teff");
    log_g_ = axis(Kind::log_g, Kind::log_g, "logg");
    metals_ = axis(Kind::metals, Kind::iron, "[M/H] or [Fe/H]");
    refuse_linear_metals();
  }

  /// A logarithmic scale that is relative to the Sun has a negative value, or only the Sun's.
  void refuse_linear_metals() const {
    const std::string key = headings_[metals_].key();
    double largest = 0;
    for (const Row& row : rows_) {
      if (row.values[metals_] < 0) return;
      largest = std::max(largest, row.values[metals_]);
    }
    const bool is_ratio = key.starts_with("zz");
    const bool is_named_as_logarithm = key.ends_with('h') || key.starts_with("log");
    if (largest == 0 || is_named_as_logarithm || (largest >= 0.1 && !is_ratio)) return;
    file_.fail(heading_line_, fmt::format("'{}' seems to hold Z itself; give its logarithm "
                                          "relative to the Sun's, named [M/H]",
                                          printable(headings_[metals_].text)));
  }

  void find_bands() {
    for (std::size_t column = 0; column < headings_.size(); ++column) {
      if (headings_[column].kind != Kind::band) continue;
      const std::string name = headings_[column].band_name();
      if (name.empty() || name.size() > 32 || std::ranges::count(names_, name) > 0) {
        file_.fail(heading_line_, fmt::format("the band '{}' needs a short name of its own",
                                              printable(headings_[column].text)));
      }
      names_.push_back(name);
      bands_.push_back(column);
    }
    if (names_.empty()) file_.fail(heading_line_, "no column holds a band's corrections");
    // Bessell_V is V too, and so replaces the built-in band.
    for (std::size_t band = 0, own = names_.size(); band < own; ++band) {
      const std::size_t column = bands_[band];
      const std::string name = headings_[column].standard_band();
      if (name.empty() || std::ranges::count(names_, name) > 0) continue;
      names_.push_back(name);
      bands_.push_back(column);
    }
  }

  [[nodiscard]] bool is_unreddened(const Row& row) const {
    for (std::size_t column = 0; column < headings_.size(); ++column) {
      if (headings_[column].kind == Kind::extinction && row.values[column] != 0) return false;
    }
    return true;
  }

  /// How far the table's further parameters are from their usual values.
  [[nodiscard]] double oddity(const Row& row) const {
    double sum = 0;
    for (const auto& [kind, usual] : {std::pair{Kind::extinction_law, 3.1},
                                      {Kind::alpha_enhancement, 0},
                                      {Kind::microturbulence, 2}}) {
      const auto column = column_of(kind);
      if (column && !std::isnan(row.values[*column])) sum += std::abs(row.values[*column] - usual);
    }
    return sum;
  }

  [[nodiscard]] Photosphere place_of(const Row& row) const {
    const double teff = row.values[teff_];
    const Photosphere at{headings_[teff_].kind == Kind::teff ? teff : std::pow(10, teff),
                         row.values[log_g_], row.values[metals_]};
    const auto demand = [&](bool holds, const char* what, std::size_t column) {
      if (!holds) file_.fail(row.line, fmt::format("{}, but is {:g}", what, row.values[column]));
    };
    demand(at.teff >= 100 && at.teff <= 1e7, "Teff must be in kelvin", teff_);
    demand(at.log_g > -5 && at.log_g < 9.9, "log g must be a logarithm of cm/s^2", log_g_);
    demand(at.metals >= -12 && at.metals < 5, "[M/H] must lie between -12 and 5", metals_);
    return at;
  }

  [[nodiscard]] std::vector<double> corrections_in(const Row& row) const {
    std::vector<double> corrections;
    for (const std::size_t column : bands_) {
      const double value = is_placeholder(row.values[column]) ? NAN : row.values[column];
      if (value <= -1000) file_.fail(row.line, fmt::format("{:g} is not plausible", value));
      corrections.push_back(value);
    }
    return corrections;
  }

  [[nodiscard]] bool agree(const Row& one, const Row& other) const {
    return std::ranges::equal(corrections_in(one), corrections_in(other), [](double a, double b) {
      return a == b || (std::isnan(a) && std::isnan(b));
    });
  }

  const TextFile& file_;
  std::size_t heading_line_;
  std::vector<BandHeading> headings_;
  std::vector<Row> rows_;
  std::size_t teff_ = 0;  // the columns of the axes
  std::size_t log_g_ = 0;
  std::size_t metals_ = 0;
  std::vector<std::string> names_;
  std::vector<std::size_t> bands_;  // the column of each name
};

}  // namespace

std::shared_ptr<const Bands> read_band_table(const std::filesystem::path& path) {
  const TextFile file(path);
  const BandTable table(file, read_band_cells(file));
  const std::vector<BandRow> rows = table.rows();
  try {
    return tabulated_bands(table.names(), rows);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", path.string(), error.what()));
  }
}

}  // namespace twocol
