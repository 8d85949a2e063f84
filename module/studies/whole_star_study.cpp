#include "studies/whole_star_study.hpp"

#include "analysis/mode_results.hpp"
#include "analysis/whole_star_results.hpp"
#include "numerics/error.hpp"
#include "pulsation/mode_grid.hpp"

namespace twocol {
namespace {

constexpr int least_points = 300;
constexpr double coarser = 0.6;  // the grid that tells the error

WholeStar joined(const Joiner& joiner, int points, const Observer& observer) {
  WholeStar star = joiner.join(points);
  if (!star.envelope.parameters().refine_modes) return star;
  try {
    return joiner.join({on_mode_grid(star.envelope, observer), star.interior, star.resistance});
  } catch (const ConvergenceError&) {
    return star;
  }
}

int points_for(const Envelope& envelope) {
  return std::max(envelope.parameters().points, least_points);
}

/// The envelope shifts neighbouring modes alike, so each is sought where the last one leads.
std::vector<WholeMode> modes_of(const WholeStar& star, int count, const Observer& observer) {
  const PointModel structure = star.structure();
  const Parameters& parameters = star.envelope.parameters();
  const Model& model = star.envelope.model();
  const WholeEquations equations(parameters, model, star.interior, structure);
  Newton newton;
  Effort effort(newton, parameters.max_steps, observer);
  std::vector<WholeMode> modes;
  std::complex<double> offset = 0;
  for (int order = 0; order < count; ++order) {
    effort.count_step("finding the whole star's modes", model.problem, model.state, 0, INFINITY);
    const LinearMode& found = modes.emplace_back(equations.mode(order, offset)).envelope;
    offset = found.sigma - std::complex(0.0, 2 * constants::pi / found.adiabatic_period);
  }
  return modes;
}

}  // namespace

WholeStar whole_star(const Envelope& envelope, const PointModel& interior,
                     const Observer& observer) {
  return joined(Joiner(envelope, interior, observer), points_for(envelope), observer);
}

Results study_whole_modes(const Envelope& envelope, const PointModel& interior, int count,
                          const Observer& observer) {
  const Joiner joiner(envelope, interior, observer);
  const WholeStar star = joined(joiner, points_for(envelope), observer);
  const std::vector<WholeMode> modes = modes_of(star, count, observer);

  std::vector<double> errors(count, NAN);
  try {
    const int points = static_cast<int>(coarser * points_for(envelope));
    const std::vector<WholeMode> others =
        modes_of(joined(joiner, points, observer), count, observer);
    for (int k = 0; k < count; ++k) {
      errors[k] =
          std::abs(others[k].envelope.growth() - modes[k].envelope.growth()) / (1 / coarser - 1);
    }
  } catch (const ConvergenceError&) {  // NOLINT(bugprone-empty-catch): the errors stay unknown
  }

  Results results = whole_mode_results(star, modes, envelope.model().state);
  results.push_back(growth_error_result(std::move(errors)));
  std::ranges::copy(seam_results(star), std::back_inserter(results));
  return results;
}

}  // namespace twocol
