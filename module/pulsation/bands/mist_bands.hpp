// Built-in bands from the ultraviolet to K, fitted to MIST's tables (Choi et al. 2016, ApJ 823,
// 102).
#pragma once

#include <memory>
#include <string_view>

#include "pulsation/bands/bands.hpp"

namespace twocol {

class MistBand {
 public:
  /// Throws InputError if there is none of this name.
  explicit MistBand(std::string_view name);

  [[nodiscard]] double correction(const Photosphere& where) const;
  /// A_band in magnitudes, behind dust with R_V = 3.1 and this A_V.
  [[nodiscard]] double extinction(const Photosphere& where, double a_v) const;

  [[nodiscard]] static bool covers(const Photosphere& where, double a_v = 0);

 private:
  std::size_t column_;
};

/// Those of a list such as "B,V,K", or "all". Null if its first word is no band; throws InputError
/// if a later one is not.
std::shared_ptr<const Bands> mist_bands(std::string_view list);

}  // namespace twocol
