#include "analysis/whole_star_results.hpp"

#include <fmt/core.h>

#include "analysis/mode_results.hpp"
#include "coupling/host_link.hpp"
#include "numerics/monotone_cubic.hpp"
#include "scheme/photosphere.hpp"
#include "scheme/shells.hpp"

namespace twocol {
namespace {

/// The interior's part of the profile of this name, at point i.
double interior_value(std::string_view name, const WholeStar& star, const WholeMode& mode,
                      std::size_t i) {
  if (name.starts_with("mode_work")) {
    return name == "mode_work" || name == "mode_work_gas" ? mode.work[i] : 0;
  }
  const StarPoint& point = star.interior[i];
  std::complex<double> value = mode.strain[i].radius;
  if (name.starts_with("mode_density")) value = mode.strain[i].pressure / point.gamma1;
  if (name.starts_with("mode_temperature")) value = mode.strain[i].pressure * point.nabla_ad;
  if (name.starts_with("mode_luminosity")) {
    value = mode.luminosity[i] / star.envelope.parameters().luminosity;
  }
  return name.ends_with("_real") ? value.real() : value.imag();
}

/// The interior's points below the seam that differ in it, with minus the mass above them.
std::vector<std::pair<std::size_t, double>> interior_heights(const WholeStar& star) {
  std::vector<std::pair<std::size_t, double>> found;
  double height = heights(star.envelope.model().state).front();
  for (std::size_t i = star.interior.size() - 1; i-- > 0;) {
    const StarPoint& below = star.interior[i];
    const StarPoint& above = star.interior[i + 1];
    const double mass =
        std::sqrt(below.density * above.density) * shell_volume(below.radius, above.radius);
    if (height - mass < height) found.emplace_back(i, height -= mass);
  }
  std::ranges::reverse(found);
  return found;
}

}  // namespace

Results seam_results(const WholeStar& star) {
  const auto& [problem, state] = star.envelope.model();
  const double temperature = column_mean(problem.constants, state[0], unknown::temperature);
  const auto scalar = [](const char* name, const char* units, const char* text, double value) {
    return Quantity{name, units, text, Location::scalar, {value}};
  };
  return {scalar("whole_star_hole", "cm", "radius of the innermost point; 0 with a centre",
                 star.interior.front().radius),
          scalar("seam_radius", "cm", "radius at which the interior meets the envelope",
                 star.seam().radius),
          scalar("seam_interior_temperature", "K", "temperature of the interior there",
                 star.seam().temperature),
          scalar("seam_temperature_ratio", "1", "temperature of the envelope there, over that",
                 temperature / star.seam().temperature),
          scalar("seam_resistance", "1", "factor by which the envelope was made to hold back heat",
                 star.resistance),
          scalar("whole_star_radius", "cm", "radius of the whole star's photosphere",
                 photosphere_radius(problem, state)),
          scalar("whole_star_teff", "K", "effective temperature of the whole star",
                 star.envelope.model().teff())};
}

std::vector<Warning> seam_warnings(const Results& results) {
  if (!has_result(results, "seam_resistance")) return {};
  std::vector<Warning> found;
  if (const double factor = find_result(results, "seam_resistance").values[0];
      std::abs(std::log(factor)) > 0.2) {
    found.push_back({"seam_strained",
                     fmt::format("to have the interior's density, the envelope must hold back heat "
                                 "{:.2f} times as well as twocol's own",
                                 factor)});
  }
  if (const double ratio = find_result(results, "seam_temperature_ratio").values[0];
      std::abs(ratio - 1) > 0.025) {
    found.push_back({"seam_gas_differs",
                     fmt::format("at the interior's pressure and density, the envelope's "
                                 "temperature is off by {:+.1f} %; are x and z those of the model?",
                                 100 * (ratio - 1))});
  }
  if (const double hole = find_result(results, "whole_star_hole").values[0]; hole > 0) {
    found.push_back(
        {"interior_hollow",
         fmt::format("the model starts at {:.2g} R and lacks its core, which only radial "
                     "modes can do without",
                     hole / find_result(results, "whole_star_radius").values[0])});
  }
  return found;
}

Results whole_mode_results(const WholeStar& star, const std::vector<WholeMode>& modes,
                           const State& shown) {
  const Model& model = star.envelope.model();
  std::vector<LinearMode> outer;
  Quantity inertia{"mode_inertia",
                   "1",
                   "mass that would have the mode's energy at the photosphere, over the star's",
                   Location::mode,
                   {}};
  for (const WholeMode& mode : modes) {
    outer.push_back(mode.envelope);
    inertia.values.push_back(mode.inertia / model.problem.constants.total_mass);
  }
  Results results = mode_results(model, outer);

  const auto inner = interior_heights(star);
  std::vector<double> known;
  known.reserve(inner.size() + model.state.size());
  for (const auto& [point, height] : inner) known.push_back(height);
  std::ranges::copy(heights(model.state), std::back_inserter(known));
  for (Quantity& quantity : results) {
    if (quantity.location != Location::mode_face) continue;
    const bool is_work = quantity.name.starts_with("mode_work");
    auto value = quantity.values.begin();
    std::vector<double> moved;
    for (const WholeMode& mode : modes) {
      std::vector<double> profile;
      profile.reserve(known.size());
      for (const auto& [point, height] : inner) {
        profile.push_back(interior_value(quantity.name, star, mode, point));
      }
      const double below = interior_value(quantity.name, star, mode, star.interior.size() - 1);
      for (int face = 0; face < model.points(); ++face, ++value) {
        profile.push_back(is_work ? below + mode.envelope_share * *value : *value);
      }
      const MonotoneCubic at(known, std::move(profile));
      for (const double height : heights(shown)) moved.push_back(at(height));
    }
    quantity.values = std::move(moved);
  }
  results.push_back(std::move(inertia));
  return results;
}

}  // namespace twocol
