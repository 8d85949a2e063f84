#include "pulsation/bands/tabulated_bands.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "numerics/error.hpp"
#include "numerics/monotone_cubic.hpp"

namespace twocol {
namespace {

/// The rows of one gravity and metallicity.
struct Sequence {
  double coolest = 0;
  double hottest = 0;
  std::vector<MonotoneCubic> curves;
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

class TabulatedBands final : public Bands {
 public:
  TabulatedBands(std::vector<std::string> names, const std::vector<BandRow>& rows)
      : names_(std::move(names)) {
    std::map<std::pair<double, double>, std::map<double, const BandRow*>> sorted;
    for (const BandRow& row : rows) {
      const Photosphere& at = row.where;
      if (!sorted[{at.metals, at.log_g}].emplace(at.teff, &row).second) {
        throw InputError(fmt::format("Teff = {}, log g = {}, [M/H] = {} has two rows", at.teff,
                                     at.log_g, at.metals));
      }
    }
    for (const auto& [place, by_teff] : sorted) {
      if (by_teff.size() > 1) sequences_[place.first][place.second] = sequence_of(by_teff);
    }
    if (sequences_.empty()) throw InputError("no gravity has rows for two temperatures");
  }

  [[nodiscard]] std::vector<std::string> names() const override { return names_; }

  [[nodiscard]] std::vector<double> corrections(const Photosphere& where) const override {
    std::vector<double> sums(names_.size());
    add_up(where, sums);
    return sums;
  }

  [[nodiscard]] bool covers(const Photosphere& where) const override {
    std::vector<double> none;
    return add_up(where, none);
  }

 private:
  [[nodiscard]] Sequence sequence_of(const std::map<double, const BandRow*>& by_teff) const {
    Sequence sequence{by_teff.begin()->first, by_teff.rbegin()->first, {}};
    for (std::size_t band = 0; band < names_.size(); ++band) {
      std::vector<double> teffs;
      std::vector<double> values;
      for (const auto& [teff, row] : by_teff) {
        teffs.push_back(teff);
        values.push_back(row->corrections[band]);
      }
      sequence.curves.emplace_back(std::move(teffs), std::move(values));
    }
    return sequence;
  }

  /// Returns whether the place lies inside the table.
  bool add_up(const Photosphere& where, std::vector<double>& sums) const {
    return visit_around(sequences_, where.metals, [&](const auto& by_gravity, double weight) {
      return visit_around(by_gravity, where.log_g, [&](const Sequence& sequence, double share) {
        const double teff = std::clamp(where.teff, sequence.coolest, sequence.hottest);
        for (std::size_t band = 0; band < sums.size(); ++band) {
          sums[band] += weight * share * sequence.curves[band](teff);
        }
        return teff == where.teff;
      });
    });
  }

  std::vector<std::string> names_;
  std::map<double, std::map<double, Sequence>> sequences_;  // by metallicity, then gravity
};

}  // namespace

std::shared_ptr<const Bands> tabulated_bands(std::vector<std::string> names,
                                             const std::vector<BandRow>& rows) {
  return std::make_shared<TabulatedBands>(std::move(names), rows);
}

}  // namespace twocol
