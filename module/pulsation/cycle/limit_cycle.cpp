#include "pulsation/cycle/limit_cycle.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <stdexcept>

#include "numerics/error.hpp"
#include "numerics/periodic_orbit.hpp"
#include "numerics/waiting.hpp"
#include "pulsation/cycle/floquet.hpp"
#include "pulsation/cycle/guided_pulsator.hpp"
#include "pulsation/cycle/nearby_cycles.hpp"
#include "pulsation/cycle/neighbour.hpp"
#include "pulsation/cycle/step_loss.hpp"
#include "pulsation/cycle/tape_record.hpp"
#include "solver/relaxation/nearby_rest.hpp"

namespace twocol {
namespace {

using constants::kilometre;

constexpr int most_laps = 30;
constexpr double cycle_tolerance = 1e-3;
// Of a guide, and of an atmosphere that never repeats.
constexpr double rough_cycle_tolerance = 0.03;
// Of the amplitude. A slower star would take too many periods to settle by itself.
constexpr double least_waited_growth = 0.015;
constexpr double least_mach = 0.02;  // of a cycle; the light then varies by about 0.002 mag

constexpr int coarse_points = 130;
constexpr int coarse_steps = 150;
constexpr std::size_t coarse_room = 24000;  // leaves room in 400 MB for the fine grid's tape

bool is_large(const Parameters& star) { return 1.0 * star.points * star.steps_per_period > 36000; }

LapResponse& response_of(OrbitOutcome& outcome) {
  if (!outcome.response) throw std::logic_error("a cycle was found without its derivative");
  return *outcome.response;
}

/// The same star on a grid whose factors can all be kept. Empty if its own can, or there is none.
std::optional<Envelope> coarser(const Envelope& envelope, const Observer& observer) {
  Parameters star = envelope.parameters();
  if (!is_large(star)) return std::nullopt;
  star.points = std::min(star.points, coarse_points);
  star.steps_per_period = std::min(star.steps_per_period, coarse_steps);
  Envelope coarse = envelope;
  coarse.set_parameters(star, envelope.microphysics());
  if (!coarse.stationary() && !unless_stopped(coarse.relax(observer)).converged()) {
    return std::nullopt;
  }
  // A search from nothing may have chosen another base.
  const auto base = [](const Envelope& it) { return it.model().state[0][unknown::radius]; };
  if (std::abs(base(coarse) / base(envelope) - 1) > 0.1) return std::nullopt;
  return coarse;
}

class CycleSearch {
 public:
  CycleSearch(const Envelope& envelope, const CycleRequest& request, const Observer& observer)
      : envelope_(envelope),
        request_(request),
        observer_(observer),
        effort_(newton_, std::min(envelope.parameters().max_steps, 10'000'000) * most_laps,
                observer) {
    for (const auto& [parameter, star, matter] : request.varied) {
      varied_.push_back({parameter, nearby_rest(envelope, star, matter)});
    }
  }

  /// The star on its cycle, and the cycle.
  std::pair<Envelope, FoundCycle> run() {
    if (const std::optional<Envelope> coarse = coarser(envelope_, observer_)) {
      try {
        return guided_by(*coarse);
      } catch (const ConvergenceError& error) {
        effort_.log(fmt::format("a coarse grid is no guide: {}", error.what()));
      }
    }
    Pulsator star(envelope_, request_.mode, effort_,
                  is_large(envelope_.parameters()) ? coarse_room : Pulsator::usual_room);
    OrbitOutcome outcome = solve(star, cycle_tolerance);
    return finish(star, outcome.last, response_of(outcome));
  }

 private:
  [[nodiscard]] OrbitSearch settings(const Pulsator& star, double accuracy) const {
    const auto report = [this, &star](const OrbitProgress& now) {
      effort_.log(fmt::format(
          "period {} on {} points: {:.2f} km/s, mismatch {:.5f}, growth {:+.2e}", now.lap,
          star.rest().points(), now.amplitude / kilometre, now.mismatch, 2 * now.growth));
    };
    return {.tolerance = accuracy,
            .loosest_tolerance = rough_cycle_tolerance,
            .most_laps = star.growth_scale() > slow_growth ? most_laps : 2 * most_laps,
            .linear_growth = std::expm1(star.linear().growth() / 2),
            .growth_scale = star.growth_scale(),
            .least_amplitude = least_mach * star.rest().problem.constants.typical_speed,
            .observer = report};
  }

  /// False if the laps never repeated. Throws if they decay.
  [[nodiscard]] bool is_found(const Pulsator& star, const OrbitOutcome& outcome) const {
    if (outcome.status == OrbitOutcome::held) {
      throw ConvergenceError(fmt::format(
          "no limit cycle was found: mode {} has a linear growth of only {:+.2g}, so any cycle of "
          "this kind is smaller than {:.2g} km/s",
          request_.mode, star.linear().growth(), outcome.last.amplitude / kilometre));
    }
    if (outcome.status != OrbitOutcome::decays) return outcome.status == OrbitOutcome::found;
    throw NoCycleError(fmt::format(
        "there is no limit cycle in mode {}: its linear growth is {:+.2g}, and it decays at all "
        "amplitudes up to {:.2g} km/s",
        request_.mode, star.linear().growth(), outcome.greatest_amplitude / kilometre));
  }

