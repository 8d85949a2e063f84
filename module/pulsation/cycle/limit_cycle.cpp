#include "pulsation/cycle/limit_cycle.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "numerics/error.hpp"
#include "pulsation/cycle/corrector.hpp"
#include "pulsation/cycle/first_guess.hpp"
#include "pulsation/cycle/floquet.hpp"
#include "pulsation/cycle/neighbour.hpp"
#include "pulsation/cycle/settling.hpp"
#include "pulsation/light_curve.hpp"
#include "pulsation/linear_modes.hpp"
#include "solver/newton/orientation.hpp"
#include "solver/setup/star.hpp"

namespace twocol {
namespace {

constexpr int most_laps = 30;
constexpr double exact_tolerance = 3e-4;
constexpr double kilometre = 1e5;

/// Each lap follows one period, from the corrected end of the last.
class CycleSearch {
 public:
  CycleSearch(const Envelope& envelope, int mode, const Observer& observer)
      : star_(envelope.parameters()),
        rest_{moving_problem(star_, envelope.model()), envelope.model().state},
        linear_(linear_modes(star_, envelope.model(), mode, mode).front()),
        space_(rest_, mode),
        effort_(newton_, std::min(star_.max_steps, 10'000'000) * most_laps, observer),
        period_(linear_.period()) {
    now_.model = rest_;
    now_.orientation =
        orientation_at(newton_, rest_.problem, rest_.state, 1e5 / Star(star_).dynamical_time);
  }

  void start_afresh() { pump_up(map_, star_, linear_, space_.mode(), now_); }

  void start_from(const Orbit& neighbour) {
    borrow_orbit(now_.model, neighbour);
    period_ = map_.follow(now_, lap_with(130, 1e-3));
  }

  [[nodiscard]] const LinearMode& linear() const { return linear_; }
  [[nodiscard]] const Effort& effort() const { return effort_; }

  FoundCycle run(Envelope& envelope) {
    for (int lap = 1;; ++lap) {
      if (!take_lap()) continue;
      const Finding finding = corrector_.examine({start_, now_, period_, relinearise_, is_exact_});
      report(finding, lap);
      if (is_exact_ && settling_.has_converged(finding, light_amplitude(), lap)) {
        return finish(envelope, finding);
      }
      give_up_if_hopeless(finding, lap);
      move_on(finding);
    }
  }

 private:
  [[nodiscard]] PeriodMap::Lap lap_with(int steps, double tolerance) const {
    return {rougher(star_, steps, tolerance), period_};
  }

  /// Enough to damp the mode by a twentieth of its growth at most.
  [[nodiscard]] int rough_steps() const {
    return static_cast<int>(
        std::max(150.0, std::cbrt(16000 / (std::abs(linear_.growth()) + 1e-6))));
  }

  /// False if the last Newton step was too bold, and has been taken back.
  bool take_lap() {
    PeriodMap::Lap lap = is_exact_ ? lap_with(star_.steps_per_period, exact_tolerance)
                                   : lap_with(rough_steps(), 5e-4);
    lap.is_linearised = relinearise_;
    lap.largest_bend = largest_bend_;
    run_ = {};
    if (is_exact_) lap.after_step = [&](const Trajectory& now) { record(now); };
    start_ = now_.model.state;
    try {
      period_ = map_.follow(now_, lap);
    } catch (const ConvergenceError& error) {
      if (unshifted_.empty()) throw;
      effort_.log(error.what());
      now_.model.state = std::exchange(unshifted_, {});
      relinearise_ = true;
      return false;
    }
    return true;
  }

  void record(const Trajectory& now) {
    if (run_.time.empty() || now.time - run_.time.back() > period_ / 450) {
      sample_surface(now, terms_, run_);
    }
    if (now.time >= period_ * static_cast<double>(run_.phase_time.size() + 1) / phases_a_period) {
      sample_depths(now, terms_, run_);
    }
  }

  void report(const Finding& finding, int lap) {
    effort_.log(
        fmt::format("period {}: {:.2f} km/s, mismatch {:.4f} ({:.4f} inside), imbalance {:+.1e}, "
                    "growth {:+.5f}{}",
                    lap, map_.amplitude() / kilometre, finding.mismatch, finding.inner_mismatch,
                    finding.imbalance, 2 * finding.growth, finding.is_sound ? "" : " (unsound)"));
  }

  [[nodiscard]] double light_amplitude() const {
    return fourier_parameters(run_.time, magnitudes(run_), 0, period_).a1;
  }

  void give_up_if_hopeless(const Finding& finding, int lap) {
    const double amplitude = map_.amplitude();
    greatest_ = std::max(greatest_, amplitude);
    const bool fades = finding.advice.step < -0.3;
    if (fades && linear_.growth() > 0 && amplitude < 0.02 * greatest_) {
      throw ConvergenceError(fmt::format(
          "no limit cycle was found: the time steps damp more than the linear growth of {:.2g} "
          "gains, so raise steps_per_period",
          linear_.growth()));
    }
    if (fades && linear_.growth() <= 0 && amplitude < 0.45 * greatest_) {
      throw NoCycleError(fmt::format(
          "there is no limit cycle in mode {}: its linear growth is {:+.2g}, and it decays at all "
          "amplitudes from {:.2g} to {:.2g} km/s",
          space_.mode(), linear_.growth(), amplitude / kilometre, greatest_ / kilometre));
    }
    if (lap >= most_laps) {
      throw ConvergenceError(fmt::format(
          "no limit cycle was found in {} periods: at {:.3g} km/s the last differs from the one "
          "before by {:.2g} %. The star may pulsate irregularly, which 'pulsate' would show",
          lap, amplitude / kilometre, 100 * finding.mismatch));
    }
  }

