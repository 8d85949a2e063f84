#include "scheme/photosphere.hpp"

#include "scheme/shells.hpp"

namespace twocol {
namespace {

struct Level {
  double radius;
  double shift;
};

Level photosphere_of(const Problem& problem, const State& state, const BlockVector* change,
                     Column c) {
  const auto change_of = [&](std::size_t i, int name) { return change ? (*change)[i][name] : 0; };
  double depth_left = photospheric_depth;
  double depth_gained = 0;
  for (std::size_t i = state.size() - 1; i > 0; --i) {
    const Conditions cell = problem.conditions_of(state, i, c);
    const Response opacity = problem.microphysics.opacity->at(cell).rosseland;
    const double extinction = opacity.value * cell.density;
    const double more_extinction =
        cell.density *
        ((opacity.value + opacity.d_ln_density) * change_of(i, unknown::density + c) +
         opacity.d_ln_temperature * change_of(i, unknown::temperature + c));
    const double width = cell_width(state, i);
    if (extinction * width >= depth_left) {
      const double inside = depth_left / extinction;
      return {
          state[i][unknown::radius] - inside,
          change_of(i, unknown::radius) + (depth_gained + inside * more_extinction) / extinction};
    }
    depth_left -= extinction * width;
    depth_gained += more_extinction * width + extinction * (change_of(i, unknown::radius) -
                                                            change_of(i - 1, unknown::radius));
  }
  return {state.front()[unknown::radius], change_of(0, unknown::radius)};
}

Level photosphere(const Problem& problem, const State& state, const BlockVector* change) {
  Level mean{};
  for (const Column c : {up, down}) {
    const Level level = photosphere_of(problem, state, change, c);
    mean.radius += problem.constants.fraction[c] * level.radius;
    mean.shift += problem.constants.fraction[c] * level.shift;
  }
  return mean;
}

}  // namespace

double photosphere_radius(const Problem& problem, const State& state) {
  return photosphere(problem, state, nullptr).radius;
}

double photosphere_shift(const Problem& problem, const State& state, const BlockVector& change) {
  return photosphere(problem, state, &change).shift;
}

double effective_temperature(double luminosity, double radius) {
  return std::sqrt(std::sqrt(luminosity / (sphere_area(radius) * constants::stefan_boltzmann)));
}

}  // namespace twocol
