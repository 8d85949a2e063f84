#include "analysis/cycle_results.hpp"

#include <algorithm>

#include "analysis/pulsation_results.hpp"
#include "pulsation/cycle/verdict.hpp"
#include "scheme/photosphere.hpp"

namespace twocol {
namespace {

/// Gravity is that of a static star of the same radius, as in the tables.
std::vector<Photosphere> photospheres(const Pulsation& run, const Parameters& star) {
  constexpr double solar_ratio = 0.0245;  // Z / X, of Grevesse & Noels (1993)
  const double metals = std::log10(std::max(star.z, 1e-9) / std::max(star.x, 1e-9) / solar_ratio);
  std::vector<Photosphere> all;
  for (std::size_t j = 0; j < run.time.size(); ++j) {
    const double radius = run.radius[j];
    all.push_back({effective_temperature(run.luminosity[j], radius),
                   std::log10(constants::gravitation * star.mass / (radius * radius)), metals});
  }
  return all;
}

}  // namespace

Results orbit_results(const Orbit& orbit) {
  const int growing = growing_multiplier(orbit);
  const bool doubles = growing >= 0 && alternates(orbit, growing);
  const Verdict verdict = judge_stability(orbit);
  Results results;
  const auto number = [&](const char* name, const char* units, const char* long_name,
                          double value) {
    results.push_back({name, units, long_name, Location::scalar, {value}});
  };
  number("orbit_period", "s", "period of the limit cycle", orbit.period);
  number("orbit_mismatch", "1", "change of the state over that period, relative to the pulsation",
         orbit.mismatch);
  if (orbit.is_exact) {
    number("orbit_error", "1", "estimated relative error of its state and amplitude", orbit.error);
  }
  number("orbit_stability", "1", "1 if the cycle is stable, -1 if unstable, and 0 if undecided",
         static_cast<int>(verdict.stability));
  number("orbit_deciding_multiplier", "1",
         "place of the multiplier that makes it unstable or undecided, or -1", verdict.multiplier);
  number("orbit_is_stable", "1", "1 if no multiplier was found to grow, however narrowly",
         growing < 0 ? 1 : 0);
  number("orbit_doubles", "1", "1 if the star would alternate between two cycles", doubles ? 1 : 0);
  number("orbit_rival_mode", "1", "order of the mode that would grow on the cycle, or -1",
         growing < 0 ? -1 : orbit.multiplier_mode[growing]);

  const auto add = [&](const char* name, const char* long_name, const std::vector<double>& values) {
    if (!values.empty()) results.push_back({name, "1", long_name, Location::multiplier, values});
  };
  add("multiplier_real", "Floquet multiplier, real part", orbit.multiplier_real);
  add("multiplier_imag", "Floquet multiplier, imaginary part", orbit.multiplier_imag);
  add("multiplier_error", "estimated error of the multiplier", orbit.multiplier_error);
  add("multiplier_mode", "order of the linear mode that it resembles, or -1",
      orbit.multiplier_mode);
  std::vector<double> margins(orbit.multiplier_real.size());
  for (std::size_t k = 0; k < margins.size(); ++k) margins[k] = multiplier_margin(orbit, k);
  add("multiplier_margin", "distance from the unit circle within which it decides nothing",
      margins);
  return results;
}

Results band_results(const Pulsation& run, const Parameters& star, const Bands* table) {
  const std::vector<Photosphere> surfaces = photospheres(run, star);
  const std::vector<double> bolometric = magnitudes(run);
  const std::vector<Cycle> cycles = cycles_of(run);
  const double recent = run.time.back() - 2 * run.linear_period;
  Results results;
  double outside = 0;
  for (const Bands* bands : {table, &built_in_bands()}) {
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
  results.push_back({"samples_outside_bands",
                     "1",
                     "recent samples beyond the bolometric corrections",
                     Location::scalar,
                     {outside}});
  return results;
}

}  // namespace twocol
