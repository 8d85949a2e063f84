#include "studies/mode_study.hpp"

#include <cmath>
#include <cstdint>

#include "analysis/mode_results.hpp"
#include "coupling/host_link.hpp"
#include "numerics/error.hpp"
#include "numerics/monotone_cubic.hpp"
#include "pulsation/convective_oscillation.hpp"
#include "pulsation/held_grid.hpp"
#include "pulsation/mode_grid.hpp"

namespace twocol {
namespace {

constexpr int enough_points = 400;  // refine_modes doubles fewer

struct Spectrum {
  Spectrum(CoupledEnvelope solved, int count)
      : star(std::move(solved)),
        modes(linear_modes(star.envelope.parameters(), model(), 0, count - 1)) {}

  [[nodiscard]] const Model& model() const { return star.envelope.model(); }

  CoupledEnvelope star;
  std::vector<LinearMode> modes;
};

enum class Grid : std::uint8_t { as_given, of_modes };

/// Empty if that grid has no solution, or lacks a mode.
std::optional<Spectrum> with_points_times(double factor, CoupledEnvelope star, Grid grid, int count,
                                          const Observer& observer) try {
  const auto depth = [&] { return star.envelope.model().state[0][unknown::radius]; };
  const double first_depth = depth();
  Parameters parameters = star.envelope.parameters();
  parameters.points = static_cast<int>(factor * parameters.points);
  star.envelope.set_parameters(parameters, star.envelope.microphysics());
  if (!unless_stopped(star.relax({}, observer)).converged()) return std::nullopt;
  // A search from nothing may have chosen another base.
  if (depth() > 1.5 * first_depth) return std::nullopt;
  if (grid == Grid::of_modes) star.envelope = on_mode_grid(star.envelope, observer);
  return Spectrum(std::move(star), count);
} catch (const ConvergenceError&) {
  return std::nullopt;
} catch (const InputError&) {  // more points than are allowed
  return std::nullopt;
}

/// The same on a held grid, which serves the stars that the adaptive one does not.
std::optional<Spectrum> held_with_points_times(double factor, const Envelope& star, int count,
                                               const Observer& observer) try {
  Parameters parameters = star.parameters();
  parameters.points = static_cast<int>(factor * parameters.points);
  std::optional<Envelope> held = on_other_held_grid(star, parameters, observer);
  if (!held) return std::nullopt;
  return Spectrum({std::move(*held)}, count);
} catch (const ConvergenceError&) {
  return std::nullopt;
}

/// Slow flows converge in the first order, so that is assumed.
Quantity growth_errors(const Spectrum& given, const std::optional<Spectrum>& other) {
  std::vector<double> errors(given.modes.size(), NAN);
  for (std::size_t k = 0; other && k < errors.size(); ++k) {
    const double coarsening = 1.0 * given.model().points() / other->model().points();
    errors[k] = std::abs((other->modes[k].growth() - given.modes[k].growth()) / (coarsening - 1));
  }
  return growth_error_result(std::move(errors));
}

void add_oscillation(const Spectrum& given, Results& results) {
  const auto sigma = convective_oscillation(given.star.envelope.parameters(), given.model(),
                                            given.modes[0].sigma.imag());
  const double period = sigma ? 2 * constants::pi / sigma->imag() : 0;
  results.push_back({"convective_oscillation_period",
                     "s",
                     "period of a growing oscillation of the convection, or 0",
                     Location::scalar,
                     {period}});
  results.push_back({"convective_oscillation_growth",
                     "1",
                     "its relative gain of kinetic energy in that period",
                     Location::scalar,
                     {sigma ? 2 * sigma->real() * period : 0}});
}

/// Faces correspond where the same share of the envelope's mass lies above them.
void move_profiles(const State& from, const State& to, Results& results) {
  const std::vector<double> known = heights(from);
  const std::vector<double> wanted = heights(to);
  for (Quantity& quantity : results) {
    if (quantity.location != Location::mode_face) continue;
    std::vector<double> moved;
    for (auto row = quantity.values.begin(); row != quantity.values.end();
         row += std::ssize(from)) {
      const MonotoneCubic profile(known, {row, row + std::ssize(from)});
      for (const double height : wanted) moved.push_back(profile(height / wanted[0] * known[0]));
    }
    quantity.values = std::move(moved);
  }
}

}  // namespace

Results study_modes(const CoupledEnvelope& star, int count, const Observer& observer) {
  const int points = star.envelope.model().points();
  const bool is_free = !star.coupling.base && !star.coupling.profile;
  const bool refines = star.envelope.parameters().refine_modes && is_free;
  Spectrum given(refines ? CoupledEnvelope{on_mode_grid(star.envelope, observer)} : star, count);

  const auto held = [&](double factor) {
    return held_with_points_times(factor, given.star.envelope, count, observer);
  };
  const auto resized = [&](double factor) {
    if (has_held_grid(star.envelope)) return held(factor);
    auto found = with_points_times(factor, given.star, Grid::as_given, count, observer);
    // The star's own grid is surer to take other points, but the way through it is longer.
    if (!found && refines) found = with_points_times(factor, star, Grid::of_modes, count, observer);
    return found;
  };
  std::optional<Spectrum> other;
  if (refines && points < enough_points) other = resized(2);
  if (other) std::swap(given, *other);
  if (!other && points >= 200) other = resized(0.6);
  if (!other) other = resized(1.6);
  if (!other && is_free && star.envelope.parameters().open_base) other = held(1.4);

  Results results = mode_results(given.model(), given.modes);
  if (refines) move_profiles(given.model().state, star.envelope.model().state, results);
  results.push_back(growth_errors(given, other));
  add_oscillation(given, results);
  return results;
}

}  // namespace twocol
