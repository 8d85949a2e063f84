// Picks the acoustic modes from among all those of the linearised equations.
#include "pulsation/linear_modes.hpp"

#include <fmt/core.h>

#include "numerics/error.hpp"
#include "pulsation/adiabatic_modes.hpp"
#include "pulsation/linearised.hpp"

namespace twocol {
namespace {

constexpr double least_likeness = 0.5;    // no two modes can both resemble a third so closely
constexpr double least_mean_flow = 0.02;  // acoustic modes have over 0.1, and others under 0.01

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

/// Null if no candidate resembles the guide. A thermal mode may move the gas in the same shape,
/// slowly; but a push hardly excites it. The columns' own modes are mostly slip.
const RitzPair* most_like(const Linearised& equations, const ModesNear& modes,
                          const AdiabaticMode& guide, Window window) {
  const RitzPair* best = nullptr;
  double best_score = -1;
  for (const RitzPair& pair : modes.candidates()) {
    const double frequency = modes.sigma(pair).imag() / guide.frequency;
    if (!(frequency > 0.6 && frequency < window.highest)) continue;
    const Eigen::VectorXcd shape = modes.shape(pair);
    const double like = likeness(equations, shape, guide);
    const double share = equations.mean_flow_share(shape, modes.sigma(pair));
    const double score = std::abs(pair.excitation / (pair.value * pair.value)) * like * share;
    if (like > least_likeness && share > least_mean_flow && score > best_score) {
      best_score = score;
      best = &pair;
    }
  }
  return best;
}

LinearMode mode_from(const Linearised& equations, std::complex<double> sigma, Eigen::VectorXcd x,
                     const AdiabaticMode& guide) {
  const State& state = equations.state;
  x *= state.back()[unknown::radius] / equations.displacement(x)(equations.terms.zones() - 1);
  const Eigen::VectorXcd moved = equations.displacement(x);
  LinearMode mode{.sigma = sigma,
                  .adiabatic_period = 2 * constants::pi / guide.frequency,
                  .base_shift = guide.base_shift,
                  .likeness = likeness(equations, x, guide),
                  .change = {state, state},
                  .displacement = {moved.begin(), moved.end()}};
  for (int j = 0; j < x.size(); ++j) {
    mode.change[0][j / block_size][j % block_size] = x(j).real();
    mode.change[1][j / block_size][j % block_size] = x(j).imag();
  }
  return mode;
}

/// If the mode most like the guide has not converged, the search moves there and grows.
LinearMode mode_like(const Linearised& equations, const AdiabaticMode& guide, int order) {
  // Where heat leaks faster than the gas moves, as in a luminous star of low mass, the frequency
  // may be twice the adiabatic one.
  for (const Window window : {Window{1, 1.4}, Window{1.6, 2.5}}) {
    // A shift right on a nearly adiabatic mode would leave only rounding in the later vectors.
    std::complex<double> shift = guide.frequency * std::complex(3e-3, window.middle);
    for (const int size : {14, 24, 40}) {
      const ModesNear modes(equations, shift, as_velocities(guide.displacement), size);
      const RitzPair* best = most_like(equations, modes, guide, window);
      if (best == nullptr) continue;
      LinearMode mode = mode_from(equations, modes.sigma(*best), modes.refined_shape(*best), guide);
      if (!(mode.likeness > least_likeness)) continue;
      if (best->residual < 1e-7 * std::abs(best->value)) return mode;
      shift = mode.sigma + 1e-3 * guide.frequency;
    }
  }
  throw ConvergenceError(fmt::format(
      "mode {} cannot be identified: near its adiabatic period of {:.4g} d, no oscillation of "
      "the envelope resembles it",
      order, 2 * constants::pi / guide.frequency / 86400));
}

}  // namespace

std::vector<LinearMode> linear_modes(const Parameters& parameters, const Model& model, int first,
                                     int last) {
  const Linearised equations(parameters, model);
  const std::vector<AdiabaticMode> guides =
      adiabatic_modes(equations.terms, equations.problem.constants, model.state, last + 1);
  std::vector<LinearMode> modes;
  for (int order = first; order <= last; ++order) {
    modes.push_back(mode_like(equations, guides[order], order));
  }
  return modes;
}

}  // namespace twocol
