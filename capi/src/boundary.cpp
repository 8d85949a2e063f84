#include "boundary.hpp"

#include <fmt/core.h>

#include <filesystem>
#include <new>

#include "io/text/replace_file.hpp"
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

bool is_coupled(const Coupling& coupling) { return coupling.base || coupling.profile; }

CoupledEnvelope copy_with(twocol_envelope& envelope, const Parameters& parameters) {
  if (!envelope.committed) {
    throw OrderError("the envelope has no state to start from: load a star, or relax and commit");
  }
  CoupledEnvelope copy = envelope.committed->coupled;
  copy.coupling = envelope.coupling;
  if (envelope.settings_changed) {
    copy.envelope.set_parameters(parameters, microphysics_for(envelope, parameters));
  }
  return copy;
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
                                      parameters.needs_nabla_ad_slopes());
}

CoupledEnvelope working_copy(twocol_envelope& envelope) {
  return copy_with(envelope, envelope.parameters);
}

CoupledEnvelope moving_copy(twocol_envelope& envelope) {
  if (!envelope.committed || is_coupled(envelope.coupling)) return working_copy(envelope);
  Parameters parameters = envelope.parameters;
  parameters.teff = envelope.committed->envelope.parameters().teff;
  CoupledEnvelope copy = copy_with(envelope, parameters);
  const bool is_built_anew = copy.envelope.state().phase == Phase::radiative;
  return is_built_anew ? working_copy(envelope) : copy;
}

void refuse_inputs(const twocol_envelope& envelope, const char* path) {
  const MatterRecipe used = recipe_of(state_of(envelope).envelope.model().problem);
  for (const std::vector<std::string>& inputs :
       {used.opacity_paths, used.gas_paths, envelope.matter.opacity_paths(),
        envelope.matter.gas_paths(),
        std::vector{envelope.band_path, envelope.model_path, envelope.interior_path}}) {
    refuse_to_replace(path, inputs);
  }
}

std::vector<std::string> strings_of(const char* const* strings, std::size_t count,
                                    const char* name) {
  if (count > 0) require(strings, name);
  if (std::count(strings, strings + count, nullptr) > 0) {
    throw InputError(fmt::format("one of the {} is a null pointer", name));
  }
  return {strings, strings + count};
}

void commit(twocol_envelope& envelope, std::unique_ptr<const Snapshot> state) noexcept {
  const Parameters& used = state->envelope.parameters();
  const double wanted_teff = envelope.parameters.teff;
  const bool teff_waits = envelope.committed && !is_coupled(state->coupled.coupling) &&
                          used.teff == envelope.committed->envelope.parameters().teff &&
                          used.teff != wanted_teff;
  envelope.parameters = used;
  if (teff_waits) envelope.parameters.teff = wanted_teff;
  envelope.settings_changed = teff_waits;
  envelope.coupling = state->coupled.coupling;
  envelope.committed = std::move(state);
}

}  // namespace twocol::capi
