// The calls that move the state on: relax, advance, and their trials.
#include <fmt/core.h>

#include <cmath>

#include "boundary.hpp"

using namespace twocol;
using namespace twocol::capi;

namespace {

CoupledEnvelope start_of_relax(twocol_envelope& handle) {
  const HostStructure* profile = handle.coupling.profile.get();
  const Parameters star = profile ? parameters_of(*profile, handle.parameters) : handle.parameters;
  if (handle.coupling.base) {
    try {
      if (handle.committed) return working_copy(handle);
    } catch (const InputError&) {  // NOLINT(bugprone-empty-catch)
      // The last L and Teff need not suit a new mass. The base will give others.
    }
    return {Envelope::awaiting_base(star, microphysics_for(handle, star)), handle.coupling};
  }
  if (!handle.committed) {
    const Microphysics matter = microphysics_for(handle, star);
    return {profile ? Envelope(star, matter, *profile) : Envelope(star, matter), handle.coupling};
  }
  CoupledEnvelope next = working_copy(handle);
  if (profile) next.envelope.set_parameters(star, microphysics_for(handle, star));
  return next;
}

std::unique_ptr<Snapshot> advanced(twocol_envelope& handle, double duration) {
  if (!std::isfinite(duration) || duration <= 0) {
    throw InputError(fmt::format("duration must be positive and finite, not {}", duration));
  }
  CoupledEnvelope next = moving_copy(handle);
  Outcome outcome = next.advance(duration, handle.observer);
  return stepped(handle, std::move(next), std::move(outcome));
}

}  // namespace

std::unique_ptr<Snapshot> twocol::capi::relaxed(twocol_envelope& handle, bool is_trial) {
  Matching matching{.base = {}, .is_trial = is_trial};
  if (const Snapshot* last = handle.trial.get();
      last && last->envelope.stationary() && last->coupled.coupling.base) {
    matching.last_trial = &last->envelope.model();
    matching.last_trial_jumped = last->outcome.jumped;
  }
  CoupledEnvelope next = start_of_relax(handle);
  Outcome outcome = next.relax(matching, handle.observer);
  if (next.envelope.model().state.empty()) throw ConvergenceError(outcome.diagnosis);
  const char* first_origin = handle.coupling.profile ? "host arrays" : "radiative model";
  return std::make_unique<Snapshot>(std::move(next),
                                    handle.committed ? handle.committed->origin : first_origin,
                                    std::move(outcome), Snapshot::Extras{.bands = handle.bands});
}

std::unique_ptr<Snapshot> twocol::capi::stepped(const twocol_envelope& handle, CoupledEnvelope next,
                                                Outcome outcome) {
  if (!outcome.converged()) throw ConvergenceError(outcome.diagnosis);
  // A stationary state is judged afresh, and a host's profile replaces the structure.
  const bool inherits = !next.envelope.stationary() && !next.coupling.profile;
  Snapshot::Extras extras{.bands = handle.bands};
  if (inherits) extras.inherited = handle.committed->bequest();
  return std::make_unique<Snapshot>(std::move(next), handle.committed->origin, std::move(outcome),
                                    std::move(extras));
}

int twocol_set_progress_callback(twocol_envelope* envelope, twocol_progress_callback callback,
                                 void* user_data) {
  return guarded(envelope, [&] {
    if (callback == nullptr) {
      envelope->observer.progress = nullptr;
      return;
    }
    envelope->observer.progress = [=](const Progress& now) {
      const twocol_progress progress{.size = sizeof progress,
                                     .stage = now.stage,
                                     .points = now.points,
                                     .steps = now.steps,
                                     .newton_iterations = now.newton_iterations,
                                     .time = now.time,
                                     .time_step = now.time_step,
                                     .peak_convective_flux = now.peak_convective_flux};
      return callback(&progress, user_data) == 0;
    };
  });
}

int twocol_set_log_callback(twocol_envelope* envelope, twocol_log_callback callback,
                            void* user_data) {
  return guarded(envelope, [&] {
    if (callback == nullptr) {
      envelope->observer.log = nullptr;
      return;
    }
    envelope->observer.log = [=](const std::string& line) { callback(line.c_str(), user_data); };
  });
}

int twocol_relax(twocol_envelope* envelope) {
  return guarded(envelope, [&] {
    require_no_trial(*envelope);
    commit(*envelope, relaxed(*envelope, false));
    const Outcome& outcome = envelope->committed->outcome;
    if (!outcome.converged()) throw ConvergenceError(outcome.diagnosis);
  });
}

int twocol_advance(twocol_envelope* envelope, double duration) {
  return guarded(envelope, [&] {
    require_no_trial(*envelope);
    commit(*envelope, advanced(*envelope, duration));
  });
}

int twocol_try_relax(twocol_envelope* envelope) {
  return guarded(envelope, [&] {
    auto trial = relaxed(*envelope, true);
    if (!trial->outcome.converged()) throw ConvergenceError(trial->outcome.diagnosis);
    envelope->trial = std::move(trial);
  });
}

int twocol_try_advance(twocol_envelope* envelope, double duration) {
  return guarded(envelope, [&] { envelope->trial = advanced(*envelope, duration); });
}

int twocol_commit(twocol_envelope* envelope) {
  return guarded(envelope, [&] {
    if (!envelope->trial) throw OrderError("there is no trial to commit");
    commit(*envelope, std::move(envelope->trial));
  });
}

int twocol_rollback(twocol_envelope* envelope) {
  return guarded(envelope, [&] {
    envelope->trial = nullptr;
    envelope->coupling = envelope->committed ? envelope->committed->coupled.coupling : Coupling{};
  });
}
