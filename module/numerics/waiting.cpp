#include "numerics/waiting.hpp"

#include <algorithm>
#include <cmath>
#include <deque>

namespace twocol {

OrbitOutcome wait_for_orbit(Oscillator& oscillator, const OrbitSearch& search) {
  constexpr std::size_t agreeing = 5;
  const auto length = [&](const Eigen::VectorXd& x) {
    return std::sqrt(x.cwiseAbs2().dot(oscillator.metric()));
  };
  OrbitOutcome outcome;
  OrbitProgress& now = outcome.last;
  now.slope = -search.growth_scale;
  std::deque<OrbitProgress> recent;
  while (now.lap < search.most_laps) {
    ++now.lap;
    oscillator.move(Eigen::VectorXd::Zero(oscillator.metric().size()), 0);
    const Oscillator::Lap lap = oscillator.follow({.tolerance = 0.03 * search.tolerance});
    now.amplitude = lap.amplitude;
    now.mismatch = length(lap.mismatch) / length(lap.offset);
    recent.push_back(now);
    if (recent.size() > agreeing) recent.pop_front();
    now.growth = std::log(now.amplitude / recent.front().amplitude) / (agreeing - 1);
    const double worst = std::ranges::max(recent, {}, &OrbitProgress::mismatch).mismatch;
    now.correction = std::max(worst, 3 * std::abs(now.growth / now.slope));
    if (search.observer) search.observer(now);
    if (recent.size() == agreeing && now.correction < search.loosest_tolerance) {
      outcome.status = OrbitOutcome::found;
      outcome.response.emplace(oscillator);
      break;
    }
  }
  return outcome;
}

}  // namespace twocol
