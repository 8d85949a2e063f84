#include "analysis/band_results.hpp"

#include <algorithm>

#include "analysis/pulsation_results.hpp"
#include "pulsation/bands/mist_bands.hpp"
#include "scheme/photosphere.hpp"

namespace twocol {
namespace {

/// Gravity is that of a static star of the same radius, as in the tables.
Photosphere photosphere_of(const Parameters& star, double luminosity, double radius) {
  constexpr double solar_ratio = 0.0245;  // Z / X, of Grevesse & Noels (1993)
  return {effective_temperature(luminosity, radius),
          std::log10(constants::gravitation * star.mass / (radius * radius)),
          std::log10(std::max(star.z, 1e-9) / std::max(star.x, 1e-9) / solar_ratio)};
}

const Bands& usual_bands(const Parameters& star) {
  static const std::shared_ptr<const Bands> newer = mist_bands("V,I");
  return star.mist_bands ? *newer : built_in_bands();
}

Quantity samples_outside(double count) {
  return {"samples_outside_bands",
          "1",
          "recent samples beyond the bolometric corrections",
          Location::scalar,
          {count}};
}

}  // namespace

Results band_results(const Pulsation& run, const Parameters& star, const Bands* table) {
  std::vector<Photosphere> surfaces(run.time.size());
  for (std::size_t j = 0; j < surfaces.size(); ++j) {
    surfaces[j] = photosphere_of(star, run.luminosity[j], run.radius[j]);
  }
  const std::vector<double> bolometric = magnitudes(run);
  const std::vector<Cycle> cycles = cycles_of(run);
  const double recent = run.time.back() - 2 * run.linear_period;
  Results results;
  double outside = 0;
  for (const Bands* bands : {table, &usual_bands(star)}) {
    if (bands == nullptr) continue;
    const std::vector<std::string> names = bands->names();
    const auto is_new = [&](const std::string& name) {
      return !has_result(results, "sample_magnitude_" + name);
    };
    if (std::ranges::none_of(names, is_new)) continue;
    std::vector<std::vector<double>> curves(names.size(), bolometric);
    for (std::size_t j = 0; j < surfaces.size(); ++j) {
      const std::vector<double> corrections = bands->corrections(surfaces[j]);
      for (std::size_t k = 0; k < names.size(); ++k) curves[k][j] -= corrections[k];
      if (run.time[j] >= recent && !bands->covers(surfaces[j])) ++outside;
    }
    for (std::size_t k = 0; k < names.size(); ++k) {
      const std::string& name = names[k];
      if (!is_new(name)) continue;
      results.push_back({"sample_magnitude_" + name, "1", "absolute magnitude in " + name,
                         Location::sample, curves[k]});
      if (cycles.empty()) continue;
      const std::string curve = "band_" + name;
      const auto [range, mean] = range_and_mean(run.time, curves[k], cycles.back());
      const auto number = [&](const char* suffix, const std::string& long_name, double value) {
        results.push_back({curve + suffix, "1", long_name, Location::scalar, {value}});
      };
      number("_amplitude", "range of the last cycle in " + name, range);
      number("_mean", "mean of its magnitudes in " + name, mean);
      number("_intensity_mean", "magnitude of its mean intensity in " + name,
             intensity_mean(run.time, curves[k], cycles.back()));
      append_fourier(
          results, curve, "1",
          fourier_parameters(run.time, curves[k], cycles.back().start, cycles.back().period));
    }
  }
  results.push_back(samples_outside(outside));
  return results;
}

Results static_band_results(const Results& structure, const Parameters& star, const Bands& bands) {
  const double radius = find_result(structure, "photosphere_radius").values.front();
  const double luminosity = find_result(structure, "surface_luminosity").values.front();
  const Photosphere surface = photosphere_of(star, luminosity, radius);
  const std::vector<double> corrections = bands.corrections(surface);
  Results results{samples_outside(bands.covers(surface) ? 0 : 1)};
  for (std::size_t k = 0; const std::string& name : bands.names()) {
    const double magnitude = bolometric_magnitude(luminosity) - corrections[k++];
    if (has_result(results, "magnitude_" + name)) continue;
    results.push_back(
        {"magnitude_" + name, "1", "absolute magnitude in " + name, Location::scalar, {magnitude}});
  }
  return results;
}

}  // namespace twocol
