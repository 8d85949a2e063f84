#include "solver/relaxation/relaxation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>

#include "numerics/error.hpp"
#include "scheme/photosphere.hpp"
#include "scheme/shells.hpp"
#include "solver/relaxation/settling.hpp"
#include "solver/relaxation/stability.hpp"
#include "solver/relaxation/stationary.hpp"
#include "solver/setup/regrid.hpp"
#include "solver/setup/static_envelope.hpp"

namespace twocol {
namespace {

constexpr double stirring = 1e-3;
constexpr double rough_tolerance = 1e-3;
constexpr int few_points = 150;  // most of the work is the onset of convection

/// The problem as it is in time, with the deep grid following the gas.
Problem moving_problem(const Parameters& parameters, const Model& model) {
  Problem problem = model.problem;
  problem.constants.grid.lagrangian_faces =
      lagrangian_faces(model.state, parameters.grid_lagrangian_temperature);
  return problem;
}

/// The coolest Teff, from the star's own upward, at which mixing-length theory expects convection
/// to carry little below the second ionisation of helium. Only there is a radiative model close.
double shallow_teff(Parameters star, const Microphysics& microphysics) {
  const auto is_deep = [&](const Layer& layer) {
    return layer.temperature > 8e4 && layer.luminosity < 0.5 * star.luminosity;
  };
  for (int step = 0; step < 30; ++step, star.teff *= 1.03) {
    try {
      const std::vector<Layer> layers = static_envelope(star, microphysics, 1.5).layers;
      if (std::none_of(layers.begin(), layers.end(), is_deep)) break;
    } catch (const InputError&) {
      break;  // the radiative model will say what is wrong, if anything is
    }
  }
  return star.teff;
}

class Relaxation {
 public:
  Relaxation(Effort& effort, const Parameters& parameters, Model& model)
      : effort_(effort),
        parameters_(parameters),
        star_(parameters),
        model_(model),
        goal_(model.problem) {}

  void run(Start start) {
    if (start == Start::stationary && follow_neighbour()) return;

    if (start == Start::host)
      parameters_.base_fraction = goal_.constants.base.radius / star_.radius;
    const Model given = model_;
    const auto from_given = [&] {
      effort_.log("settling from the present state");
      model_ = given;
      model_ = regridded(std::min(few_points, parameters_.points));
      come_to_rest({1e-2 * star_.dynamical_time, stirring, 1});
    };
    std::vector<std::function<void()>> ways;
    const double brightening =
        goal_.constants.base.luminosity / model_.state[0][unknown::luminosity];
    if (start == Start::stationary && parameters_.keeps_teff() &&
        std::abs(brightening - 1) < 0.05 && std::abs(radius() / star_.radius - 1) < 0.05) {
      ways.emplace_back([] {});  // the present state is near enough for continuation
    }
    if (start == Start::moving) ways.emplace_back(from_given);
    double shallow = 0;
    ways.emplace_back([&] {
      shallow = shallow_teff(parameters_, goal_.microphysics);
      start_from_static(shallow, few_points);
    });
    ways.emplace_back(
        [&] { start_from_static(parameters_.teff * (shallow > parameters_.teff ? 1 : 1.1), 200); });
    ways.emplace_back([&] {  // between two branches of solutions, only one may reach this star
      if (shallow > 1.05 * parameters_.teff)
        throw ConvergenceError("a cooler start would not help");
      start_from_static(0.97 * parameters_.teff, few_points);
    });
    if (start == Start::host) ways.emplace_back(from_given);
    try_in_turn(ways);
  }

 private:
  /// If all fail, keeps the state and the diagnosis of the first.
  void try_in_turn(const std::vector<std::function<void()>>& ways) {
    std::string first_failure;
    Model first_state;
    for (const auto& way : ways) {
      try {
        way();
        reach_goal();
        refine();
        make_stable();
        return;
      } catch (const ConvergenceError& error) {
        effort_.log(error.what());
        if (!first_failure.empty()) continue;
        first_failure = error.what();
        first_state = model_;
      }
    }
    model_ = first_state;
    throw ConvergenceError(first_failure);
  }

  NewtonResult solve(Model guess, double tolerance, int max_iterations = 20) {
    return solve_stationary(
        effort_, model_, std::move(guess),
        {tolerance, max_iterations, parameters_.keeps_teff() ? star_.radius : 0});
  }

  [[nodiscard]] Model regridded(int points) const {
    return {model_.problem, regrid(model_.problem, model_.state, points)};
  }

  [[nodiscard]] double radius() const { return photosphere_radius(model_.problem, model_.state); }

  /// Newton's method from the solution for other parameters, scaled to this star.
  bool follow_neighbour() {
    Model guess = model_;
    Coefficients& constants = guess.problem.constants;
    const double stretch = parameters_.keeps_teff() ? star_.radius / radius() : 1;
    const double brightening = constants.base.luminosity / guess.state[0][unknown::luminosity];
    for (Block& zone : guess.state) {
      zone[unknown::radius] *= stretch;
      for (const Column c : {up, down}) {
        zone[unknown::density + c] /= stretch * stretch;
        zone[unknown::luminosity + c] *= brightening;
      }
    }
    constants.base.radius *= stretch;
    goal_.constants.base.radius = constants.base.radius;
    integrate_mass(constants, guess.state);

    return solve(std::move(guess), parameters_.tolerance, 15) && !is_reversed() &&
           !has_lost_stability(effort_.newton, moving_problem(parameters_, model_), model_.state,
                               star_.dynamical_time);
  }

