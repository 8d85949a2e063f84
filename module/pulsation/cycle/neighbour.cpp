#include "pulsation/cycle/neighbour.hpp"

#include <fmt/core.h>

#include <cmath>

#include "pulsation/cycle/grid_transfer.hpp"
#include "pulsation/cycle/orbit_space.hpp"
#include "scheme/shells.hpp"

namespace twocol {
namespace {

// By how much the logarithms may differ.
constexpr double period_reach = 0.15;
constexpr double luminosity_reach = 0.2;
constexpr double teff_reach = 0.03;
constexpr double metal_reach = 2;

}  // namespace

// The period is by the law of van Albada & Baker (1971).
SequencePlace sequence_place(const Parameters& star) {
  const double luminosity = std::log(star.luminosity);
  const double teff = std::log(star.teff);
  const double period = 0.84 * luminosity - 0.68 * std::log(star.mass) - 3.48 * teff;
  return {period / period_reach, luminosity / luminosity_reach, teff / teff_reach,
          std::log(star.z + 1e-3) / metal_reach};
}

std::string unlikeness(const Orbit& neighbour, const State& rest, double period) {
  const auto at_top = [&](int name) { return neighbour.rest.back()[name] / rest.back()[name]; };
  const auto at_base = [&](int name) { return neighbour.rest[0][name] / rest[0][name]; };
  const struct {
    const char* name;
    double ratio;
    double tolerance;  // of its logarithm
  } traits[] = {{"period", neighbour.period / period, period_reach},
                {"luminosity", at_top(unknown::luminosity), luminosity_reach},
                {"surface temperature", at_top(unknown::temperature), teff_reach},
                {"base's temperature", at_base(unknown::temperature), 0.2}};
  for (const auto& [name, ratio, tolerance] : traits) {
    if (std::abs(std::log(ratio)) > tolerance) {
      return fmt::format("its {} is {:.3g} times the star's", name, ratio);
    }
  }
  return "";
}

void borrow_orbit(Model& model, const Orbit& neighbour) {
  const State& own = model.state;
  const State& other = neighbour.rest;
  BlockVector change;
  change_between(other, neighbour.cut, change);
  for (std::size_t i = 1; i < other.size(); ++i) {
    change[i][unknown::radius] = std::log(cell_width(neighbour.cut, i) / cell_width(other, i));
  }
  change = GridTransfer(other, own)(change);
  const double brighter = own[0][unknown::luminosity] / other[0][unknown::luminosity];
  for (std::size_t i = 0; i < own.size(); ++i) {
    for (const Column c : {up, down}) change[i][unknown::luminosity + c] *= brighter;
    if (i == 0) continue;
    // As shift_state() reads it.
    const double widening = change[i][unknown::radius];
    const bool is_deep = std::cmp_less_equal(i, model.problem.constants.grid.lagrangian_faces);
    change[i][unknown::radius] = change[i - 1][unknown::radius] +
                                 cell_width(own, i) * (is_deep ? std::expm1(widening) : widening);
  }
  shift_state(model, change, 1);
}

}  // namespace twocol
