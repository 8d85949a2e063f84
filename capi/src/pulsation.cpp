// Linear modes and nonlinear pulsation.
#include <fmt/core.h>

#include "departure.hpp"
#include "pulsation/whole_modes.hpp"
#include "studies/cycle_study.hpp"

using namespace twocol;
using namespace twocol::capi;

namespace {

void require_mode(int mode) {
  if (mode < 0 || mode >= most_modes) {
    throw InputError(fmt::format("mode must be 0 to {}, not {}", most_modes - 1, mode));
  }
}

Kick kick_of(int mode, double speed) {
  require_mode(mode);
  if (!(std::abs(speed) >= 1 && std::abs(speed) <= 1e7)) {
    throw InputError(
        fmt::format("the kick must be 1 cm/s to 100 km/s, not {:g} km/s", speed / 1e5));
  }
  return {mode, speed};
}

void commit_kick(twocol_envelope& handle, Kick first, std::optional<Kick> second) {
  const CoupledEnvelope star = stationary_copy(handle);
  commit(handle, kicked(departure(handle, star), first, second));
}

void commit_cycle(twocol_envelope& handle, CycleRequest request, std::string_view varied = {}) {
  const CoupledEnvelope star = stationary_copy(handle);
  request.varied = varied_stars(star.envelope, varied, [&](const Parameters& other) {
    return microphysics_for(handle, other);
  });
  commit(handle, on_cycle(departure(handle, star), request));
}

}  // namespace

CoupledEnvelope capi::stationary_copy(twocol_envelope& handle) {
  require_no_trial(handle);
  CoupledEnvelope copy = working_copy(handle);
  if (!copy.envelope.stationary()) {
    throw OrderError("the envelope is not stationary for its present parameters: relax it first");
  }
  return copy;
}

Departure capi::departure(const twocol_envelope& handle, const CoupledEnvelope& star) {
  return {*handle.committed, star, handle.bands, handle.observer};
}

CycleRequest capi::cycle_request(int mode, const twocol_envelope* neighbour) {
  require_mode(mode);
  if (neighbour == nullptr) return {mode};
  const Pulsation* run =
      neighbour->committed ? neighbour->committed->extras.pulsation.get() : nullptr;
  if (run == nullptr || !run->orbit)
    throw InputError("the neighbour holds no limit cycle that was solved for");
  if (run->mode != mode) {
    throw InputError(
        fmt::format("the neighbour's cycle is of mode {}, not of mode {}", run->mode, mode));
  }
  return {mode, &*run->orbit};
}

int twocol_find_modes(twocol_envelope* envelope, int count) {
  return guarded(envelope, [&] {
    const int most = envelope->interior ? most_whole_modes : most_modes;
    if (count < 1 || count > most) {
      throw InputError(fmt::format("the count of modes must be 1 to {}, not {}", most, count));
    }
    const CoupledEnvelope star = stationary_copy(*envelope);
    const Departure from = departure(*envelope, star);
    commit(*envelope, envelope->interior ? with_whole_modes(from, *envelope->interior, count)
                                         : with_modes(from, count));
  });
}

int twocol_kick(twocol_envelope* envelope, int mode, double speed) {
  return guarded(envelope, [&] { commit_kick(*envelope, kick_of(mode, speed), {}); });
}

int twocol_kick_two(twocol_envelope* envelope, int mode, double speed, int second_mode,
                    double second_speed) {
  return guarded(envelope, [&] {
    if (mode == second_mode) throw InputError(fmt::format("both kicks are of mode {}", mode));
    commit_kick(*envelope, kick_of(mode, speed), kick_of(second_mode, second_speed));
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
  return guarded(envelope, [&] { commit_cycle(*envelope, cycle_request(mode, neighbour)); });
}

int twocol_differentiate_cycle(twocol_envelope* envelope, int mode,
                               const twocol_envelope* neighbour, const char* parameters) {
  return guarded(envelope, [&] {
    require(parameters, "parameters");
    commit_cycle(*envelope, cycle_request(mode, neighbour), parameters);
  });
}

int twocol_find_threshold(twocol_envelope* envelope, int mode) {
  return guarded(envelope, [&] {
    require_mode(mode);
    commit_cycle(*envelope, {.mode = mode, .seeks_threshold = true});
  });
}
