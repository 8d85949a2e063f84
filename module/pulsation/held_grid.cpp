#include "pulsation/held_grid.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "numerics/complex_band_solver.hpp"
#include "numerics/error.hpp"
#include "numerics/flat.hpp"
#include "scheme/photosphere.hpp"
#include "scheme/shells.hpp"
#include "solver/relaxation/relaxation.hpp"
#include "solver/relaxation/search.hpp"
#include "solver/setup/regrid.hpp"

namespace twocol {
namespace {

constexpr double held_temperature = 1e5;  // K; a settling holds the hotter faces too
constexpr double rounding_floor = 1e-5;   // the Sun's corrections wander at a few 1e-6

/// The stationary equations, with the mass above each held face given.
class HeldEquations {
 public:
  HeldEquations(Assembler& terms, Model& model) : terms_(terms), model_(model) {
    terms_.evaluate(model_.problem, at_rest_, model_.state);
    terms_.conserved(at_rest_.reference);
  }

  /// One step of Newton's method, whose size it returns. If a `radius` is given, all held masses
  /// change by one factor, to put the photosphere there.
  double improve(double radius) {
    auto& [problem, state] = model_;
    terms_.linearise(problem, at_rest_, state);
    BlockVector scales;
    unknown_scales(problem.constants, state, scales);
    // The columns differ by as little as 1e-8, which Newton's own solver would lose in rounding.
    const ComplexBandSolver solver(terms_.jacobian(), 0, terms_.jacobian(), scales);
    const auto solved = [&] {
      return as_blocks(solver.solve(flat(terms_.residual()).cast<std::complex<double>>()).real());
    };
    BlockVector correction = solved();
    if (radius > 0) {
      constexpr double probe = 0.01;  // the equations are linear in those masses
      scale_masses(1 + probe);
      terms_.evaluate(problem, at_rest_, state);
      BlockVector response = solved();
      add_multiple(response, -1, correction);
      const double miss = photosphere_radius(problem, state) -
                          photosphere_shift(problem, state, correction) - radius;
      const double probes = miss / photosphere_shift(problem, state, response);
      add_multiple(correction, probes, response);
      scale_masses((1 + probes * probe) / (1 + probe));
    }
    const double size = largest_change(problem.constants, state, correction).size;
    apply_change(state, correction, -std::min(1.0, 0.5 / size));
    return size;
  }

 private:
  void scale_masses(double factor) {
    model_.problem.constants.base.mass_above *= factor;
    for (Conserved& zone : at_rest_.reference) zone[conserved::mass_above] *= factor;
  }

  Assembler& terms_;
  Model& model_;
  TimeDerivative at_rest_;
};

/// False, with the model unchanged, if Newton's method fails.
bool solve_held(Effort& effort, const Parameters& star, Model& model, double radius = 0) try {
  Model trial = model;
  trial.problem.constants.grid.lagrangian_faces =
      lagrangian_faces(model.state, std::max(star.grid_lagrangian_temperature, held_temperature));
  HeldEquations equations(effort.newton.assembler(), trial);
  const double tolerance = std::max(star.tolerance, rounding_floor);
  for (int iteration = 0; iteration < 15; ++iteration) {
    const double size = equations.improve(radius);
    if (!(size < 30)) break;
    if (size > tolerance) continue;
    model = std::move(trial);
    effort.count_step("solving on a held grid", model.problem, model.state, 0, INFINITY);
    return true;
  }
  return false;
} catch (const ConvergenceError&) {  // the equations are singular
  return false;
} catch (const OutOfRangeError&) {
  return false;
}

void settle_held(Effort& effort, const Parameters& star, Model& model) {
  const Star scales(star);
  const double first_step = 10 * scales.scale_height / scales.sound_speed;
  Settler(effort, star, model, {first_step, gentle_stirring})
      .reach_step(1e3 * scales.dynamical_time);
  Settler settler(effort, star, model, {first_step});
  for (double horizon = 0.1; horizon < 500; horizon *= 10) {
    settler.reach_step(horizon * settler.thermal_time());
    if (solve_held(effort, star, model)) return;
  }
  throw ConvergenceError("the envelope comes to rest, but Newton's method does not converge");
}

/// Follows the solutions towards the star's Teff. False if they end on the way.
bool follow_to_teff(Effort& effort, const Parameters& star, Model& model) {
  const double first = photosphere_radius(model.problem, model.state);
  double stride = 1;
  for (double done = 0; done < 1;) {
    const double next = std::min(1.0, done + stride);
    if (solve_held(effort, star, model, std::lerp(first, Star(star).radius, next))) {
      done = next;
    } else if (stride = (next - done) / 3; stride < 0.03) {
      return false;
    }
  }
  return true;
}

/// Where the solutions end, the flow has to enter or leave a cell, which only a settling lets it
/// do.
void match_teff(Effort& effort, const Parameters& star, Model& model) {
  constexpr double stiffness = 3;  // dln(envelope's mass) / dln(radius), roughly
  for (int hop = 0; !follow_to_teff(effort, star, model); ++hop) {
    if (hop == 6) throw ConvergenceError("no mass of the envelope gives the star its Teff");
    const double factor =
        std::pow(Star(star).radius / photosphere_radius(model.problem, model.state), stiffness);
    for (Block& zone : model.state) {
      for (const Column c : {up, down}) zone[unknown::density + c] *= factor;
    }
    integrate_mass(model.problem.constants, model.state);
    model.problem.constants.base.mass_above = model.state[0][unknown::mass_above];
    settle_held(effort, star, model);
  }
}

}  // namespace

std::optional<Envelope> on_held_grid(const Parameters& star, Model guess,
                                     const Observer& observer) {
  Newton newton;
  Effort effort(newton, star.max_steps, observer);
  try {
    settle_held(effort, star, guess);
    if (star.keeps_teff()) match_teff(effort, star, guess);
    if (!is_stable(effort, star, guess)) throw ConvergenceError("the state at rest is unstable");
  } catch (const ConvergenceError& error) {
    effort.log(fmt::format("a held grid of {} points fails: {}", guess.points(), error.what()));
    return std::nullopt;
  }
  return Envelope(
      EnvelopeState{star, {.model = std::move(guess), .history = {}}, Phase::stationary});
}

std::optional<Envelope> on_other_held_grid(const Envelope& envelope, const Parameters& star,
                                           const Observer& observer) {
  Model guess = envelope.model();
  guess.problem.constants.grid = coefficients_for(star).grid;
  guess.state = regrid(guess.problem, guess.state, star.points);
  return on_held_grid(star, std::move(guess), observer);
}

}  // namespace twocol
