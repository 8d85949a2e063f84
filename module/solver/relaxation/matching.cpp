#include "solver/relaxation/matching.hpp"

#include <fmt/core.h>

#include <optional>

#include "numerics/error.hpp"
#include "scheme/photosphere.hpp"
#include "solver/relaxation/stationary.hpp"
#include "solver/setup/base_choice.hpp"
#include "solver/setup/relaxation_plan.hpp"
#include "solver/setup/scales.hpp"
#include "solver/setup/star.hpp"
#include "solver/setup/static_envelope.hpp"

namespace twocol {
namespace {

constexpr double small_drift = 0.01;  // moves the peak flux by about 0.3 %
constexpr double large_drift = 0.1;

double distance(double a, double b) { return std::abs(std::log(a / b)); }

/// A stationary state answers five times as strongly to the radius as to the others.
double distance(const Base& a, const Base& b) {
  return 5 * distance(a.radius, b.radius) + distance(a.mass_above, b.mass_above) +
         distance(a.luminosity, b.luminosity);
}

/// The star with this radius, whose envelope reaches down to the base's.
Parameters star_above(Parameters star, const Base& base, double radius) {
  star.luminosity = base.luminosity;
  star.teff = effective_temperature(base.luminosity, radius);
  star.base_fraction = base.radius / radius;
  star.base_temperature = 1e8;
  star.choose_base = false;
  star.match_teff = true;
  return star;
}

/// By bisection: the radius for which a mixing-length envelope holds the mass above the base.
double estimate_radius(const Parameters& parameters, const Microphysics& matter, const Base& base) {
  const RelaxationPlan plan(parameters);
  double low = plan.starts_convective ? 1e-5 : 1e-3;  // ln(R / r)
  double high = 6;
  while (high > 1.0005 * low) {
    const double middle = std::sqrt(low * high);
    const Parameters star = star_above(parameters, base, base.radius * std::exp(middle));
    bool too_light = star.teff > 20000;  // if there is no such envelope at all
    try {
      too_light =
          static_envelope(star, matter, plan.starts_convective ? guessed_mixing_length : 1.5)
              .layers.front()
              .mass_above < base.mass_above;
    } catch (const InputError&) {  // NOLINT(bugprone-empty-catch)
    }
    (too_light ? low : high) = middle;
  }
  return base.radius * std::exp(low);
}

class Matcher {
 public:
  Matcher(Effort& effort, Parameters& parameters, Model& model, const Base& base)
      : effort_(effort), parameters_(parameters), plan_(parameters), model_(model), base_(base) {}

  void reach_base(Start start) {
    if (start != Start::afresh) {
      const Base present = model_.problem.constants.base;
      const double radius = photosphere_radius(model_.problem, model_.state);
      try {
        if (distance(present.mass_above, base_.mass_above) < 0.5 &&
            distance(present.radius, base_.radius) < 0.2) {
          if (start != Start::stationary) relax_in_place(parameters_, start);
          return follow_branch();
        }
        if (!plan_.starts_convective && radius > 1.01 * base_.radius &&
            distance(present.luminosity, base_.luminosity) < 0.2) {
          return approach(radius);
        }
      } catch (const ConvergenceError& error) {
        effort_.log(error.what());
      }
    }
    approach(estimate_radius(parameters_, model_.problem.microphysics, base_));
  }

  /// Moves the base, and makes sure that the state is a stable one.
  void shift_base(const Parameters& star) {
    if (!plan_.solves_for_scales) {
      move_base(effort_, model_, base_);
      return relax_in_place(star, Start::stationary);
    }
    for (int round = 0; round < 4; ++round) {
      move_base(effort_, model_, base_, &star);
      if (is_still_stable()) return;
      relax_in_place(star, Start::stationary);
    }
    throw ConvergenceError("no stationary state on this base is stable with its own scales");
  }

