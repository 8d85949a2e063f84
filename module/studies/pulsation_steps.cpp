#include "studies/pulsation_steps.hpp"

#include <fmt/core.h>

#include "numerics/error.hpp"
#include "pulsation/deep_base.hpp"
#include "studies/cycle_study.hpp"
#include "studies/mode_study.hpp"
#include "studies/whole_star_study.hpp"

namespace twocol {
namespace {

/// Modes reach deep into the star. The link stays, so that a loaded model is still judged.
CoupledEnvelope deep_enough(const Departure& from) {
  CoupledEnvelope star = from.star;
  if (!has_chosen_shallow_base(star.envelope)) return star;
  if (star.coupling.base || star.coupling.profile) {
    throw InputError(
        "the base lies inside the deep convection zone, so the envelope's modes would not be the "
        "star's: end the coupling, or set base_temperature to place it deeper");
  }
  star.envelope = on_deep_base(star.envelope, from.observer);
  star.link.align(star.envelope.model());
  return star;
}

/// A pulsating star stands alone.
std::unique_ptr<Snapshot> pulsating(const Departure& from, CoupledEnvelope star, Outcome outcome,
                                    Pulsation run, std::vector<Warning> inherited) {
  star.coupling = {};
  return std::make_unique<Snapshot>(
      std::move(star), from.last.origin, std::move(outcome),
      Snapshot::Extras{.pulsation = std::make_shared<Pulsation>(std::move(run)),
                       .bands = from.bands,
                       .inherited = std::move(inherited)});
}

bool has_other_physics(const Departure& from) {
  const Envelope& now = from.star.envelope;
  return !same_equations(now.parameters(), from.last.envelope.parameters()) ||
         now.microphysics().gas->description() != from.last.gas ||
         now.microphysics().opacity->description() != from.last.opacity;
}

}  // namespace

std::unique_ptr<Snapshot> with_modes(const Departure& from, int count) {
  const Snapshot& last = from.last;
  CoupledEnvelope star = deep_enough(from);
  Snapshot::Extras extras{.modes = study_modes(star, count, from.observer), .bands = from.bands};
  // Where the star stays as it was, its own warnings are raised again.
  extras.inherited =
      has_chosen_shallow_base(from.star.envelope) ? last.bequest() : last.extras.inherited;
  return std::make_unique<Snapshot>(std::move(star), last.origin, last.outcome, std::move(extras));
}

std::unique_ptr<Snapshot> with_whole_modes(const Departure& from, const PointModel& interior,
                                           int count) {
  const Snapshot& last = from.last;
  return std::make_unique<Snapshot>(
      from.star, last.origin, last.outcome,
      Snapshot::Extras{
          .modes = study_whole_modes(from.star.envelope, interior, count, from.observer),
          .bands = from.bands,
          .inherited = last.extras.inherited});
}

std::unique_ptr<Snapshot> kicked(const Departure& from, Kick first, std::optional<Kick> second) {
  CoupledEnvelope star = deep_enough(from);
  Pulsation run = kick(star.envelope, first, second);
  return pulsating(from, std::move(star), {.status = Status::converged}, std::move(run),
                   from.last.bequest());
}

std::unique_ptr<Snapshot> on_cycle(const Departure& from, const CycleRequest& request) {
  CoupledEnvelope star = deep_enough(from);
  FoundCycle found = study_cycle(star.envelope, request, from.observer);
  return pulsating(from, std::move(star), std::move(found.outcome), std::move(found.run),
                   from.last.bequest());
}

std::unique_ptr<Snapshot> pulsated(const Departure& from, int periods) {
  CoupledEnvelope star = from.star;
  Pulsation run = *from.last.extras.pulsation;
  std::vector<Warning> inherited = from.last.bequest();
  if (run.orbit) run.orbit->slopes = {};  // they belong to its samples
  if (has_other_physics(from)) {
    run.orbit.reset();  // it solves other equations
    add_warnings(inherited,
                 {{"changed_in_mid_run",
                   fmt::format("the linear mode and the record up to period {} belong to other "
                               "parameters, or another gas or opacity",
                               run.periods_done)}});
  }
  Outcome outcome = pulsate(star.envelope, run, periods, {from.observer.progress, {}});
  if (!outcome.converged()) throw ConvergenceError(outcome.diagnosis);
  return pulsating(from, std::move(star), std::move(outcome), std::move(run), std::move(inherited));
}

}  // namespace twocol
