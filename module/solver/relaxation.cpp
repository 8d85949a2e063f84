#include "solver/relaxation.hpp"

#include <fmt/core.h>

#include <limits>

#include "numerics/error.hpp"
#include "scheme/photosphere.hpp"
#include "solver/knob.hpp"
#include "solver/regrid.hpp"
#include "solver/settling.hpp"
#include "solver/stability.hpp"
#include "solver/static_envelope.hpp"

namespace twocol {
namespace {

class Relaxation {
 public:
  Relaxation(Effort& effort, const Parameters& parameters, Model& model, bool keep_teff)
      : effort_(effort),
        parameters_(parameters),
        star_(parameters),
        model_(model),
        keep_teff_(keep_teff) {}

  void run() {
    settle(effort_, model_.problem, star_, model_.state, {});
    for (int round = 0;; ++round) {
      NewtonResult r = solve_stationary(points(), 0, 1e-3);
      if (r) break;
      if (round == 2) throw ConvergenceError("regrid: " + r.diagnosis(model_.state));
      model_.state = regrid(model_.problem, model_.state, points());
      settle(effort_, model_.problem, star_, model_.state, {.first_step = 1});
    }
    if (keep_teff_) move_photosphere();
    while (points() < parameters_.points) {
      const int finer = std::min(parameters_.points, 4 * points());
      NewtonResult r =
          solve_stationary(finer, keep_teff_ ? star_.radius : 0, parameters_.tolerance);
      if (!r) {
        model_.state = regrid(model_.problem, model_.state, finer);
        settle(effort_, model_.problem, star_, model_.state, {.first_step = 0.1, .stirring = 0});
        r = solve_stationary(finer, keep_teff_ ? star_.radius : 0, parameters_.tolerance);
      }
      if (!r) throw ConvergenceError("refine: " + r.diagnosis(model_.state));
    }
    if (rotation_is_reversed(effort_.newton.assembler(), model_.problem, model_.state))
      throw ConvergenceError("reversed");
    Problem moving = model_.problem;
    moving.constants.grid.lagrangian_faces = lagrangian_faces(model_.state, 1e5);
    const double growth =
        monotonic_growth_rate(effort_.newton, moving, model_.state, star_.dynamical_time);
    if (growth > 0 && KNOB("STAB", 0))
      throw ConvergenceError(fmt::format("unstable {}", growth * star_.dynamical_time));
  }

 private:
  [[nodiscard]] int points() const { return static_cast<int>(model_.state.size()); }

  NewtonResult solve_stationary(int points, double radius, double tolerance, bool adapt = true) {
    State trial = adapt ? regrid(model_.problem, model_.state, points) : model_.state;
    const NewtonResult result =
        effort_.newton.solve(model_.problem, {}, trial, {tolerance, 20, radius});
    if (KNOB("V", 0))
      fmt::print("  stationary {} {} {}\n", points, bool(result), result.iterations);
    if (result) {
      model_.state.swap(trial);
      model_.problem.constants.base.mass_above = model_.state[0][unknown::mass_above];
      effort_.count_step("solving for the stationary state", model_.problem, model_.state, 0,
                         std::numeric_limits<double>::infinity());
    }
    return result;
  }

  void move_photosphere() {
    double radius = photosphere_radius(model_.problem, model_.state);
    if (KNOB("V", 0)) fmt::print("  radius ratio {}\n", radius / star_.radius);
    double stride = 0.05 * star_.radius;
    while (radius != star_.radius) {
      const double target = std::clamp(star_.radius, radius - stride, radius + stride);
      const NewtonResult result = solve_stationary(points(), target, 1e-3, false);
      if (result) {
        stride *= 1.5;
        radius = target;
      } else {
        stride = std::abs(target - radius) / 3;
        if (stride < 1e-4 * star_.radius)
          throw ConvergenceError("teff: " + result.diagnosis(model_.state));
      }
    }
  }

  Effort& effort_;
  const Parameters& parameters_;
  Star star_;
  Model& model_;
  bool keep_teff_;
};

}  // namespace

void relax(Effort& effort, const Parameters& parameters, Model& model, bool keep_teff) {
  Relaxation(effort, parameters, model, keep_teff).run();
}

}  // namespace twocol