  /// Whether the way back from the answer misses the state at which the first branch was left.
  [[nodiscard]] bool has_jumped() const {
    if (!left_at_) return false;
    Model back = model_;
    try {
      move_base(effort_, back, left_at_->problem.constants.base);
    } catch (const ConvergenceError&) {
      return true;
    }
    if (!solve_stationary(effort_, back, {left_at_->problem, back.state}, {1e-3, 20})) return true;
    BlockVector difference;
    change_between(left_at_->state, back.state, difference);
    return largest_change(back.problem.constants, back.state, difference).size > 0.03;
  }

 private:
  /// Remembers a state of the present branch, in case the answer has to be sought off it.
  void follow_branch() {
    const Model first = model_;
    const auto remember = [&] {
      Model solved = first;  // it is none if the parameters now describe another star
      if (solve_stationary(effort_, solved, first, {1e-3, 8})) left_at_ = solved;
    };
    try {
      shift_base(parameters_);
    } catch (const ConvergenceError&) {
      remember();
      throw;
    }
    if (searched_) remember();
  }

  /// Relaxes a star that is close to the solution, and then moves its base.
  void approach(double radius) {
    const Parameters star = star_above(parameters_, base_, radius);
    effort_.log(fmt::format("approaching the base from a star of {:.0f} K", star.teff));
    try {
      model_ = first_model(star, model_.problem.microphysics);
    } catch (const InputError& error) {
      throw ConvergenceError(fmt::format("no envelope fits on this base: {}", error.what()));
    }
    relax(effort_, star, model_, Start::afresh);
    shift_base(star);
  }

  /// Relaxes the model without moving its base.
  void relax_in_place(Parameters star, Start start) {
    if (plan_.solves_for_scales) {
      star = star_above(star, model_.problem.constants.base,
                        photosphere_radius(model_.problem, model_.state));
    }
    star.match_teff = false;
    searched_ |= relax(effort_, star, model_, start) == Reached::stationary;
  }

  [[nodiscard]] bool is_still_stable() const {
    Parameters star = parameters_;
    star.luminosity = base_.luminosity;
    star.teff = teff_of_scales(model_.problem.constants);
    return twocol::is_still_stable(effort_, star, model_);
  }

  Effort& effort_;
  Parameters& parameters_;
  RelaxationPlan plan_;
  Model& model_;
  const Base& base_;
  bool searched_ = false;  // Newton's method alone did not find a stable state
  std::optional<Model> left_at_;
};

bool starts_from_last_trial(const RelaxationPlan& plan, const Matching& matching,
                            const Model& model, Start start) {
  if (matching.last_trial == nullptr) return false;
  const Coefficients& last = matching.last_trial->problem.constants;
  const Coefficients& present = model.problem.constants;
  if (start != Start::stationary) return plan.solves_for_scales;
  const bool gives_same_answer =
      plan.solves_for_scales || last.typical_flux == present.typical_flux;
  return gives_same_answer &&
         distance(last.base, matching.base) <= distance(present.base, matching.base);
}

}  // namespace

bool relax_on_base(Effort& effort, Parameters& parameters, Model& model, Start start,
                   const Matching& matching) {
  const RelaxationPlan plan(parameters);
  if (!plan.solves_for_scales && start == Start::stationary)
    renew_scales(parameters, model, small_drift);
  const bool resumes = starts_from_last_trial(plan, matching, model, start);
  if (resumes) {
    effort.log("starting from the last trial");
    model = *matching.last_trial;
    start = Start::stationary;
  }

  Matcher matcher(effort, parameters, model, matching.base);
  matcher.reach_base(start);
  const bool jumped = matcher.has_jumped() || (resumes && matching.last_trial_jumped);

  const double tolerated =
      matching.is_trial && start == Start::stationary ? large_drift : small_drift;
  for (int round = 0; renew_scales(parameters, model, round == 0 ? tolerated : small_drift);
       ++round) {
    if (round == 20) {
      throw ConvergenceError("Teff and the size of the cells do not settle together");
    }
    matcher.shift_base(parameters);
  }
  return jumped;
}

}  // namespace twocol
