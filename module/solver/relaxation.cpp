#include "solver/relaxation.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "numerics/error.hpp"
#include "scheme/photosphere.hpp"
#include "scheme/shells.hpp"
#include "solver/regrid.hpp"
#include "solver/settling.hpp"
#include "solver/stability.hpp"
#include "solver/stationary.hpp"

namespace twocol {
namespace {

constexpr double stirring = 1e-3;
constexpr double rough_tolerance = 1e-3;

/// A way to start from nothing. Most of the work is the onset of convection, so it is done on few
/// points.
struct ColdStart {
  int points;
  double mixing_length;
};

/// The problem as it is in time, with the deep grid following the gas.
Problem moving_problem(const Parameters& parameters, const Model& model) {
  Problem problem = model.problem;
  problem.constants.grid.lagrangian_faces =
      lagrangian_faces(model.state, parameters.grid_lagrangian_temperature);
  return problem;
}

class Relaxation {
 public:
  Relaxation(Effort& effort, const Parameters& parameters, Model& model)
      : effort_(effort),
        parameters_(parameters),
        star_(parameters),
        model_(model),
        base_(model.problem.constants.base) {}

  void run(Start start) {
    if (start == Start::stationary && follow_neighbour()) return;

    const std::array<ColdStart, 4> cold_starts = {{{150, 0}, {250, 0}, {250, 1}, {400, 2}}};
    const Problem given = model_.problem;
    std::string first_failure;
    for (int way = start == Start::afresh ? 0 : -1; way < std::ssize(cold_starts); ++way) {
      try {
        if (way < 0) {
          effort_.log("settling from the present state");
          model_.state = regrid(model_.problem, model_.state, std::min(150, parameters_.points));
        } else {
          const ColdStart cold = cold_starts.at(way);
          effort_.log(fmt::format("settling from a static model of {} points and mixing length {}",
                                  cold.points, cold.mixing_length));
          model_ = static_model(parameters_, given.microphysics, cold.points, cold.mixing_length);
          if (cold.mixing_length == 0) solve(model_, rough_tolerance);  // exactly at rest
        }
        come_to_rest(1e-2 * star_.dynamical_time, stirring, 30 * star_.dynamical_time);
        if (!parameters_.keeps_teff()) move_base(effort_, model_, base_);
        refine();
        make_stable();
        return;
      } catch (const ConvergenceError& error) {
        effort_.log(error.what());
        if (first_failure.empty()) first_failure = error.what();
      }
    }
    throw ConvergenceError(first_failure);
  }

 private:
  NewtonResult solve(Model guess, double tolerance, int max_iterations = 20) {
    return solve_stationary(
        effort_, model_, std::move(guess),
        {tolerance, max_iterations, parameters_.keeps_teff() ? star_.radius : 0});
  }

  [[nodiscard]] Model regridded(int points) const {
    return {model_.problem, regrid(model_.problem, model_.state, points)};
  }

  /// Newton's method from the solution for other parameters, scaled to this star.
  bool follow_neighbour() {
    Model guess = model_;
    Coefficients& constants = guess.problem.constants;
    const double stretch = parameters_.keeps_teff()
                               ? star_.radius / photosphere_radius(guess.problem, guess.state)
                               : 1;
    const double brightening = constants.base.luminosity / guess.state[0][unknown::luminosity];
    for (Block& zone : guess.state) {
      zone[unknown::radius] *= stretch;
      for (const Column c : {up, down}) {
        zone[unknown::density + c] /= stretch * stretch;
        zone[unknown::luminosity + c] *= brightening;
      }
    }
    constants.base.radius *= stretch;
    integrate_mass(constants, guess.state);

    const Model before = model_;
    if (solve(std::move(guess), parameters_.tolerance, 15) && !is_reversed() &&
        !has_lost_stability(effort_.newton, moving_problem(parameters_, model_), model_.state,
                            star_.dynamical_time)) {
      return true;
    }
    model_ = before;
    return false;
  }

  /// Settles until Newton's method can take over, which it may try once steps reach `horizon`.
  void come_to_rest(double first_step, double stir, double horizon) {
    Settling settling(effort_, parameters_, model_, first_step, stir);
    for (bool settled = false; !settled; horizon *= 10) {
      settling.reach_step(horizon);
      if (solve(regridded(model_.points()), rough_tolerance, 15)) return;
      settled = horizon > settling.thermal_time();
    }

    // At rest, but too far from the radius that is asked for.
    const NewtonResult result =
        solve_stationary(effort_, model_, regridded(model_.points()), {rough_tolerance, 30});
    if (!result) {
      throw ConvergenceError("the envelope is at rest, but on the stationary grid " +
                             result.diagnosis(model_.state));
    }
    if (parameters_.keeps_teff()) move_photosphere(effort_, model_, star_.radius);
  }

  void refine() {
    while (model_.points() != parameters_.points) {
      const int points = std::min(parameters_.points, 4 * model_.points());
      if (solve(regridded(points), rough_tolerance)) continue;
      model_ = regridded(points);
      come_to_rest(0.03 * star_.dynamical_time, stirring, 3 * star_.dynamical_time);
    }
    const NewtonResult result = solve(model_, parameters_.tolerance);
    if (!result)
      throw ConvergenceError("near the stationary state " + result.diagnosis(model_.state));
  }

  bool is_reversed() {
    return rotation_is_reversed(effort_.newton.assembler(), model_.problem, model_.state);
  }

  /// A weakly unstable layer may have been left at rest. Stirs it until it convects.
  void make_stable() {
    for (int round = 0;; ++round) {
      if (is_reversed()) throw ConvergenceError("the narrow column rises in the only state found");
      const double growth = monotonic_growth_rate(
          effort_.newton, moving_problem(parameters_, model_), model_.state, star_.dynamical_time);
      if (growth == 0) return;
      if (round == 2) {
        throw ConvergenceError(fmt::format(
            "the only stationary state found is unstable: a disturbance grows in {:.3g} s",
            1 / growth));
      }
      come_to_rest(0.1 / growth, round == 0 ? stirring : stirring / 30,
                   std::max(30 / growth, 30 * star_.dynamical_time));
      refine();
    }
  }

  Effort& effort_;
  const Parameters& parameters_;
  Star star_;
  Model& model_;
  Base base_;
};

}  // namespace

bool is_stable(Newton& newton, const Parameters& parameters, const Model& model) {
  return !rotation_is_reversed(newton.assembler(), model.problem, model.state) &&
         monotonic_growth_rate(newton, moving_problem(parameters, model), model.state,
                               Star(parameters).dynamical_time) == 0;
}

void relax(Effort& effort, const Parameters& parameters, Model& model, Start start) {
  Relaxation(effort, parameters, model).run(start);
}

}  // namespace twocol
