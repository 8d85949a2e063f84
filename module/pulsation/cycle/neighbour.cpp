#include "pulsation/cycle/neighbour.hpp"

#include <fmt/core.h>

#include <cmath>

#include "pulsation/cycle/orbit_space.hpp"
#include "scheme/shells.hpp"

namespace twocol {

std::string unlikeness(const Orbit& neighbour, const State& rest, double period) {
  const auto ratio_at = [&](std::size_t zone, int name) {
    return neighbour.rest[zone][name] / rest[zone][name];
  };
  const std::size_t top = rest.size() - 1;
  const struct {
    const char* name;
    double ratio;
    double tolerance;  // of its logarithm
  } traits[] = {{"period", neighbour.period / period, 0.15},
                {"luminosity", ratio_at(top, unknown::luminosity), 0.2},
                {"surface temperature", ratio_at(top, unknown::temperature), 0.03},
                {"base's temperature", ratio_at(0, unknown::temperature), 0.2}};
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
  const double brighter = own[0][unknown::luminosity] / other[0][unknown::luminosity];
  for (std::size_t i = 0; i < own.size(); ++i) {
    for (const Column c : {up, down}) change[i][unknown::luminosity + c] *= brighter;
    if (i == 0) continue;
    // As shift_state() reads it.
    const double ratio = cell_width(neighbour.cut, i) / cell_width(other, i);
    const bool is_deep = std::cmp_less_equal(i, model.problem.constants.grid.lagrangian_faces);
    change[i][unknown::radius] = change[i - 1][unknown::radius] +
                                 cell_width(own, i) * (is_deep ? ratio - 1 : std::log(ratio));
  }
  shift_state(model, change, 1);
}

}  // namespace twocol
