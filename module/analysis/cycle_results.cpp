#include "analysis/cycle_results.hpp"

#include "pulsation/cycle/verdict.hpp"

namespace twocol {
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

}  // namespace twocol
