// The stars are those of OGLE-III in the Large Magellanic Cloud.
#include "analysis/sky_warnings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace twocol {
namespace {

/// The share of the base's luminosity that convection carries where helium is ionised the second
/// time. The arguments are tables of one or more rows, over which it is averaged.
double convection_at_helium(const Answer& answer, const char* temperature, const char* luminosity,
                            std::size_t row_length) {
  constexpr double second_ionisation = 4.5e4;  // K
  const std::vector<double>& temperatures = answer.values(temperature);
  const std::size_t rows = temperatures.size() / row_length;
  double sum = 0;
  for (std::size_t row = 0; row < rows; ++row) {
    std::size_t place = row * row_length;
    while (place + 1 < (row + 1) * row_length && temperatures[place] > second_ionisation) ++place;
    sum += answer.values(luminosity)[place];
  }
  return sum / static_cast<double>(rows) / answer.model.problem.constants.base.luminosity;
}

/// At the red edge that share is under 0.3. Further on, convection takes over the layers in which
/// radiation damps the mode, and what is left is a difference of work that nothing calibrates.
std::string beyond_red_edge(const Answer& answer) {
  const auto faces = static_cast<std::size_t>(answer.model.points());
  double share = 0;
  double mode = 0;
  double growth = 0;
  if (answer.has("mode_growth")) {
    const std::vector<double>& all = answer.values("mode_growth");
    const auto fastest = std::ranges::max_element(all);
    mode = static_cast<double>(fastest - all.begin());
    growth = *fastest;
    share = convection_at_helium(answer, "temperature", "convective_luminosity", faces - 1);
  } else if (answer.has("phase_temperature")) {
    mode = answer.scalar("kicked_mode");
    growth = answer.scalar("linear_growth");
    share = convection_at_helium(
        answer, "phase_temperature", "phase_convective_luminosity",
        answer.values("phase_temperature").size() / answer.values("phase_time").size());
  }
  if (growth <= 0 || share < 0.5) return "";
  return fmt::format(
      "mode {:.0f} grows by {:.2g} a period, but convection carries {:.0f} % of the flux where "
      "helium is ionised, so the star lies beyond the strip's red edge. twocol damps too little "
      "there, and this growth is no evidence that the star pulsates",
      mode, growth, 100 * std::min(share, 1.0));
}

/// A pulsation of full amplitude, by what a catalogue would call it.
struct Variable {
  double days = 0;
  bool is_overtone = false;
  double mass = 0;  // solar

  /// Classical Cepheids of over 5 d have more than 3 solar masses, and those of type II under 1.
  [[nodiscard]] bool is_w_virginis() const { return days > 5 && mass < 2; }
};

/// All zero before the full amplitude is reached.
Variable variable_of(const Answer& answer) {
  const bool repeats = answer.has("orbit_period") ||
                       (answer.has("limit_cycle") && answer.scalar("limit_cycle") != 0);
  if (!repeats) return {};
  const double period = answer.values("cycle_period").back();
  // A run may have passed from the kicked overtone to the fundamental, which is a third longer.
  const bool is_kicked_mode = period < 1.15 * answer.scalar("linear_period");
  return {period / constants::day, answer.scalar("kicked_mode") > 0 && is_kicked_mode,
          answer.parameters.mass / constants::solar_mass};
}

/// Without them, convection surges under compression, whatever the other parameters.
bool has_small_eddies(const Answer& answer) { return answer.parameters.small_eddy_length > 0; }

std::string type_ii_light(const Answer& answer) {
  const Variable star = variable_of(answer);
  if (!star.is_w_virginis()) return "";
  if (has_small_eddies(answer)) {
    return fmt::format(
        "this is a type II Cepheid of {:.3g} d, whose light curve has a sharper shape than a real "
        "one's{}",
        star.days, star.days > 15 ? ", and an amplitude that nothing calibrates" : "");
  }
  return fmt::format(
      "this is a type II Cepheid of {:.3g} d, whose light twocol makes vary far too much: {:.2f} "
      "mag "
      "in I, where real ones have 0.1 to 0.4 from 6 to 13 d, and about 0.8 at 16 d",
      star.days, answer.scalar("band_I_amplitude"));
}

/// The limits are the highest 84th percentiles at any period.
std::string overtone_light(const Answer& answer) {
  const Variable star = variable_of(answer);
  if (!star.is_overtone) return "";
  const bool is_rr_lyrae = star.mass < 1 && star.days < 1;
  const double observed = is_rr_lyrae ? 0.35 : 0.27;
  if (answer.scalar("band_I_amplitude") <= observed) return "";
  return fmt::format(
      "this overtone has {:.2f} mag in I, where real {} stay below {:.2f}: twocol limits its "
      "amplitude too weakly",
      answer.scalar("band_I_amplitude"), is_rr_lyrae ? "RRc stars" : "overtone Cepheids", observed);
}

/// The bump is then large enough for the convection to answer it, with a surge under compression.
std::string long_period_light(const Answer& answer) {
  const Variable star = variable_of(answer);
  if (star.days <= 6 || star.is_w_virginis()) return "";
  if (has_small_eddies(answer)) {
    return star.days > 32 ? "no light curve longer than 32 d has been compared with the sky" : "";
  }
  return fmt::format(
      "at {:.3g} d the light curve's bump is brighter than in real Cepheids, so do not trust its "
      "shape{}. The preset 'calibrated-0.3' mends that",
      star.days, star.days > 11 ? ", nor its amplitude, which can be half as large again" : "");
}

std::string bands_extrapolated(const Answer& answer) {
  if (!answer.has("samples_outside_bands") || answer.scalar("samples_outside_bands") == 0)
    return "";
  return "the photosphere leaves the range of the bolometric corrections, so the magnitudes in "
         "bands are less sure";
}

}  // namespace

std::span<const Check> sky_checks() {
  static constexpr Check all[] = {
      {"beyond_red_edge", beyond_red_edge},       {"type_ii_light", type_ii_light},
      {"overtone_light", overtone_light},         {"long_period_light", long_period_light},
      {"bands_extrapolated", bands_extrapolated},
  };
  return all;
}

}  // namespace twocol
