#include "numerics/periodic_orbit.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/error.hpp"

namespace twocol {
namespace {

constexpr double longest_swell = 0.25;
constexpr double stale_drift = 0.03;  // of the orbit, after which its derivative is taken anew
// Of the linear solutions. The growth is a small part of the mismatch, and must still be right.
constexpr double step_accuracy = 0.003;

/// Growth falls about as the square of the amplitude. Where it does not fall, the swell goes the
/// way that the oscillator would.
double swell_to_root(double growth, double slope, double reach) {
  if (!(slope < 0)) return std::copysign(reach, growth);
  const double swell = std::sqrt(std::max(1 - 2 * growth / slope, 0.0)) - 1;
  return std::clamp(swell, -reach, reach);
}

}  // namespace

OrbitOutcome find_periodic_orbit(Oscillator& oscillator, const OrbitSearch& search) {
  OrbitOutcome outcome;
  auto& [status, now, response] = outcome;
  bool keeps_steps = false;
  double drift = 1;  // since the last linearisation
  double reach = longest_swell;
  double last_swell = 0;
  for (now.lap = 1; now.lap <= search.most_laps; ++now.lap) {
    Oscillator::Lap lap;
    try {
      lap = oscillator.follow(keeps_steps, 0.03 * std::max(now.correction, search.tolerance));
    } catch (const ConvergenceError&) {
      if (!response) throw;
      oscillator.move(Eigen::VectorXd::Zero(response->motion().size()), 0);
      keeps_steps = false;
      response.reset();
      continue;
    }
    now.amplitude = lap.amplitude;
    if (!response || drift > stale_drift) {
      response.emplace(oscillator);
      drift = 0;
    }
    const double size = response->lengths(lap.offset)(0);
    now.mismatch = response->lengths(response->in_cut(lap.mismatch))(0) / size;

    // The step at a fixed amplitude, and the tangent of the branch.
    Eigen::MatrixXd mismatches = Eigen::MatrixXd::Zero(lap.mismatch.size(), 2);
    mismatches.col(0) = lap.mismatch;
    const double damping = now.mismatch;
    const LapResponse::Steps steps =
        response->solve(mismatches, Eigen::RowVector2d(0, 1), damping,
                        size * step_accuracy * Eigen::RowVector2d(now.mismatch, 0.1));
    now.growth = steps.growth(0);
    now.slope = steps.growth(1);
    now.vectors = response->vectors();
    const double doubt = now.mismatch * now.mismatch / now.growth;
    const double whole = std::max(swell_to_root(now.growth, now.slope, reach),
                                  std::min(search.least_amplitude / lap.amplitude - 1, reach));
    // Steps that turn back shorten, which brackets the root where the growth is ragged.
    if (std::abs(whole) == reach) {
      reach = whole * last_swell < 0 ? reach / 2 : std::min(1.3 * reach, longest_swell);
    }
    last_swell = whole;
    const Eigen::Vector2d blend(1, whole / (1 + doubt * doubt));
    const double held = response->lengths(steps.start.col(0))(0) / size;
    now.correction = std::hypot(held, whole);
    if (search.observer) search.observer(now);
    if (now.correction < search.tolerance) {
      const bool is_held = lap.amplitude * (1 + whole) < search.least_amplitude * (1 + 1e-9);
      status = is_held ? OrbitOutcome::held : OrbitOutcome::found;
      break;
    }

    const double to_cut = response->stretches_to_cut(lap.offset)(0);
    const double share = oscillator.move(steps.end * blend + to_cut * response->motion(),
                                         steps.stretch.dot(blend) + to_cut);
    const double moved = share * std::hypot(held, blend(1)) + now.mismatch;
    drift += moved;
    keeps_steps = moved < (keeps_steps ? 3 : 1) * stale_drift;
  }
  return outcome;
}

}  // namespace twocol
