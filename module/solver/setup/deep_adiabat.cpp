#include "solver/setup/deep_adiabat.hpp"

#include <algorithm>

#include "numerics/error.hpp"
#include "physics/gas_with_radiation.hpp"
#include "scheme/transport.hpp"
#include "solver/setup/base_choice.hpp"
#include "solver/setup/static_envelope.hpp"

namespace twocol {
namespace {

constexpr double least_share = 0.7;        // of the luminosity, that convection carries
constexpr double settled_contrast = 0.02;  // of the columns' temperatures
constexpr double inlet_thickness = 1.5;    // scale heights, in which the flow feels the base

}  // namespace

std::optional<Conditions> deep_updraft(const Model& model) {
  Assembler terms;
  terms.evaluate(model.problem, {}, model.state);
  return deep_updraft(terms, model.problem.constants);
}

std::optional<Conditions> deep_updraft(const Assembler& terms, const Coefficients& constants) {
  const double luminosity = constants.base.luminosity;
  const auto contrast = [&](int i) {
    return terms.conditions(i, up).ln_temperature - terms.conditions(i, down).ln_temperature;
  };
  const auto carries = [&](int face, double share) {
    return transport(terms, constants, face).convective() > share * luminosity;
  };
  // Columns that entrainment holds back need more contrast, at the same depth, to move at all.
  const double settled = settled_contrast * std::cbrt(1 + 3 * constants.entrainment);
  int face = terms.zones() - 1;
  while (face >= 0 && !(carries(face, least_share) && contrast(face) < settled)) --face;
  if (face < 0) return std::nullopt;
  const double inlet_pressure = terms.gas(0, up).pressure.value * std::exp(-inlet_thickness);
  while (face > 0 && carries(face - 1, 0.3) && terms.gas(face, up).pressure.value < inlet_pressure)
    --face;
  return terms.conditions(face, up);
}

Parameters with_eddington_atmosphere(Parameters star) {
  star.eddington_factor = 1.0 / 3;
  star.blanketing = 0;
  star.outer_pressure_fraction = 1e-4;
  return star;
}

double mixing_length_excess(Parameters star, const Microphysics& microphysics, double alpha,
                            const Conditions& gas) {
  star.base_fraction = 0.01;
  star.base_temperature = std::max(4 * gas.temperature, 3e5);
  const std::vector<Layer> layers = static_envelope(star, microphysics, alpha).layers;
  const GasWithRadiation matter = with_radiation(microphysics.gas->at(gas), gas);

  // Layers run outward. What lies below the given pressure still adds to the entropy.
  std::size_t k = layers.size() - 2;
  while (k > 0 && layers[k].pressure < matter.pressure) --k;
  const auto scale_heights = [&](std::size_t i) {
    return std::log(layers[i].pressure / layers[i + 1].pressure);
  };
  const auto entropy_gradient = [&](std::size_t i) {
    return layers[i].heat_capacity * layers[i].superadiabaticity;
  };
  const double rest = std::log(layers[k].pressure / matter.pressure);
  const double nabla =
      std::log(layers[k].temperature / layers[k + 1].temperature) / scale_heights(k);
  double excess =
      matter.heat_capacity * (std::log(layers[k].temperature / gas.temperature) - nabla * rest) +
      std::max(rest, 0.0) * entropy_gradient(k);
  while (k > 0 && layers[--k].convective_speed > 0) {
    excess += scale_heights(k) * (entropy_gradient(k) + entropy_gradient(k + 1)) / 2;
  }
  return excess;
}

std::optional<double> matching_alpha(const Parameters& star, const Microphysics& microphysics,
                                     const Conditions& gas) try {
  // The excess is nearly linear in 1 / alpha, so the secant method is quick.
  double last = 1 / guessed_mixing_length;
  double last_excess = mixing_length_excess(star, microphysics, 1 / last, gas);
  double next = last * (last_excess > 0 ? 0.9 : 1.1);
  for (int iteration = 0; iteration < 30; ++iteration) {
    const double excess = mixing_length_excess(star, microphysics, 1 / next, gas);
    const double step = -excess * (next - last) / (excess - last_excess);
    if (std::abs(step) < 1e-5 * next) return 1 / (next + step);
    last = next;
    last_excess = excess;
    next = std::clamp(next + step, next / 2, 2 * next);
    if (!(next > 1.0 / 20 && next < 10)) break;
  }
  return std::nullopt;
} catch (const InputError&) {
  return std::nullopt;
} catch (const OutOfRangeError&) {
  return std::nullopt;
}

}  // namespace twocol
