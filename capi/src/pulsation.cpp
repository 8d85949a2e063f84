// Linear modes and nonlinear pulsation.
#include "pulsation/pulsation.hpp"

#include <fmt/core.h>

#include "boundary.hpp"
#include "io/tables/band_file.hpp"
#include "pulsation/deep_base.hpp"
#include "studies/cycle_study.hpp"
#include "studies/mode_study.hpp"

using namespace twocol;
using namespace twocol::capi;

namespace {

/// Modes belong to a solution of the equations as they are now set, and reach deep into the star.
CoupledEnvelope stationary_copy(twocol_envelope& handle) {
  require_no_trial(handle);
  CoupledEnvelope copy = working_copy(handle);
  if (!copy.envelope.stationary()) {
    throw OrderError("the envelope is not stationary for its present parameters: relax it first");
  }
  if (!has_chosen_shallow_base(copy.envelope)) return copy;
  if (copy.coupling.base || copy.coupling.profile) {
    throw InputError(
        "the base lies inside the deep convection zone, so the envelope's modes would not be the "
        "star's: end the coupling, or set base_temperature to place it deeper");
  }
  return {on_deep_base(copy.envelope, handle.observer)};
}

void require_mode(int mode) {
  if (mode < 0 || mode >= most_modes) {
    throw InputError(fmt::format("mode must be 0 to {}, not {}", most_modes - 1, mode));
  }
}

const Orbit* orbit_of(const twocol_envelope* neighbour, int mode, int points) {
  if (neighbour == nullptr) return nullptr;
  const Pulsation* run =
      neighbour->committed ? neighbour->committed->extras.pulsation.get() : nullptr;
  if (run == nullptr || !run->orbit)
    throw InputError("the neighbour holds no limit cycle that was solved for");
  if (run->mode != mode || std::ssize(run->orbit->cut) != points) {
    throw InputError(
        fmt::format("the neighbour's cycle is of mode {} on {} points, not of mode {} on {}",
                    run->mode, run->orbit->cut.size(), mode, points));
  }
  return &*run->orbit;
}

}  // namespace

int twocol_find_modes(twocol_envelope* envelope, int count) {
  return guarded(envelope, [&] {
    if (count < 1 || count > most_modes) {
      throw InputError(
          fmt::format("the count of modes must be 1 to {}, not {}", most_modes, count));
    }
    CoupledEnvelope star = stationary_copy(*envelope);
    Results modes = study_modes(star, count, envelope->observer);
    const Snapshot& old = *envelope->committed;
    commit(*envelope, std::make_unique<Snapshot>(std::move(star), old.origin, old.outcome,
                                                 Snapshot::Extras{.modes = std::move(modes)}));
  });
}

int twocol_kick(twocol_envelope* envelope, int mode, double speed) {
  return guarded(envelope, [&] {
    require_mode(mode);
    if (!(std::abs(speed) >= 1 && std::abs(speed) <= 1e7)) {
      throw InputError(
          fmt::format("the kick must be 1 cm/s to 100 km/s, not {:g} km/s", speed / 1e5));
    }
    Envelope star = stationary_copy(*envelope).envelope;
    auto run = std::make_shared<Pulsation>(kick(star, mode, speed));
    commit(*envelope, std::make_unique<Snapshot>(
                          CoupledEnvelope{star}, envelope->committed->origin,
                          Outcome{.status = Status::converged},
                          Snapshot::Extras{.pulsation = std::move(run), .bands = envelope->bands}));
  });
}

int twocol_pulsate(twocol_envelope* envelope, int periods) {
  return guarded(envelope, [&] {
    if (periods < 1 || periods > 100000) {
      throw InputError(fmt::format("periods must be 1 to 100000, not {}", periods));
    }
    require_no_trial(*envelope);
    const Snapshot& old = state_of(*envelope);
    if (!old.extras.pulsation) throw OrderError("the envelope is not pulsating: kick it first");
    CoupledEnvelope star = working_copy(*envelope);
    if (star.coupling.base || star.coupling.profile) {
      throw OrderError("a coupled envelope moves with its host: use advance, or end the coupling");
    }
    auto run = std::make_shared<Pulsation>(*old.extras.pulsation);
    Outcome outcome = pulsate(star.envelope, *run, periods, {envelope->observer.progress, {}});
    if (!outcome.converged()) throw ConvergenceError(outcome.diagnosis);
    commit(*envelope, std::make_unique<Snapshot>(
                          std::move(star), old.origin, std::move(outcome),
                          Snapshot::Extras{.pulsation = std::move(run), .bands = envelope->bands}));
  });
}

int twocol_find_cycle(twocol_envelope* envelope, int mode, const twocol_envelope* neighbour) {
  return guarded(envelope, [&] {
    require_mode(mode);
    Envelope star = stationary_copy(*envelope).envelope;
    FoundCycle found = study_cycle(star, mode, orbit_of(neighbour, mode, star.model().points()),
                                   envelope->observer);
    auto run = std::make_shared<Pulsation>(std::move(found.run));
    commit(*envelope,
           std::make_unique<Snapshot>(
               CoupledEnvelope{star}, envelope->committed->origin, std::move(found.outcome),
               Snapshot::Extras{.pulsation = std::move(run), .bands = envelope->bands}));
  });
}

int twocol_set_band_table(twocol_envelope* envelope, const char* path) {
  return guarded(envelope, [&] {
    auto bands = path == nullptr || *path == 0 ? nullptr : read_band_table(path);
    const Snapshot* old = envelope->committed.get();
    if (old != nullptr && old->extras.pulsation && old->extras.bands != bands) {
      envelope->committed = std::make_unique<Snapshot>(
          old->coupled, old->origin, old->outcome,
          Snapshot::Extras{.pulsation = old->extras.pulsation, .bands = bands});
    }
    envelope->bands = std::move(bands);
  });
}
