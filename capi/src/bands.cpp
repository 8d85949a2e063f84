// Passbands and their bolometric corrections.
#include <fmt/core.h>

#include <cmath>
#include <filesystem>

#include "boundary.hpp"
#include "io/tables/band_file.hpp"
#include "pulsation/bands/mist_bands.hpp"

using namespace twocol;
using namespace twocol::capi;

int twocol_set_band_table(twocol_envelope* envelope, const char* path) {
  return guarded(envelope, [&] {
    std::shared_ptr<const Bands> bands;
    std::string place;
    if (path != nullptr && *path != 0) {
      std::error_code unreadable;
      const auto file = std::filesystem::status(path, unreadable);
      if (!exists(file) || is_directory(file)) bands = mist_bands(path);
      if (!bands) {
        bands = read_band_table(path);
        place = std::filesystem::absolute(path);
      }
    }
    const Snapshot* old = envelope->committed.get();
    if (old != nullptr && old->extras.bands != bands) {
      Snapshot::Extras extras = old->extras;
      extras.bands = bands;
      envelope->committed =
          std::make_unique<Snapshot>(old->coupled, old->origin, old->outcome, std::move(extras));
    }
    envelope->band_path = std::move(place);
    envelope->bands = std::move(bands);
  });
}

int twocol_evaluate_band(twocol_envelope* envelope, const char* band, size_t count,
                         const double* teff, const double* log_g, double metals, double a_v,
                         double* corrections, size_t* outside) {
  return guarded(envelope, [&] {
    require(band, "band");
    const MistBand chosen(band);
    if (count > 0) {
      require(teff, "teff");
      require(log_g, "log_g");
      require(corrections, "corrections");
    }
    if (!std::isfinite(metals + a_v)) throw InputError("metals and a_v must be finite");
    for (size_t k = 0; k < count; ++k) {
      if (std::isfinite(teff[k] + log_g[k]) && teff[k] > 0) continue;
      throw InputError(
          fmt::format("no photosphere has Teff = {:g} K and log g = {:g}", teff[k], log_g[k]));
    }
    size_t beyond = 0;
    for (size_t k = 0; k < count; ++k) {
      const Photosphere where{teff[k], log_g[k], metals};
      if (!MistBand::covers(where, a_v)) ++beyond;
      corrections[k] = chosen.correction(where) - chosen.extinction(where, a_v);
    }
    if (outside != nullptr) *outside = beyond;
  });
}
