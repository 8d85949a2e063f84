// Linear modes and nonlinear pulsation.
#include <fmt/core.h>

#include <filesystem>

#include "boundary.hpp"
#include "io/tables/band_file.hpp"
#include "studies/pulsation_steps.hpp"

using namespace twocol;
using namespace twocol::capi;

namespace {

/// Modes belong to a solution of the equations as they are now set.
CoupledEnvelope stationary_copy(twocol_envelope& handle) {
  require_no_trial(handle);
  CoupledEnvelope copy = working_copy(handle);
  if (!copy.envelope.stationary()) {
    throw OrderError("the envelope is not stationary for its present parameters: relax it first");
  }
  return copy;
}

Departure departure(const twocol_envelope& handle, const CoupledEnvelope& star) {
  return {*handle.committed, star, handle.bands, handle.observer};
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
    const CoupledEnvelope star = stationary_copy(*envelope);
    commit(*envelope, with_modes(departure(*envelope, star), count));
  });
}

int twocol_kick(twocol_envelope* envelope, int mode, double speed) {
  return guarded(envelope, [&] {
    require_mode(mode);
    if (!(std::abs(speed) >= 1 && std::abs(speed) <= 1e7)) {
      throw InputError(
          fmt::format("the kick must be 1 cm/s to 100 km/s, not {:g} km/s", speed / 1e5));
    }
    const CoupledEnvelope star = stationary_copy(*envelope);
    commit(*envelope, kicked(departure(*envelope, star), mode, speed));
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
    const CoupledEnvelope star = moving_copy(*envelope);
    if (star.coupling.base || star.coupling.profile) {
      throw OrderError("a coupled envelope moves with its host: use advance, or end the coupling");
    }
    commit(*envelope, pulsated(departure(*envelope, star), periods));
  });
}

int twocol_find_cycle(twocol_envelope* envelope, int mode, const twocol_envelope* neighbour) {
  return guarded(envelope, [&] {
    require_mode(mode);
    const CoupledEnvelope star = stationary_copy(*envelope);
    const Orbit* guess = orbit_of(neighbour, mode, star.envelope.model().points());
    commit(*envelope, on_cycle(departure(*envelope, star), mode, guess));
  });
}

int twocol_set_band_table(twocol_envelope* envelope, const char* path) {
  return guarded(envelope, [&] {
    auto bands = path == nullptr || *path == 0 ? nullptr : read_band_table(path);
    std::string place = bands ? std::filesystem::absolute(path) : "";
    const Snapshot* old = envelope->committed.get();
    if (old != nullptr && old->extras.pulsation && old->extras.bands != bands) {
      Snapshot::Extras extras = old->extras;
      extras.bands = bands;
      envelope->committed =
          std::make_unique<Snapshot>(old->coupled, old->origin, old->outcome, std::move(extras));
    }
    envelope->band_path = std::move(place);
    envelope->bands = std::move(bands);
  });
}
