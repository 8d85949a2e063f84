#include "boundary.hpp"

#include <fmt/core.h>

#include <cfenv>
#include <filesystem>
#include <new>

#include "numerics/error.hpp"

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
  } catch (const InputError& error) {
    return fail(envelope, TWOCOL_BAD_INPUT, error.what());
  } catch (const FileError& error) {
    return fail(envelope, TWOCOL_FILE_ERROR, error.what());
  } catch (const std::filesystem::filesystem_error& error) {
    return fail(envelope, TWOCOL_FILE_ERROR, error.what());
  } catch (const NoStateError& error) {
    return fail(envelope, TWOCOL_NO_STATE, error.what());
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
  std::fenv_t host_environment;
  std::feholdexcept(&host_environment);
  envelope->busy = true;
  const int status = status_of(*envelope, call);
  envelope->busy = false;
  std::fesetenv(&host_environment);
  return status;
}

void require(const void* pointer, const char* name) {
  if (pointer == nullptr) throw InputError(fmt::format("{} is a null pointer", name));
}

Snapshot& state_of(twocol_envelope& envelope) {
  if (!envelope.state) {
    throw NoStateError("the envelope has no state yet: load a star or relax it first");
  }
  return *envelope.state;
}

}  // namespace twocol::capi
