#include "solver/setup/base_choice.hpp"

#include <algorithm>

#include "solver/setup/static_envelope.hpp"

namespace twocol {
namespace {

constexpr double core_temperature = 5e6;  // hotter convection comes from the luminosity of the core
constexpr double deep_temperature = 8e4;  // below the second ionisation of helium
constexpr double core_margin = 0.04;      // in nabla, by which the base stays stable

// A zone that reaches hotter layers, or is slower, ends in an overshoot too thin to follow quickly.
constexpr double deepest_end = 8e5;    // K
constexpr double slowest_end = 0.005;  // a Mach number

double mach_number(const Layer& layer) {
  return layer.convective_speed / std::sqrt(layer.pressure / layer.density);
}

bool is_unstable(const Layer& layer) { return layer.convective_speed > 0; }

}  // namespace

std::vector<BaseChoice> base_choices(const Parameters& parameters,
                                     const Microphysics& microphysics) {
  std::vector<Layer> layers =
      static_envelope(parameters, microphysics, guessed_mixing_length).layers;
  std::reverse(layers.begin(), layers.end());
  const auto is_efficient = [&](const Layer& layer) {
    return layer.luminosity < 0.5 * parameters.luminosity;
  };
  const auto top = std::find_if(layers.begin(), layers.end(), is_efficient);
  const auto bottom = std::find_if_not(top, layers.end(), is_unstable);
  const bool has_zone = top != layers.end() && top->temperature < core_temperature;
  const bool reaches_base = has_zone && bottom == layers.end();
  const bool is_deep = reaches_base || std::any_of(top, layers.end(), [&](const Layer& layer) {
                         return is_efficient(layer) && layer.temperature > deep_temperature &&
                                layer.temperature < core_temperature;
                       });
  if (!parameters.chooses_base()) return {{parameters, layers.back().temperature, is_deep}};

  std::vector<BaseChoice> choices;
  const auto add = [&](double temperature) {
    choices.push_back({parameters, std::min(temperature, layers.back().temperature), is_deep});
    choices.back().star.choose_base = false;
    choices.back().star.base_temperature = std::min(temperature, parameters.base_temperature);
  };
  const auto slowest = std::min_element(top, bottom, [&](const Layer& a, const Layer& b) {
    return is_efficient(a) && (!is_efficient(b) || mach_number(a) < mach_number(b));
  });
  if (!is_deep ||
      (!reaches_base && bottom->temperature < deepest_end && mach_number(*slowest) > slowest_end)) {
    const auto core = std::find_if(layers.begin(), layers.end(), [](const Layer& layer) {
      return layer.temperature > core_temperature && layer.superadiabaticity > -core_margin;
    });
    add(core == layers.end() ? INFINITY : core->temperature);
  }
  if (is_deep) {
    add(std::find_if(top, slowest, [&](const Layer& layer) {
          return is_efficient(layer) &&
                 (mach_number(layer) < adiabatic_mach || layer.temperature > adiabatic_temperature);
        })->temperature);
  }
  return choices;
}

}  // namespace twocol
