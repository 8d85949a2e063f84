#include "numerics/branch_walk.hpp"

#include <algorithm>
#include <cmath>

namespace twocol {
namespace {

constexpr double sure_doubt = 0.3;
constexpr double searched_share = 0.45;  // of the first amplitude, down to which g is looked at
constexpr int most_climbs = 3;

}  // namespace

bool BranchWalk::may_have_no_root() const {
  return search_.linear_growth < 0 && grows_at_ == 0 && !search_.seeks_threshold;
}

// g is about linear in A^2. Where it slopes the wrong way, a root lies where the oscillator would
// go by itself. If rest is stable, one may also lie beyond a threshold that is within reach.
double BranchWalk::towards_root(const OrbitProgress& now) const {
  if (search_.seeks_threshold ? now.slope > 0 : now.slope < 0) {
    return std::sqrt(std::max(1 - 2 * now.growth / now.slope, 0.0)) - 1;
  }
  if (search_.seeks_threshold) return -1;
  const bool nears_threshold =
      may_have_no_root() && climbs_ < most_climbs && now.growth + now.slope / 2 > 0;
  return now.growth > 0 || nears_threshold || now.amplitude < grows_at_ ? 1 : -1;
}

BranchWalk::Advice BranchWalk::advise(const OrbitProgress& now, double doubt) {
  if (first_amplitude_ == 0) first_amplitude_ = last_amplitude_ = now.amplitude;
  if (now.amplitude > 1.01 * last_amplitude_) ++climbs_;
  // A root between two laps that are sure of their growth is not overshot.
  const bool brackets = now.growth * last_growth_ < 0 && std::max(doubt, last_doubt_) < sure_doubt;
  const double back = last_amplitude_ / now.amplitude - 1;
  last_amplitude_ = now.amplitude;
  last_doubt_ = doubt;
  if (now.growth > 0 && doubt < sure_doubt) grows_at_ = std::max(grows_at_, now.amplitude);
  // A ragged growth has a steep slope, and seems to end at once. One that does not gets longer
  // steps.
  agreeing_ = now.growth * last_growth_ > 0 ? agreeing_ + 1 : 0;
  const bool persists = agreeing_ >= 2 && now.growth / last_growth_ > 0.6;
  boost_ = persists ? std::min(2 * boost_, 16.0) : std::max(agreeing_ > 0 ? boost_ / 2 : 1, 1.0);
  last_growth_ = now.growth;

  Advice advice;
  double swell = boost_ * towards_root(now);
  if (brackets && swell * back > 0 && std::abs(swell) > 0.7 * std::abs(back)) swell = 0.7 * back;
  advice.swell = std::max(std::clamp(swell, -reach_, reach_),
                          std::min(search_.least_amplitude / now.amplitude - 1, reach_));
  // Steps that turn back shorten, which brackets the root where the growth is ragged.
  if (std::abs(advice.swell) == reach_) {
    reach_ = advice.swell * last_swell_ < 0 ? reach_ / 2 : std::min(1.3 * reach_, longest);
  }
  last_swell_ = advice.swell;

  // Too large an orbit may never come to repeat, so laps that agree on its decay are believed.
  const double left = now.growth < 0 ? doubt / std::max(1.0, std::pow(3.0, agreeing_ - 1)) : doubt;
  advice.share = left < INFINITY ? 1 / (1 + left * left) : 0;
  // Further down, g stays under its tangent in A^2 or under its values at both ends.
  advice.ends = may_have_no_root() && advice.swell < 0 && doubt < sure_doubt &&
                now.amplitude < searched_share * first_amplitude_ &&
                now.growth < std::min(now.slope / 2, 0.0);
  return advice;
}

}  // namespace twocol
