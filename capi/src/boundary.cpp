#include "boundary.hpp"

#include <fmt/core.h>

#include <filesystem>
#include <new>

#include "numerics/error.hpp"
#include "solver/newton/effort.hpp"
#include "solver/setup/parameter_table.hpp"

namespace twocol::capi {
namespace {

int fail(twocol_envelope& envelope, int status, const char* message) noexcept {
  try {
    envelope.message = message;
  } catch (const std::bad_alloc&) {
    envelope.message.clear();
  }
  return status;
}

int status_of(twocol_envelope& envelope, const std::function<void()>& call) noexcept {
  try {
    call();
    envelope.message.clear();
    return TWOCOL_OK;
  } catch (const ConvergenceError& error) {
    return fail(envelope, TWOCOL_NOT_CONVERGED, error.what());
  } catch (const Stopped& stop) {
    return fail(envelope, TWOCOL_NOT_CONVERGED, stop.what());
  } catch (const NoCycleError& error) {
    return fail(envelope, TWOCOL_NO_CYCLE, error.what());
  } catch (const InputError& error) {
    return fail(envelope, TWOCOL_BAD_INPUT, error.what());
  } catch (const FileError& error) {
    return fail(envelope, TWOCOL_FILE_ERROR, error.what());
  } catch (const std::filesystem::filesystem_error& error) {
    return fail(envelope, TWOCOL_FILE_ERROR, error.what());
  } catch (const OrderError& error) {
    return fail(envelope, TWOCOL_OUT_OF_ORDER, error.what());
  } catch (const CallbackError& error) {
    return fail(envelope, TWOCOL_CALLBACK_ERROR, error.what());
  } catch (const std::bad_alloc&) {
    return fail(envelope, TWOCOL_OUT_OF_MEMORY, "out of memory");
  } catch (const std::exception& error) {
    return fail(envelope, TWOCOL_INTERNAL_ERROR, error.what());
  } catch (...) {
    return fail(envelope, TWOCOL_INTERNAL_ERROR, "an exception of unknown type");
  }
}

}  // namespace

int run_guarded(twocol_envelope* envelope, const std::function<void()>& call) noexcept {
  if (envelope == nullptr) return TWOCOL_BAD_INPUT;
  if (envelope->busy) {
    return fail(*envelope, TWOCOL_BAD_INPUT, "a callback cannot use the envelope that called it");
  }
  const QuietArithmetic quiet;
  envelope->busy = true;
  const int status = status_of(*envelope, call);
  envelope->busy = false;
  return status;
}

void require(const void* pointer, const char* name) {
  if (pointer == nullptr) throw InputError(fmt::format("{} is a null pointer", name));
}

const Snapshot& state_of(const twocol_envelope& envelope) {
  if (envelope.present() == nullptr) {
    throw OrderError("the envelope has no state yet: load a star or relax it first");
  }
  return *envelope.present();
}

void require_no_trial(const twocol_envelope& envelope) {
  if (envelope.trial) throw OrderError("a trial is open: commit it or roll it back first");
}

Microphysics microphysics_for(twocol_envelope& envelope, const Parameters& parameters) {
  validate(parameters);
  return envelope.matter.microphysics({parameters.x, parameters.z},
                                      parameters.grid_weight_nabla_ad > 0);
}

CoupledEnvelope working_copy(twocol_envelope& envelope) {
  if (!envelope.committed) {
    throw OrderError("the envelope has no state to start from: load a star, or relax and commit");
  }
  CoupledEnvelope copy = envelope.committed->coupled;
  copy.coupling = envelope.coupling;
  if (envelope.settings_changed) {
    copy.envelope.set_parameters(envelope.parameters,
                                 microphysics_for(envelope, envelope.parameters));
  }
  return copy;
}

void commit(twocol_envelope& envelope, std::unique_ptr<const Snapshot> state) noexcept {
  envelope.parameters = state->envelope.parameters();
  envelope.settings_changed = false;
  envelope.coupling = state->coupled.coupling;
  envelope.committed = std::move(state);
}

}  // namespace twocol::capi
