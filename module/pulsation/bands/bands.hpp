// Bolometric corrections, BC = M_bol - M_band, of static atmospheres.
#pragma once

#include <string>
#include <vector>

namespace twocol {

struct Photosphere {
  double teff = 0;    // K
  double log_g = 0;   // cgs
  double metals = 0;  // [M/H]
};

class Bands {
 public:
  virtual ~Bands() = default;

  [[nodiscard]] virtual std::vector<std::string> names() const = 0;
  /// One for each name, in magnitudes.
  [[nodiscard]] virtual std::vector<double> corrections(const Photosphere& where) const = 0;
  [[nodiscard]] virtual bool covers(const Photosphere& where) const = 0;
};

/// Johnson's V and Cousins' I, fitted to Lejeune et al. (1998, A&AS 130, 65).
const Bands& built_in_bands();

}  // namespace twocol
