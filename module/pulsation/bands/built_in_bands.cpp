#include <algorithm>
#include <array>
#include <cmath>

#include "pulsation/bands/bands.hpp"

namespace twocol {
namespace {

struct BandTerm {
  std::array<int, 3> powers;
  std::array<double, 2> coefficients;
};

constexpr BandTerm band_terms[] = {
#include "bands/coefficients.inc"
};

/// The instability strip, as wide as its stars swing.
Photosphere nearest_in_strip(Photosphere where, double margin) {
  where.metals = std::clamp(where.metals, -2.5, 0.5);
  where.teff = std::clamp(where.teff, 4500 - margin, 8700 + margin);
  const double middle = (where.teff - 5200) / 550;
  where.log_g =
      std::clamp(std::clamp(where.log_g, middle - 1300.0 / 550, middle + 1300.0 / 550), 0.0, 4.0);
  return where;
}

class BuiltInBands final : public Bands {
 public:
  [[nodiscard]] std::vector<std::string> names() const override { return {"V", "I"}; }

  [[nodiscard]] std::vector<double> corrections(const Photosphere& where) const override {
    const Photosphere near = nearest_in_strip(where, 500);
    const std::array x{10 * std::log10(near.teff / 6300), (near.log_g - 2) / 2,
                       std::pow(10, near.metals / 3) - 0.7};
    std::vector<double> sums(2);
    for (const BandTerm& term : band_terms) {
      double product = 1;
      for (int k = 0; k < 3; ++k) product *= std::pow(x[k], term.powers[k]);
      for (int band = 0; band < 2; ++band) sums[band] += term.coefficients[band] * product;
    }
    return sums;
  }

  /// Half a dex of gravity is worth under 0.02 mag, and fewer metals change nothing.
  [[nodiscard]] bool covers(const Photosphere& where) const override {
    const Photosphere near = nearest_in_strip(where, 0);
    return near.teff == where.teff && std::abs(near.log_g - where.log_g) < 0.5 &&
           where.metals <= near.metals;
  }
};

}  // namespace

const Bands& built_in_bands() {
  static const BuiltInBands bands;
  return bands;
}

}  // namespace twocol