  void require(const Pulsator& star, const OrbitOutcome& outcome) const {
    if (is_found(star, outcome)) return;
    throw ConvergenceError(fmt::format(
        "no limit cycle was found: at {:.3g} km/s a period still differs from the one before by "
        "{:.2g} %. The star may pulsate irregularly, which 'pulsate' would show",
        outcome.last.amplitude / kilometre, 100 * outcome.last.mismatch));
  }

  /// Empty if the neighbour is no help.
  std::optional<OrbitOutcome> from_neighbour(Pulsator& star, double accuracy) const {
    if (request_.neighbour == nullptr) return std::nullopt;
    std::string cause = unlikeness(*request_.neighbour, star.rest().state, star.linear().period());
    try {
      if (cause.empty()) {
        star.start_from(*request_.neighbour);
        OrbitSearch search = settings(star, accuracy);
        search.most_laps /= 2;
        OrbitOutcome outcome = find_periodic_orbit(star, search);
        if (outcome.status == OrbitOutcome::found) return outcome;
        cause = "it leads to none";
      }
    } catch (const ConvergenceError& error) {
      cause = error.what();
    }
    effort_.log("starting afresh, as the neighbour's cycle does not suit: " + cause);
    return std::nullopt;
  }

  OrbitOutcome limit_cycle_of(Pulsator& star, double accuracy) const {
    if (auto outcome = from_neighbour(star, accuracy)) return std::move(*outcome);
    const OrbitSearch search = settings(star, accuracy);
    star.start_afresh();
    std::optional outcome(find_periodic_orbit(star, search));
    // The convection of a cool star, or a strong shock, may differ in every period.
    if (!is_found(star, *outcome) && star.growth_scale() > least_waited_growth) {
      effort_.log("the periods are too rough for Newton's method; waiting for them to settle");
      outcome.emplace(wait_for_orbit(star, search));
    }
    if (!is_found(star, *outcome) && star.linear().growth() < 0) {
      effort_.log("starting afresh, at half the amplitude");
      star.start_afresh(0.5);
      outcome.emplace(find_periodic_orbit(star, search));
    }
    require(star, *outcome);
    return std::move(*outcome);
  }

  OrbitOutcome solve(Pulsator& star, double accuracy) const {
    if (!request_.seeks_threshold) return limit_cycle_of(star, accuracy);
    if (star.linear().growth() >= 0) {
      throw NoCycleError(fmt::format("mode {} has no threshold, since it grows however small it is",
                                     request_.mode));
    }
    limit_cycle_of(star, rough_cycle_tolerance);
    OrbitSearch search = settings(star, accuracy);
    search.seeks_threshold = true;
    OrbitOutcome outcome = find_periodic_orbit(star, search);
    require(star, outcome);
    return outcome;
  }

  std::pair<Envelope, FoundCycle> guided_by(const Envelope& coarse_envelope) {
    Pulsator coarse(coarse_envelope, request_.mode, effort_, coarse_room);
    Pulsator fine(envelope_, request_.mode, effort_, 0);
    OrbitOutcome rough = [&] {
      try {
        return solve(coarse, rough_cycle_tolerance);
      } catch (const NoCycleError&) {
        if (request_.seeks_threshold == (fine.linear().growth() >= 0)) throw;
        throw ConvergenceError("its linear growth has the other sign");
      }
    }();
    fine.start_from(coarse.orbit());
    GuidedPulsator guided(fine, coarse);
    OrbitSearch search = settings(fine, cycle_tolerance);
    search.most_laps /= 2;
    search.seeks_threshold = request_.seeks_threshold;
    search.least_damping = 0.01;  // the grids differ too much in the slowest layers
    search.guide = &response_of(rough);
    const OrbitOutcome outcome = find_periodic_orbit(guided, search);
    require(fine, outcome);

    coarse.map().tangent().clear();
    LapResponse response(fine);
    return finish(fine, outcome.last, response);
  }

  std::pair<Envelope, FoundCycle> finish(Pulsator& star, const OrbitProgress& last,
                                         LapResponse& response) const {
    const Tape& tape = star.map().tape();
    Pulsation run = surface_record(tape);
    record_depths(tape, run);
    run.mode = request_.mode;
    run.linear_period = star.linear().period();
    run.linear_growth = star.linear().growth();
    Orbit orbit = star.orbit();
    orbit.mismatch = last.mismatch;
    orbit.error = last.correction;
    find_stability(star, response, last, request_.seeks_threshold, orbit);
    if (!varied_.empty()) orbit.slopes = cycle_slopes(star, response, run, varied_);
    run.orbit = std::move(orbit);

    Outcome outcome = effort_.outcome();
    outcome.next_time_step = star.map().end().next_step;
    return {Envelope(EnvelopeState{star.star(), star.map().end(), Phase::moving}),
            {std::move(run), outcome}};
  }

  const Envelope& envelope_;
  const CycleRequest& request_;
  const Observer& observer_;
  Newton newton_;
  mutable Effort effort_;
  std::vector<VariedRest> varied_;
};

}  // namespace

FoundCycle find_cycle(Envelope& envelope, const CycleRequest& request, const Observer& observer) {
  auto [moving, found] = CycleSearch(envelope, request, observer).run();
  envelope = std::move(moving);
  return std::move(found);
}

}  // namespace twocol
