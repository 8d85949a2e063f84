// Picks the acoustic modes from among all those of the linearised equations.
#include "pulsation/linear_modes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "numerics/error.hpp"
#include "pulsation/adiabatic_modes.hpp"
#include "pulsation/linearised.hpp"

namespace twocol {
namespace {

constexpr double clear_likeness = 0.5;    // no two modes can both resemble a third so closely
constexpr double blend_likeness = 0.2;    // of a blend of orders, far from adiabatic
constexpr double least_mean_flow = 0.02;  // the columns' own modes have under 0.01
constexpr double clear_mean_flow = 0.3;

double likeness(const Linearised& equations, const Eigen::VectorXcd& x,
                const AdiabaticMode& guide) {
  const Eigen::VectorXcd moved = equations.displacement(x);
  std::complex<double> overlap = 0;
  double own = 0;
  double guides = 0;
  for (int i = 0; i < moved.size(); ++i) {
    overlap += equations.masses[i] * moved(i) * guide.displacement[i];
    own += equations.masses[i] * std::norm(moved(i));
    guides += equations.masses[i] * guide.displacement[i] * guide.displacement[i];
  }
  return std::norm(overlap) / (own * guides);
}

/// Where to look, in units of the adiabatic frequency.
struct Window {
  double middle;
  double highest;
};

/// What is sought.
struct Guide {
  const AdiabaticMode& own;
  const std::vector<LinearMode>& lower;  // which are taken
  double least_likeness = clear_likeness;

  /// The likeness of this solution, or 0 if it will not do.
  [[nodiscard]] double claim(const Linearised& equations, std::complex<double> sigma,
                             const Eigen::VectorXcd& x) const {
    const double like = likeness(equations, x, own);
    const auto is_same = [&](const LinearMode& mode) {
      return std::abs(sigma / mode.sigma - 1.0) < 0.01;
    };
    const bool is_in_order = lower.empty() || sigma.imag() > lower.back().sigma.imag();
    if (like <= (is_in_order ? least_likeness : clear_likeness)) return 0;
    return std::ranges::none_of(lower, is_same) ? like : 0;
  }
};

struct Match {
  const RitzPair* pair = nullptr;
  double score = 0;
  double mean_flow = 0;  // its share of the kinetic energy
};

/// A thermal mode may move the gas in the guide's shape, slowly; but a push hardly excites it. The
/// columns' own modes are mostly slip.
Match most_like(const Linearised& equations, const ModesNear& modes, const Guide& guide,
                Window window) {
  Match best;
  for (const RitzPair& pair : modes.candidates()) {
    const double frequency = modes.sigma(pair).imag() / guide.own.frequency;
    if (!(frequency > 0.6 * window.middle && frequency < window.highest)) continue;
    const Eigen::VectorXcd shape = modes.shape(pair);
    const double share = equations.mean_flow_share(shape, modes.sigma(pair));
    const double score = std::abs(pair.excitation / (pair.value * pair.value)) *
                         guide.claim(equations, modes.sigma(pair), shape) * share;
    if (share > least_mean_flow && score > best.score) best = {&pair, score, share};
  }
  return best;
}

LinearMode mode_from(const Linearised& equations, std::complex<double> sigma,
                     const Eigen::VectorXcd& x, const AdiabaticMode& guide) {
  LinearMode mode = equations.mode(sigma, x);
  mode.adiabatic_period = 2 * constants::pi / guide.frequency;
  mode.base_shift = guide.base_shift;
  mode.likeness = likeness(equations, x, guide);
  return mode;
}

struct Found {
  LinearMode mode;
  double mean_flow;
};

/// If the mode most like the guide has not converged, the search moves there and grows.
std::optional<Found> mode_within(const Linearised& equations, const Guide& guide, Window window) {
  const AdiabaticMode& own = guide.own;
  // A shift right on a nearly adiabatic mode would leave only rounding in the later vectors.
  std::complex<double> shift = own.frequency * std::complex(3e-3, window.middle);
  for (const int size : {14, 24, 40}) {
    const ModesNear modes(equations, shift, as_velocities(own.displacement), size);
    const Match best = most_like(equations, modes, guide, window);
    if (best.pair == nullptr) continue;
    const Eigen::VectorXcd shape = modes.refined_shape(*best.pair);
    if (guide.claim(equations, modes.sigma(*best.pair), shape) == 0) continue;
    if (best.pair->residual < 1e-7 * std::abs(best.pair->value)) {
      return Found{mode_from(equations, modes.sigma(*best.pair), shape, own), best.mean_flow};
    }
    shift = modes.sigma(*best.pair) + 1e-3 * own.frequency;
  }
  return std::nullopt;
}

std::optional<LinearMode> mode_like(const Linearised& equations, Guide guide) {
  std::optional<Found> best;
  for (const double least : {clear_likeness, blend_likeness}) {
    guide.least_likeness = least;
    // Where heat leaks faster than the gas moves, as in a luminous star of low mass, the frequency
    // may be twice the adiabatic one.
    for (const Window window : {Window{1, 1.4}, Window{1.6, 2.5}}) {
      std::optional<Found> found = mode_within(equations, guide, window);
      if (found && (!best || found->mean_flow > best->mean_flow)) best = std::move(found);
      if (best && best->mean_flow > clear_mean_flow) return best->mode;
    }
  }
  if (best) return best->mode;
  return std::nullopt;
}

}  // namespace

std::vector<LinearMode> linear_modes(const Parameters& parameters, const Model& model, int first,
                                     int last) {
  const Linearised equations(parameters, model);
  const std::vector<AdiabaticMode> guides =
      adiabatic_modes(equations.terms, equations.problem.constants, model.state, last + 1);
  std::vector<LinearMode> modes;
  for (int order = 0; order <= last; ++order) {
    if (std::optional<LinearMode> mode = mode_like(equations, {guides[order], modes})) {
      modes.push_back(std::move(*mode));
    } else if (order >= first) {
      throw ConvergenceError(fmt::format(
          "mode {} cannot be identified: near its adiabatic period of {:.4g} d, no oscillation of "
          "the envelope resembles it",
          order, 2 * constants::pi / guides[order].frequency / constants::day));
    }
  }
  modes.erase(modes.begin(), modes.end() - (last - first + 1));
  return modes;
}

}  // namespace twocol
