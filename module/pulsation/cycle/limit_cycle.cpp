// Each lap follows one period. A Newton step then removes all of its mismatch but the change of
// amplitude, which is too small and noisy for that. It is the growth at this amplitude, whose root
// a fit to all laps finds.
#include "pulsation/cycle/limit_cycle.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "numerics/error.hpp"
#include "pulsation/cycle/amplitude_search.hpp"
#include "pulsation/cycle/deep_heat.hpp"
#include "pulsation/cycle/floquet.hpp"
#include "pulsation/cycle/neighbour.hpp"
#include "pulsation/cycle/shooting.hpp"
#include "pulsation/linear_modes.hpp"
#include "solver/newton/orientation.hpp"
#include "solver/setup/star.hpp"

namespace twocol {
namespace {

constexpr int most_laps = 30;
constexpr double exact_tolerance = 5e-5;
constexpr double calm = 0.02;  // the unrest below which the deep layers' heat is corrected
constexpr double kilometre = 1e5;

/// What a lap has shown. Lengths are relative to the orbit's distance from rest.
struct Finding {
  double mismatch = 1;
  double inner_mismatch = 1;  // below the photosphere
  double imbalance = 0;       // of the mean luminosity, between surface and base
  double growth = 0;
  bool is_sound = true;
  AmplitudeSearch::Advice advice{0, 1};

  /// The inner mismatch without the growth's part in it.
  [[nodiscard]] double unexplained() const {
    return std::max(inner_mismatch - std::abs(growth), 0.3 * inner_mismatch);
  }

  /// The longest correction that is believed.
  [[nodiscard]] double reach() const {
    return 0.005 + 0.6 * mismatch + 1.2 * std::abs(advice.step) +
           (inner_mismatch < calm ? 2 * std::abs(imbalance) : 0);
  }

  [[nodiscard]] bool is_within(double tolerance) const {
    return advice.distance < tolerance && inner_mismatch < tolerance &&
           std::abs(imbalance) < 0.2 * tolerance;
  }
};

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

  /// A kick would ring the other modes, so the amplitude is pumped up gently.
  void start_afresh() {
    constexpr double gain = 4;
    constexpr double laps = 2.25;
    const double mach = std::clamp(3 + 50 * linear_.growth(), 2.0, 3.7) / (1 + space_.mode());
    now_.model = rest_;
    set_moving(now_.model, linear_, mach * rest_.problem.constants.typical_speed / gain);
    PeriodMap::Lap lap = lap_with(130, 1e-3);
    lap.parameters.step_tolerance *= 3;
    lap.least_share = laps - 0.3;
    lap.pumping = [duration = laps * period_](double time) {
      const double angle = constants::pi * std::min(time / duration, 1.0);
      return 4 * std::log(gain) / duration * std::pow(std::sin(angle), 2);
    };
    map_.follow(now_, lap);
  }

  void start_from(const Orbit& neighbour) try {
    borrow_orbit(now_.model, neighbour);
    period_ = map_.follow(now_, lap_with(130, 1e-3));
  } catch (const ConvergenceError& error) {
    effort_.log(fmt::format("the neighbour's cycle does not suit: {}", error.what()));
    start_afresh();
  }

  FoundCycle run(Envelope& envelope) {
    for (int lap = 1;; ++lap) {
      if (!take_lap()) continue;
      const Finding finding = examine();
      effort_.log(
          fmt::format("period {}: {:.2f} km/s, mismatch {:.4f} ({:.4f} inside), imbalance {:+.1e}, "
                      "growth {:+.5f}",
                      lap, map_.amplitude() / kilometre, finding.mismatch, finding.inner_mismatch,
                      finding.imbalance, 2 * finding.growth));
      // An atmosphere may never repeat itself. The interior does then, a little less closely,
      // and the amplitude need be less sure the longer that takes.
      calm_laps_ = is_exact_ && finding.is_within(0.03) ? calm_laps_ + 1 : 0;
      if (is_exact_ &&
          (finding.is_within(0.004) || (calm_laps_ >= 6 && finding.advice.distance < 0.0004 * lap)))
        return finish(envelope, finding);
      give_up_if_hopeless(finding, lap);
      move_on(finding);
    }
  }

