#include "pulsation/bands/tabulated_bands.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "numerics/error.hpp"
#include "numerics/monotone_cubic.hpp"

namespace twocol {
namespace {

/// The rows of one gravity and metallicity.
struct Sequence {
  double coolest = 0;
  double hottest = 0;
  MonotoneCubic curve;
};

/// Calls visit(item, weight) for the one or two items around x. False if x lies beyond them all.
template <class Item>
bool visit_around(const std::map<double, Item>& items, double x, const auto& visit) {
  const auto above = items.lower_bound(x);
  if (above == items.begin() || above == items.end() || above->first == x) {
    const auto& [key, item] = above == items.end() ? *items.rbegin() : *above;
    return visit(item, 1.0) && (key == x || items.size() == 1);
  }
  const auto below = std::prev(above);
  const double share = (x - below->first) / (above->first - below->first);
  const bool has_lower = visit(below->second, 1 - share);
  return visit(above->second, share) && has_lower;
}

/// One quantity, known in the rows where it is not NaN.
class Tabulated {
 public:
  Tabulated(const std::vector<BandRow>& rows, const auto& value_in) {
    std::map<std::pair<double, double>, std::map<double, double>> sorted;
    for (const BandRow& row : rows) {
      const double value = value_in(row);
      if (!std::isnan(value)) sorted[{row.where.metals, row.where.log_g}][row.where.teff] = value;
    }
    for (const auto& [place, by_teff] : sorted) {
      if (by_teff.size() < 2) continue;
      std::vector<double> teffs;
      std::vector<double> values;
      for (const auto& [teff, value] : by_teff) {
        teffs.push_back(teff);
        values.push_back(value);
      }
      sequences_[place.first].emplace(place.second,
                                      Sequence{teffs.front(), teffs.back(), {teffs, values}});
    }
  }

  [[nodiscard]] bool empty() const { return sequences_.empty(); }

  /// The value, and whether the place lies inside the table.
  [[nodiscard]] std::pair<double, bool> at(const Photosphere& where) const {
    double sum = 0;
    const bool is_inside =
        visit_around(sequences_, where.metals, [&](const auto& by_gravity, double weight) {
          return visit_around(by_gravity, where.log_g, [&](const Sequence& sequence, double share) {
            sum += weight * share * sequence.curve(where.teff);
            return where.teff >= sequence.coolest && where.teff <= sequence.hottest;
          });
        });
    return {sum, is_inside};
  }

 private:
  std::map<double, std::map<double, Sequence>> sequences_;  // by metallicity, then gravity
};

double has_hole(const BandRow& row) {
  return std::ranges::any_of(row.corrections, [](double value) { return std::isnan(value); }) ? 1
                                                                                              : 0;
}

class TabulatedBands final : public Bands {
 public:
  TabulatedBands(std::vector<std::string> names, const std::vector<BandRow>& rows)
      : names_(std::move(names)), holes_(rows, has_hole) {
    if (holes_.empty()) throw InputError("no gravity has rows for two temperatures");
    for (std::size_t band = 0; band < names_.size(); ++band) {
      bands_.emplace_back(rows, [&](const BandRow& row) { return row.corrections[band]; });
      if (bands_.back().empty()) {
        throw InputError(
            fmt::format("the band {} holds placeholders, and no corrections", names_[band]));
      }
    }
  }

  [[nodiscard]] std::vector<std::string> names() const override { return names_; }

  [[nodiscard]] std::vector<double> corrections(const Photosphere& where) const override {
    std::vector<double> values;
    for (const Tabulated& band : bands_) values.push_back(band.at(where).first);
    return values;
  }

  [[nodiscard]] bool covers(const Photosphere& where) const override {
    const auto [weight_of_holes, is_inside] = holes_.at(where);
    return is_inside && weight_of_holes == 0;
  }

 private:
  std::vector<std::string> names_;
  Tabulated holes_;  // 1 in a row that has one, and 0 in the others
  std::vector<Tabulated> bands_;
};

}  // namespace

std::shared_ptr<const Bands> tabulated_bands(std::vector<std::string> names,
                                             const std::vector<BandRow>& rows) {
  return std::make_shared<TabulatedBands>(std::move(names), rows);
}

}  // namespace twocol
