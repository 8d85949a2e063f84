#include "numerics/periodic_orbit.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "numerics/branch_walk.hpp"
#include "numerics/error.hpp"

namespace twocol {
namespace {

// Relative to the orbit. After a shorter move the steps are frozen, and after a longer one renewed.
constexpr double freezing_move = 0.03;
constexpr double thawing_move = 0.09;
constexpr double period_weight = 5;  // a period should be known better than the rest
constexpr int patient_laps = 4;      // after which the tolerance begins to rise
constexpr int most_failures = 3;

/// Errors of the growth count against its slope, so that sets how accurate all else must be.
class Accuracy {
 public:
  Accuracy(const OrbitSearch& search, double slope)
      : tolerance_(search.tolerance),
        stiffness_(std::min(std::max(std::abs(slope), search.growth_scale), 0.05)) {}

  [[nodiscard]] double of_lap(double correction) const {
    return std::min(0.03, 10 * stiffness_) * std::max(correction, tolerance_);
  }

  /// Of the linear solutions: the step at a fixed amplitude, and the tangent of the branch. The
  /// growth is a small part of the mismatch, and must still be right.
  [[nodiscard]] Eigen::RowVector2d of_steps(double mismatch) const {
    return {std::max({0.3 * mismatch * mismatch, std::min(0.003, 30 * stiffness_) * mismatch,
                      0.1 * tolerance_ * stiffness_}),
            0.05 * stiffness_};
  }

  /// What the map's curvature may add to the growth, over the growth.
  [[nodiscard]] double doubt(const OrbitProgress& now) const {
    return std::min(100 * stiffness_, 1.0) * now.mismatch * now.mismatch / std::abs(now.growth);
  }

 private:
  double tolerance_;
  double stiffness_;
};

class NewtonShooting {
 public:
  NewtonShooting(Oscillator& oscillator, const OrbitSearch& search)
      : oscillator_(oscillator), search_(search), walk_(search) {}

  OrbitOutcome run() && {
    while (outcome_.status == OrbitOutcome::restless && now_.lap < search_.most_laps) take_lap();
    return std::move(outcome_);
  }

 private:
  /// If that fails, the last step was too bold, and is taken back.
  void take_lap() try {
    ++now_.lap;
    outcome_.response.reset();
    const Accuracy accuracy(search_, now_.slope);
    const bool is_linearised = search_.guide == nullptr;
    const Oscillator::Lap lap =
        oscillator_.follow({keeps_steps_, accuracy.of_lap(now_.correction), is_linearised});
    has_lap_ = true;
    if (is_linearised) outcome_.response.emplace(oscillator_);
    correct(lap, accuracy);
  } catch (const ConvergenceError&) {
    if (!has_lap_ || ++failures_ == most_failures) throw;
    oscillator_.move(Eigen::VectorXd::Zero(oscillator_.metric().size()), 0);
    keeps_steps_ = false;
  }

  void correct(const Oscillator::Lap& lap, const Accuracy& accuracy) {
    LapResponse& response = outcome_.response ? *outcome_.response : *search_.guide;
    const double size = response.lengths(lap.offset)(0);
    now_.amplitude = lap.amplitude;
    now_.lost = lap.lost;
    now_.mismatch = response.lengths(response.in_cut(lap.mismatch))(0) / size;
    outcome_.greatest_amplitude = std::max(outcome_.greatest_amplitude, lap.amplitude);

    // An orbit that is held keeps the mismatch of its decay, and a swell that makes up for it.
    const bool is_at_floor = lap.amplitude < 1.02 * search_.least_amplitude;
    const double unrest = is_at_floor ? 0 : now_.mismatch;
    // Where the map is rough its derivative misleads, and plain repetition does better.
    const bool has_stalled = unrest > std::max(expected_mismatch_, search_.tolerance);
    caution_ = has_stalled ? std::min(4 * caution_, 64.0) : std::max(caution_ / 2, 1.0);

    Eigen::MatrixXd mismatches = Eigen::MatrixXd::Zero(lap.mismatch.size(), 2);
    mismatches.col(0) = lap.mismatch;
    const LapResponse::Steps steps =
        response.solve(mismatches, Eigen::RowVector2d(0, 1),
                       std::max(std::min(caution_ * now_.mismatch, 1.0), search_.least_damping),
                       size * accuracy.of_steps(now_.mismatch));
    now_.growth = steps.growth(0) + lap.lost;
    note_slope(steps.growth(1) - steps.growth(0));  // the first is the slope of g A
    const auto [swell, trusted_share, has_no_root] =
        walk_.advise(now_, std::sqrt(caution_) * accuracy.doubt(now_));
    const double settling = std::max(response.lengths(steps.start.col(0))(0) / size, unrest / 2);
    now_.correction = std::hypot(settling, is_at_floor ? swell + now_.growth : swell,
                                 period_weight * steps.stretch(0));
    if (search_.observer) search_.observer(now_);

    if (has_converged()) {
      const bool is_held = lap.amplitude * (1 + swell) < search_.least_amplitude * (1 + 1e-9);
      outcome_.status = is_held ? OrbitOutcome::held : OrbitOutcome::found;
    } else if (has_no_root) {
      outcome_.status = OrbitOutcome::decays;
    } else {
      const Eigen::Vector2d blend(1, trusted_share * swell);
      const double to_cut = response.stretches_to_cut(lap.offset)(0);
      const double share = oscillator_.move(steps.end * blend + to_cut * response.motion(),
                                            steps.stretch.dot(blend) + to_cut);
      expected_mismatch_ = (1 - share / 4) * now_.mismatch + std::abs(share * blend(1)) / 2;
      const double moved = share * std::hypot(settling, blend(1)) + now_.mismatch;
      keeps_steps_ = moved < (keeps_steps_ ? thawing_move : freezing_move);
    }
  }

  /// After a stall, the median of the last three.
  void note_slope(double slope) {
    slopes_ = {slope, slopes_[0], slopes_[1]};
    const auto [low, high] = std::minmax(slopes_[1], slopes_[2]);
    now_.slope = caution_ > 1 && now_.lap > 2 ? std::clamp(slope, low, high) : slope;
  }

  /// A lap that is worse than an earlier one must wait the longer.
  bool has_converged() {
    least_correction_ = std::min(least_correction_, now_.correction);
    if (now_.correction < search_.tolerance) return true;
    if (now_.correction >= search_.loosest_tolerance) return false;
    const double risen = search_.tolerance * std::pow(1.6, ++near_laps_ - patient_laps);
    return now_.correction * now_.correction < risen * least_correction_;
  }

  Oscillator& oscillator_;
  const OrbitSearch& search_;
  BranchWalk walk_;
  OrbitOutcome outcome_;
  OrbitProgress& now_ = outcome_.last;
  bool has_lap_ = false;
  bool keeps_steps_ = false;
  double expected_mismatch_ = INFINITY;
  double caution_ = 1;
  std::array<double, 3> slopes_{};
  double least_correction_ = INFINITY;
  int near_laps_ = 0;
  int failures_ = 0;
};

}  // namespace

OrbitOutcome find_periodic_orbit(Oscillator& oscillator, const OrbitSearch& search) {
  return NewtonShooting(oscillator, search).run();
}

}  // namespace twocol
