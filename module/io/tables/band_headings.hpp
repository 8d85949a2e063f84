// What the headings of a table of bolometric corrections mean.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace twocol {

struct BandHeading {
  enum class Kind {
    band,
    teff,
    log_teff,
    log_g,
    metals,             // [M/H]
    iron,               // [Fe/H], which stands in for it
    extinction,         // A_V or E(B-V)
    extinction_law,     // R_V
    alpha_enhancement,  // [alpha/Fe]
    microturbulence,
    unused,  // a row's number, a colour, or a property of the star
  };

  std::string text;
  Kind kind = Kind::band;

  /// In lower case, without a unit, and with only its letters and digits.
  [[nodiscard]] std::string key() const;
  /// Without "BC_", and fit to be part of the names of results.
  [[nodiscard]] std::string band_name() const;
  /// "V" if it names Johnson's V in any usual way, "I" for Cousins' I, and else empty.
  [[nodiscard]] std::string standard_band() const;
};

/// The headings on a line, perhaps behind a comment's mark; none unless one of them is Teff's. If
/// the line can be split in several ways, that which gives `columns` is preferred.
std::vector<BandHeading> band_headings(std::string_view line, std::size_t columns);

}  // namespace twocol
