#include "physics/tabulated_opacity.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "numerics/error.hpp"
#include "physics/blended_opacity.hpp"
#include "physics/formula_opacity.hpp"
#include "physics/opacity_composition.hpp"

namespace twocol {
namespace {

constexpr BlendWindow usual_window{3.9, 4.1};
constexpr double formula_window_width = 0.1;  // dex at the end of the tables

/// Fills the gaps in a row: by a straight line between data, and beyond them by the last slope,
/// dying away. The splines then do not ring next to a gap.
/// Returns false if the row has no data.
bool fill_gaps(std::span<const double> log_r, std::span<double> row) {
  std::vector<std::size_t> known;
  for (std::size_t j = 0; j < row.size(); ++j) {
    if (!std::isnan(row[j])) known.push_back(j);
  }
  if (known.size() == 1) std::ranges::fill(row, double{row[known[0]]});
  if (known.size() < 2) return !known.empty();
  std::size_t pair = 0;
  for (std::size_t j = 0; j < row.size(); ++j) {
    while (pair + 2 < known.size() && known[pair + 1] < j) ++pair;
    if (!std::isnan(row[j])) continue;
    const std::size_t a = known[pair];
    const std::size_t b = known[pair + 1];
    const double nearest = std::clamp(log_r[j], log_r[a], log_r[b]);
    const double distance = nearest - log_r[a] + std::tanh(log_r[j] - nearest);
    row[j] = row[a] + distance * (row[b] - row[a]) / (log_r[b] - log_r[a]);
  }
  return true;
}

std::vector<double> without_gaps(const OpacityTable& table) {
  std::vector<double> values = table.log_opacity;
  const std::size_t columns = table.log_r.size();
  const auto row = [&](std::size_t i) { return std::span(values).subspan(i * columns, columns); };
  std::vector<std::size_t> filled;
  for (std::size_t i = 0; i < table.log_temperature.size(); ++i) {
    if (fill_gaps(table.log_r, row(i))) filled.push_back(i);
  }
  // A row without data lies on the line between its neighbours, or repeats the last.
  for (std::size_t i = 0; i < table.log_temperature.size(); ++i) {
    if (!std::isnan(row(i)[0])) continue;
    const auto next = std::ranges::lower_bound(filled, i);
    const std::size_t above = next == filled.end() ? filled.back() : *next;
    const std::size_t below = next == filled.begin() ? above : *(next - 1);
    const std::vector<double>& t = table.log_temperature;
    const double share = above == below ? 0 : (t[i] - t[below]) / (t[above] - t[below]);
    for (std::size_t j = 0; j < columns; ++j) {
      row(i)[j] = std::lerp(row(below)[j], row(above)[j], share);
    }
  }
  return values;
}

std::optional<std::size_t> interval_of(const std::vector<double>& knots, double x) {
  constexpr double rounding = 1e-9;
  if (x < knots.front() - rounding || x > knots.back() + rounding) return std::nullopt;
  return std::upper_bound(knots.begin() + 1, knots.end() - 1, x) - knots.begin() - 1;
}

bool has_data_around(const OpacityTable& table, double log_temperature, double log_r) {
  const auto i = interval_of(table.log_temperature, log_temperature);
  const auto j = interval_of(table.log_r, log_r);
  if (!i || !j) return false;
  const std::size_t below = *i * table.log_r.size() + *j;
  const std::size_t above = below + table.log_r.size();
  const auto& values = table.log_opacity;
  return !std::isnan(values[below] + values[below + 1] + values[above] + values[above + 1]);
}

/// Unless the set is `essential`, a composition outside it only makes the cells that use it count
/// as out of range.
OpacitySource table_source(const OpacityTableSet& set, Composition composition, bool essential) {
  OpacitySource source;
  source.log_temperature = set.tables.front().log_temperature;
  source.log_r = set.tables.front().log_r;
  for (const OpacityTable& table : set.tables) source.compositions.push_back(table.composition);

  const CompositionGrid grid(source.compositions);
  if (essential && !grid.recipe(composition).inside) {
    throw InputError(fmt::format("X = {}, Z = {} lies outside the {}, which hold {}", composition.x,
                                 composition.z, set.name, grid.range_near(composition)));
  }

  const auto tables = std::make_shared<const std::vector<OpacityTable>>(set.tables);
  source.table = [tables](std::size_t node) { return without_gaps((*tables)[node]); };
  source.covers = [tables](std::size_t node, Composition, double log_temperature, double log_r) {
    return has_data_around((*tables)[node], log_temperature, log_r);
  };
  return source;
}

/// The usual window, moved or narrowed as far as needed to lie within both sets.
BlendWindow window_between(const OpacityTableSet& cool, const OpacityTableSet& hot) {
  const auto& cool_rows = cool.tables.front().log_temperature;
  const double first = std::max(hot.tables.front().log_temperature.front(), cool_rows.front());
  const double last = cool_rows.back();
  if (first >= last) {
    throw InputError(
        fmt::format("the {} end at log T = {} and the {} begin at {}: they must overlap", cool.name,
                    last, hot.name, first));
  }
  const double width = usual_window.end - usual_window.begin;
  if (first > usual_window.begin) return {first, std::min(first + width, last)};
  if (last < usual_window.end) return {std::max(last - width, first), last};
  return usual_window;
}

}  // namespace

std::shared_ptr<const Opacity> tabulated_opacity(const OpacityTables& tables,
                                                 Composition composition) {
  require_mass_fractions(composition);
  const bool has_cool = !tables.cool.tables.empty();
  const bool has_hot = !tables.hot.tables.empty();
  if (!has_cool && !has_hot) throw InputError("no opacity tables were given");

  OpacitySource hot =
      has_hot ? table_source(tables.hot, composition, true) : formula_source(composition);
  // A hot star has no use for the cool tables.
  OpacitySource cool =
      has_cool ? table_source(tables.cool, composition, !has_hot) : formula_source(composition);
  BlendWindow window;
  if (has_cool && has_hot) {
    window = window_between(tables.cool, tables.hot);
  } else if (has_cool) {
    window = {cool.log_temperature.back() - formula_window_width, cool.log_temperature.back()};
  } else if (hot.log_temperature.front() > cool.log_temperature.front()) {
    window = {hot.log_temperature.front(), hot.log_temperature.front() + formula_window_width};
  } else {
    return spline_opacity(std::move(hot), composition, tables.hot.name);
  }
  std::string description =
      fmt::format("{} below log T = {:.2f}, blended into {} above {:.2f}",
                  has_cool ? tables.cool.name : formula_description(), window.begin,
                  has_hot ? tables.hot.name : formula_description(), window.end);
  return blended_opacity(std::move(cool), std::move(hot), window, composition,
                         std::move(description));
}

}  // namespace twocol
