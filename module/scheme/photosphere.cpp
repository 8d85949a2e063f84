#include "scheme/photosphere.hpp"

#include "scheme/shells.hpp"

namespace twocol {
namespace {

double photosphere_of(const Problem& problem, const State& state, Column c) {
  double depth_left = 2.0 / 3;
  for (std::size_t i = state.size() - 1; i > 0; --i) {
    const Conditions cell = conditions(state[i][unknown::density + c],
                                       state[i][unknown::temperature + c], problem.composition_of(i));
    const double extinction = problem.microphysics.opacity->at(cell).rosseland.value * cell.density;
    const double depth = extinction * cell_width(state, i);
    if (depth >= depth_left) return state[i][unknown::radius] - depth_left / extinction;
    depth_left -= depth;
  }
  return state.front()[unknown::radius];
}

}  // namespace

double photosphere_radius(const Problem& problem, const State& state) {
  return problem.constants.fraction[up] * photosphere_of(problem, state, up) +
         problem.constants.fraction[down] * photosphere_of(problem, state, down);
}

double effective_temperature(double luminosity, double radius) {
  return std::sqrt(std::sqrt(luminosity / (sphere_area(radius) * constants::stefan_boltzmann)));
}

}  // namespace twocol
