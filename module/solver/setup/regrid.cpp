#include "solver/setup/regrid.hpp"

#include "numerics/monotone_cubic.hpp"
#include "scheme/shells.hpp"
#include "scheme/term_value.hpp"

namespace twocol {
namespace {

std::vector<double> values_of(const State& state, int name) {
  std::vector<double> values;
  values.reserve(state.size());
  for (const Block& zone : state) values.push_back(zone[name]);
  return values;
}

/// The length of the structure's graph, from the base to each face.
std::vector<double> arc_length(const Problem& problem, const State& state) {
  Assembler assembler;
  assembler.evaluate(problem, {}, state);
  std::vector<double> length(state.size());
  for (int i = 1; i < static_cast<int>(state.size()); ++i) {
    length[i] = length[i - 1] + term_value<equations::ArcLength>(assembler, i);
  }
  return length;
}

/// Solves n - alpha (alpha + 1) d2n = b in place, with no gradient at the ends.
void smooth(std::vector<double>& b, double alpha) {
  const double coupling = alpha * (alpha + 1);
  const std::size_t last = b.size() - 1;
  std::vector<double> upper(b.size());
  for (std::size_t i = 0; i <= last; ++i) {
    const double diagonal =
        1 + (i < last ? coupling : 0) + (i > 0 ? coupling * (1 - upper[i - 1]) : 0);
    upper[i] = coupling / diagonal;
    b[i] = (b[i] + (i > 0 ? coupling * b[i - 1] : 0)) / diagonal;
  }
  for (std::size_t i = last; i-- > 0;) b[i] += upper[i] * b[i + 1];
}

/// Points at equal steps of `measure`, which is given at `radii`.
std::vector<double> equidistribute(const std::vector<double>& radii,
                                   const std::vector<double>& measure, int points) {
  const MonotoneCubic radius_at(measure, radii);
  std::vector<double> spread(points);
  for (int i = 0; i < points; ++i) spread[i] = radius_at(measure.back() * (i / (points - 1.0)));
  return spread;
}

/// Where the composition varies, density is not smooth enough to interpolate, but pressure is.
void restore_pressure(const Problem& problem, const State& old, State& moved) {
  for (const Column c : {up, down}) {
    const auto ln_pressure = [&](const State& state, std::size_t i) {
      return std::log(
          problem.microphysics.gas->at(problem.conditions_of(state, i, c)).pressure.value);
    };
    std::vector<double> x(old.size());
    std::vector<double> y(old.size());
    for (std::size_t i = 0; i < old.size(); ++i) {
      x[i] = cell_radius(old, i);
      y[i] = ln_pressure(old, i);
    }
    const double last = x.back();
    const MonotoneCubic wanted(std::move(x), std::move(y));
    for (std::size_t i = 0; i < moved.size() && cell_radius(moved, i) < last; ++i) {
      moved[i][unknown::density + c] *=
          std::exp(wanted(cell_radius(moved, i)) - ln_pressure(moved, i));
    }
  }
  integrate_mass(problem.constants, moved);
}

}  // namespace

std::vector<double> adapted_radii(const Problem& problem, const State& state, int points) {
  const std::vector<double> old_radii = values_of(state, unknown::radius);
  const std::vector<double> old_length = arc_length(problem, state);
  const MonotoneCubic length_at(old_radii, old_length);

  std::vector<double> radii = equidistribute(old_radii, old_length, points);
  std::vector<double> concentration(points - 1);
  std::vector<double> wanted(points - 1);
  std::vector<double> deserved(points);  // the points that should lie below each face
  for (int sweep = 0; sweep < 40; ++sweep) {
    for (int i = 0; i + 1 < points; ++i) {
      concentration[i] = (radii[i + 1] + radii[i]) / (2 * (radii[i + 1] - radii[i]));
      wanted[i] = concentration[i] * (length_at(radii[i + 1]) - length_at(radii[i]));
    }
    smooth(wanted, problem.constants.grid.rigidity);
    for (int i = 0; i + 1 < points; ++i)
      deserved[i + 1] = deserved[i] + wanted[i] / concentration[i];
    radii = equidistribute(radii, deserved, points);
  }
  return radii;
}

State interpolate(const Coefficients& constants, const State& state,
                  const std::vector<double>& radii) {
  State moved(radii.size());
  for (std::size_t i = 0; i < radii.size(); ++i) moved[i][unknown::radius] = radii[i];

  for (int name = 0; name < block_size; ++name) {
    if (name == unknown::radius || name == unknown::mass_above) continue;
    const bool logarithmic = name < unknown::logarithmic_count;
    const bool in_cells = logarithmic || name == unknown::horizontal_velocity;
    const auto position = [&](const State& of, std::size_t i) {
      return in_cells ? cell_radius(of, i) : of[i][unknown::radius];
    };
    std::vector<double> x(state.size());
    std::vector<double> y = values_of(state, name);
    for (std::size_t i = 0; i < state.size(); ++i) {
      x[i] = position(state, i);
      if (logarithmic) y[i] = std::log(y[i]);
    }
    if (in_cells) {  // carry the last gradient on to the surface
      const std::size_t last = state.size() - 1;
      const double surface = state[last][unknown::radius];
      y.push_back(y[last] +
                  (y[last] - y[last - 1]) * (surface - x[last]) / (x[last] - x[last - 1]));
      x.push_back(surface);
    }
    const MonotoneCubic curve(std::move(x), std::move(y));
    for (std::size_t i = 0; i < moved.size(); ++i) {
      const double value = curve(position(moved, i));
      moved[i][name] = logarithmic ? std::exp(value) : value;
    }
  }
  integrate_mass(constants, moved);
  return moved;
}

State regrid(const Problem& problem, const State& state, int points) {
  State moved = interpolate(problem.constants, state, adapted_radii(problem, state, points));
  if (problem.microphysics.layers) restore_pressure(problem, state, moved);
  return moved;
}

}  // namespace twocol