  void move_on(const Finding& finding) {
    if (!finding.is_sound) {
      relinearise_ = true;
      largest_bend_ = std::max(largest_bend_ / 2, 0.02);
      return;
    }
    const double length =
        space_.length(finding.correction) / space_.distance_from_rest(now_.model.state);
    const double excess = length / finding.reach();
    const bool has_stalled = !relinearise_ && finding.mismatch > std::max(0.5 * expected_, 0.01);
    relinearise_ = excess > 2.5 || has_stalled || corrector_.is_stale(finding, is_exact_);
    expected_ = finding.mismatch + std::abs(finding.advice.step) / 5;
    is_exact_ = is_exact_ || finding.advice.distance < 0.05;

    // A change far beyond its linear range is no better than none.
    const BlockVector change = as_blocks(finding.correction);
    const double boldness =
        std::max({largest_change(rest_.problem.constants, now_.model.state, change).size,
                  4 * length, excess});
    unshifted_ = now_.model.state;
    if (boldness < 4) shift_state(now_.model, change, std::min(1.0, 1 / boldness));
  }

  /// The search's derivative serves if it leaves no doubt. Else new periods give finer ones.
  Orbit with_multipliers(const Orbit& bare) {
    const auto trial = [&](double inexactness) {
      Orbit orbit = bare;
      find_multipliers(map_, space_, corrector_.swelling(), orbit);
      for (double& error : orbit.multiplier_error) error += inexactness;
      return orbit;
    };
    if (corrector_.is_close()) {
      Orbit orbit = trial(rough_multiplier_error);
      if (is_clearly_stable(orbit)) return orbit;
    }
    PeriodMap::Lap lap = lap_with(star_.steps_per_period, exact_tolerance);
    lap.is_linearised = true;
    lap.largest_bend = 0.005;
    Trajectory again = now_;
    return confirmed([&] {
      map_.follow(again, lap);
      const double step_ratio = std::max(1.0, 1.0 * enough_steps / star_.steps_per_period);
      return trial(fine_multiplier_error * step_ratio * step_ratio);
    });
  }

  FoundCycle finish(Envelope& envelope, const Finding& finding) {
    if (run_.time.back() < now_.time) sample_surface(now_, terms_, run_);
    run_.mode = space_.mode();
    run_.linear_period = linear_.period();
    run_.linear_growth = linear_.growth();
    Orbit& orbit =
        run_.orbit.emplace(Orbit{period_, finding.mismatch, rest_.state, now_.model.state});
    orbit = with_multipliers(orbit);
    envelope = Envelope(EnvelopeState{star_, now_, Phase::moving});
    Outcome outcome = effort_.outcome();
    outcome.next_time_step = now_.next_step;
    return {std::move(run_), outcome};
  }

  const Parameters star_;
  const Model rest_;
  const LinearMode linear_;
  const OrbitSpace space_;
  Newton newton_;
  Effort effort_;
  PeriodMap map_{effort_, space_};
  Corrector corrector_{newton_, map_, space_, linear_.growth()};
  Settling settling_;

  Trajectory now_;
  double period_;
  State start_;      // of the last lap
  State unshifted_;  // its end, before Newton's step
  Assembler terms_;
  Pulsation run_;

  bool is_exact_ = false;  // the laps have all the steps that are asked for
  bool relinearise_ = true;
  double largest_bend_ = PeriodMap::Lap{}.largest_bend;
  double expected_ = 1;  // what the next mismatch should be well below
  double greatest_ = 0;  // amplitude
};

/// Empty if the neighbour is no help. `spent` gets the cost of that.
std::optional<FoundCycle> cycle_from(const Orbit& neighbour, Envelope& envelope, int mode,
                                     const Observer& observer, Outcome& spent) {
  CycleSearch search(envelope, mode, observer);
  std::string cause = unlikeness(neighbour, envelope.model().state, search.linear().period());
  if (cause.empty()) {
    try {
      search.start_from(neighbour);
      return search.run(envelope);
    } catch (const ConvergenceError& error) {
      cause = error.what();
    } catch (const NoCycleError&) {
      cause = "it decays";
    }
  }
  search.effort().log("starting afresh, as the neighbour's cycle does not suit: " + cause);
  spent = search.effort().outcome();
  return std::nullopt;
}

FoundCycle cycle_afresh(Envelope& envelope, int mode, const Observer& observer) {
  CycleSearch search(envelope, mode, observer);
  try {
    search.start_afresh();
    return search.run(envelope);
  } catch (const ConvergenceError&) {
    const double growth = search.linear().growth();
    if (std::abs(growth) >= least_measured_growth) throw;
    throw ConvergenceError(fmt::format(
        "no limit cycle was found: mode {} has a linear growth of only {:+.2g} a period, and the "
        "search cannot measure one below {:g}, so it cannot tell at which amplitude that ends. "
        "'modes' gives the star's periods",
        mode, growth, least_measured_growth));
  }
}

}  // namespace

FoundCycle find_cycle(Envelope& envelope, int mode, const Orbit* neighbour,
                      const Observer& observer) {
  Outcome spent;
  if (neighbour != nullptr) {
    if (auto found = cycle_from(*neighbour, envelope, mode, observer, spent)) return *found;
  }
  FoundCycle found = cycle_afresh(envelope, mode, observer);
  found.outcome.steps += spent.steps;
  found.outcome.newton_iterations += spent.newton_iterations;
  return found;
}

}  // namespace twocol