  /// Lets convection start in the radiative model of the star, or of a hotter one.
  void start_from_static(double teff, int points) {
    effort_.log(fmt::format("settling from a radiative model of {:.0f} K", teff));
    Parameters star = parameters_;
    star.teff = teff;
    try {
      model_ = static_model(star, goal_.microphysics, points, 0);
    } catch (const InputError& error) {
      throw ConvergenceError(error.what());
    }
    Relaxation onset(effort_, star, model_);
    onset.solve(model_, rough_tolerance);  // exactly at rest, if it can be had
    onset.come_to_rest({1e-2 * Star(star).dynamical_time, stirring});
    if (teff == parameters_.teff && parameters_.keeps_teff()) {
      goal_.constants.base.radius = model_.problem.constants.base.radius;
    }
  }

  /// Settles until Newton's method can take over, which it tries from steps of `horizon` on, in
  /// dynamical times. Teff is matched on the way if it is close.
  void come_to_rest(const Settling::Manner& manner, double horizon = 30) {
    Settling settling(effort_, parameters_, model_, manner);
    for (horizon *= star_.dynamical_time;; horizon *= 10) {
      settling.reach_step(horizon);
      const Model guess = regridded(model_.points());
      if (std::abs(radius() / star_.radius - 1) < 0.03 && solve(guess, rough_tolerance, 15)) return;
      if (horizon < settling.thermal_time()) continue;
      const NewtonResult result = solve_stationary(effort_, model_, guess, {rough_tolerance, 30});
      if (result) return;
      // The stirring may hold the flow on a branch that does not exist without it.
      if (manner.stirring > 0) return come_to_rest({manner.first_step});
      throw ConvergenceError("the envelope is at rest, but on the stationary grid " +
                             result.diagnosis(model_.state));
    }
  }

  /// Follows the stationary solutions to the Teff or the base that is asked for.
  void reach_goal() {
    const bool is_other_star =
        std::abs(model_.problem.constants.typical_flux / goal_.constants.typical_flux - 1) > 0.1;
    if (is_other_star ||
        (parameters_.keeps_teff() && std::abs(radius() / star_.radius - 1) > 1e-5)) {
      move_to(effort_, model_, goal_.constants, star_.radius);
    }
    const Base base = model_.problem.constants.base;
    model_.problem.constants = goal_.constants;
    model_.problem.constants.base = base;
    if (!parameters_.keeps_teff()) move_base(effort_, model_, goal_.constants.base);
  }

  void refine() {
    for (int attempt = 0; model_.points() != parameters_.points; ++attempt) {
      const int points = std::min(parameters_.points, 4 * model_.points());
      if (solve(regridded(points), rough_tolerance)) continue;
      const int between = std::min(points, 5 * model_.points() / 4);
      if (attempt < 8 && between < points && solve(regridded(between), rough_tolerance)) continue;
      model_ = regridded(points);
      come_to_rest({0.03 * star_.dynamical_time, 0, 1}, 3);
      reach_goal();
    }
    const NewtonResult result = solve(model_, parameters_.tolerance);
    if (!result) {
      throw ConvergenceError("near the stationary state " + result.diagnosis(model_.state));
    }
  }

  bool is_reversed() {
    return rotation_is_reversed(effort_.newton.assembler(), model_.problem, model_.state);
  }

  /// A weakly unstable layer may have been left at rest, and a deep one may prefer several rolls to
  /// one. Follows each such disturbance to where it leads.
  void make_stable() {
    for (int round = 0;; ++round) {
      if (is_reversed()) {
        if (round > 1) throw ConvergenceError("the narrow column rises in every state found");
        effort_.log("the narrow column rises; stirring harder");
        come_to_rest({1e-2 * star_.dynamical_time, (round == 0 ? 10 : 50) * stirring}, 300);
        reach_goal();
        refine();
      } else if (!follow_disturbance(round == 4)) {
        return;
      }
    }
  }

  /// Returns false if there is none.
  bool follow_disturbance(bool is_last_try) {
    const auto [growth, shape] = fastest_disturbance(
        effort_.newton, moving_problem(parameters_, model_), model_.state, star_.dynamical_time);
    if (growth == 0) return false;
    const Largest place = largest_change(model_.problem.constants, model_.state, shape);
    const std::string finding = fmt::format("a disturbance at {} grows in {:.3g} s",
                                            describe_place(model_.state, place.zone), 1 / growth);
    if (is_last_try) throw ConvergenceError("every stationary state found is unstable: " + finding);
    effort_.log(finding);

    double rising = 0;
    for (const Block& zone : shape) {
      rising += zone[unknown::velocity + up] - zone[unknown::velocity + down];
    }
    const Model unstable = model_;
    if (place.size > 0) apply_change(model_.state, shape, std::copysign(0.03 / place.size, rising));
    try {
      come_to_rest({0.3 / growth}, 30 * std::max(1.0, 1 / (growth * star_.dynamical_time)));
      reach_goal();
      refine();
    } catch (const ConvergenceError& error) {
      effort_.log(error.what());
      model_ = unstable;
      throw ConvergenceError("the only stationary state found is unstable: " + finding);
    }
    return true;
  }

  Effort& effort_;
  Parameters parameters_;
  Star star_;
  Model& model_;
  Problem goal_;
};

}  // namespace

bool is_stable(Newton& newton, const Parameters& parameters, const Model& model) {
  return !rotation_is_reversed(newton.assembler(), model.problem, model.state) &&
         fastest_disturbance(newton, moving_problem(parameters, model), model.state,
                             Star(parameters).dynamical_time)
                 .growth_rate == 0;
}

void relax(Effort& effort, const Parameters& parameters, Model& model, Start start) {
  Relaxation(effort, parameters, model).run(start);
}

}  // namespace twocol