 private:
  [[nodiscard]] PeriodMap::Lap lap_with(int steps, double tolerance) const {
    PeriodMap::Lap lap{star_, period_};
    lap.parameters.steps_per_period = std::min(steps, star_.steps_per_period);
    lap.parameters.tolerance = std::max(tolerance, star_.tolerance);
    return lap;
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

  Finding examine() {
    const State& end = now_.model.state;
    const double size = space_.distance_from_rest(end);
    if (relinearise_) {
      if (swelling_.size() == 0) {
        swelling_ = map_.derivative(space_.interior(vector_between(rest_.state, end))).change;
      }
      shooting_.emplace(map_, space_, swelling_);
      linearised_amplitude_ = map_.amplitude();
    }
    const Eigen::VectorXd mismatch = vector_between(start_, end);
    const Exchange& energy = now_.history.account.value;
    Finding finding{.mismatch = space_.length(mismatch) / size,
                    .inner_mismatch = space_.length(space_.interior(mismatch)) / size,
                    .imbalance = energy[exchange::radiated] / energy[exchange::received] - 1};
    if (relinearise_) linearised_mismatch_ = finding.mismatch;
    // The next lap's amplitude, if nothing were corrected. No growth can far exceed the mismatch
    // that shows it, unless the derivative has blown up.
    const double growth = map_.derivative(map_.in_cut(space_.interior(mismatch))).swell;
    finding.is_sound = std::abs(growth) < 2 * finding.inner_mismatch + 0.003;
    if (!finding.is_sound) {
      effort_.log(
          fmt::format("the derivative is unsound: it gives a growth of {:.2g}", 2 * growth));
      return finding;
    }
    finding.growth = growth;
    plan_step(mismatch, size, finding);
    return finding;
  }

  /// Sets echo_, and the advice if the lap is calm enough to give any.
  void plan_step(const Eigen::VectorXd& mismatch, double size, Finding& finding) {
    const double accuracy = std::max(0.03 * finding.mismatch, 5e-5) * size;
    const double damping = 4 * finding.inner_mismatch + 0.01;
    const Shooting::Step held = shooting_->solve(mismatch, 0, accuracy, damping);
    echo_ = held.echo;
    const double corrected = std::exchange(corrected_imbalance_, 1);
    if (finding.unexplained() > 0.04) return;

    // Stored heat and too few steps shift the growth.
    const double scale = std::min(std::abs(linear_.growth()), 0.03);
    const double shift = scale * (4 * std::abs(finding.imbalance) + (is_exact_ ? 0.002 : 0.02));
    const double noise = std::hypot((0.04 + 0.5 * finding.mismatch) * finding.unexplained(),
                                    0.15 * (held.growth - finding.growth), shift);
    finding.advice = search_.advise(map_.amplitude(), finding.growth, noise);
    // The heat's share is alike from lap to lap, so the fit does not average it out.
    const double offset = 2 * finding.imbalance * scale / (std::abs(linear_.growth()) + 1e-9);
    if (is_exact_) finding.advice.distance = std::hypot(finding.advice.distance, offset);
    const double step = finding.advice.step;
    // A part of any acoustic mismatch passes for heat, so the correction deepens as that falls.
    const double unrest = std::max(finding.inner_mismatch, std::abs(step) / 3);
    PeriodMap::Echo warming{Eigen::VectorXd::Zero(mismatch.size())};
    Eigen::VectorXd rest = mismatch;
    if (unrest <= calm) {
      // In some stars the slowest layers answer a correction the wrong way.
      const double imbalance = std::abs(finding.imbalance);
      if (imbalance > std::max(1.1 * corrected, 0.0015)) reach_less_deep();
      if (std::abs(step) < 0.02) corrected_imbalance_ = imbalance;
      const Eigen::VectorXd heat = map_.in_cut(
          settled_heat(now_.model, held.leftover, period_, std::min(1 / unrest, slowest_)));
      warming = map_.derivative(heat);
      rest += warming.change - heat;
    }
    const double wanted = std::max(accuracy, 0.01 * std::abs(step) * size);
    echo_ = warming.change + shooting_->solve(rest, step - warming.swell, wanted, damping).echo;
    if (std::abs(step) > 0.02 && unrest > calm) swelling_ = echo_ - held.echo;
  }

  void reach_less_deep() { slowest_ = std::max(slowest_ / 3, 10.0); }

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

  [[nodiscard]] bool needs_new_derivative(const Finding& finding) const {
    const bool has_stalled = finding.mismatch > std::max(0.5 * expected_, 0.01);
    const double drift = map_.amplitude() * (1 + finding.advice.step) / linearised_amplitude_ - 1;
    return (has_stalled && !relinearise_) || finding.mismatch > 0.1 || shooting_->vectors() > 36 ||
           std::abs(drift) > (is_exact_ ? 0.04 : 0.08);
  }

  void move_on(const Finding& finding) {
    if (!finding.is_sound) {
      swelling_.resize(0);
      relinearise_ = true;
      largest_bend_ = std::max(largest_bend_ / 2, 0.02);
      reach_less_deep();
      return;
    }
    const double step = finding.advice.step;
    const double length = space_.length(echo_) / space_.distance_from_rest(now_.model.state);
    const double excess = length / finding.reach();
    relinearise_ = excess > 2.5 || needs_new_derivative(finding);
    expected_ = finding.mismatch + std::abs(step) / 5;
    is_exact_ = is_exact_ || finding.advice.distance < 0.05;

    // A change far beyond its linear range is no better than none.
    const BlockVector echo = as_blocks(echo_);
    const double boldness = std::max(
        {largest_change(rest_.problem.constants, now_.model.state, echo).size, 4 * length, excess});
    unshifted_ = now_.model.state;
    if (boldness < 4) shift_state(now_.model, echo, std::min(1.0, 1 / boldness));
  }

  /// The search's derivative serves first, if it was taken close to the orbit.
  Orbit with_multipliers(const Orbit& bare) {
    PeriodMap::Lap lap = lap_with(star_.steps_per_period, exact_tolerance);
    lap.is_linearised = true;
    lap.largest_bend = largest_bend_ / 2;
    Trajectory again = now_;
    bool is_fresh = linearised_mismatch_ < 0.03;
    return confirmed([&] {
      if (!std::exchange(is_fresh, false)) map_.follow(again, lap);
      Orbit orbit = bare;
      find_multipliers(map_, space_, swelling_, orbit);
      return orbit;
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
  std::optional<Shooting> shooting_;
  AmplitudeSearch search_{linear_.growth() / 2};

  Trajectory now_;
  double period_;
  State start_;               // of the last lap
  State unshifted_;           // its end, before Newton's step
  Eigen::VectorXd echo_;      // that step
  Eigen::VectorXd swelling_;  // the direction in which the amplitude changes
  Assembler terms_;
  Pulsation run_;

  bool is_exact_ = false;  // the laps have all the steps that are asked for
  bool relinearise_ = true;
  double largest_bend_ = PeriodMap::Lap{}.largest_bend;
  double slowest_ = 200;  // periods; the thermal time down to which heat is corrected
  double linearised_amplitude_ = 0;
  double linearised_mismatch_ = 1;
  double expected_ = 1;             // what the next mismatch should be well below
  double corrected_imbalance_ = 1;  // that the last step was to remove, and little else
  double greatest_ = 0;             // amplitude
  int calm_laps_ = 0;
};

}  // namespace

FoundCycle find_cycle(Envelope& envelope, int mode, const Orbit* neighbour,
                      const Observer& observer) try {
  CycleSearch search(envelope, mode, observer);
  if (neighbour != nullptr) {
    search.start_from(*neighbour);
  } else {
    search.start_afresh();
  }
  return search.run(envelope);
} catch (const Stopped& stop) {
  throw ConvergenceError(stop.what());
}

}  // namespace twocol
