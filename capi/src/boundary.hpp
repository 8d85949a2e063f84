// What every function does at the border between a host and the library.
#pragma once

#include <algorithm>
#include <cfenv>
#include <cstddef>
#include <cstring>
#include <functional>
#include <stdexcept>
#include <string>

#include "handle.hpp"
#include "numerics/error.hpp"

namespace twocol::capi {

class OrderError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Turns the host's floating-point traps off, and afterwards restores them and its flags.
class QuietArithmetic {
 public:
  QuietArithmetic() { std::feholdexcept(&hosts_); }
  QuietArithmetic(const QuietArithmetic&) = delete;
  QuietArithmetic& operator=(const QuietArithmetic&) = delete;
  ~QuietArithmetic() { std::fesetenv(&hosts_); }

 private:
  std::fenv_t hosts_{};
};

/// Runs `call` with the host's floating-point traps off, and turns what it throws into a status
/// and the envelope's message.
int run_guarded(twocol_envelope* envelope, const std::function<void()>& call) noexcept;

/// Passes `call` by reference, which spares std::function an allocation that could throw.
template <class Call>
int guarded(twocol_envelope* envelope, const Call& call) noexcept {
  return run_guarded(envelope, std::cref(call));
}

/// Throws InputError if `pointer` is null.
void require(const void* pointer, const char* name);

/// What results describe. Throws OrderError before the first load or relax.
const Snapshot& state_of(const twocol_envelope& envelope);

/// Throws OrderError while a trial awaits its commit or rollback.
void require_no_trial(const twocol_envelope& envelope);

/// Checks the parameters first. Throws InputError.
Microphysics microphysics_for(twocol_envelope& envelope, const Parameters& parameters);

/// The committed state under the present settings and coupling. Throws OrderError or InputError.
CoupledEnvelope working_copy(twocol_envelope& envelope);

/// The same for a step in time. Only a relax can take a star that stands alone to another Teff, so
/// that parameter waits for one.
CoupledEnvelope moving_copy(twocol_envelope& envelope);

/// A relaxation under the present settings, whether or not it converges. Throws ConvergenceError if
/// it leaves no state, or InputError.
std::unique_ptr<Snapshot> relaxed(twocol_envelope& handle, bool is_trial);

/// The state that a step in time from the committed one has reached. Throws ConvergenceError.
std::unique_ptr<Snapshot> stepped(const twocol_envelope& handle, CoupledEnvelope next,
                                  Outcome outcome);

/// Throws InputError if the path is that of a table in use, or of the loaded model.
void refuse_inputs(const twocol_envelope& envelope, const char* path);

/// The strings of a C array. Throws InputError for a null one.
std::vector<std::string> strings_of(const char* const* strings, std::size_t count,
                                    const char* name);

/// Makes this the state, and its parameters and coupling the settings. A Teff that waits, stays.
void commit(twocol_envelope& envelope, std::unique_ptr<const Snapshot> state) noexcept;

/// The size that a public struct had when it was first released.
template <class Struct>
inline constexpr std::size_t first_size = sizeof(Struct);
template <>
inline constexpr std::size_t first_size<twocol_matter> = offsetof(twocol_matter, heat_capacity);
template <>
inline constexpr std::size_t first_size<twocol_response> = offsetof(twocol_response, dlnteff_dlnr);

/// Whether its `size` is that of any version.
template <class Struct>
bool size_is_valid(const Struct& given) {
  constexpr std::size_t implausible = 4096;
  return given.size >= first_size<Struct> && given.size < implausible;
}

/// Throws InputError unless `given` points to a struct with a valid size.
template <class Struct>
void require_struct(const Struct* given, const char* name) {
  require(given, name);
  if (!size_is_valid(*given)) {
    throw InputError(std::string("set the size field of ") + name + " to the struct's sizeof");
  }
}

/// The same for a struct that the library reads: fields that it does not know must be zero.
/// Returns a copy in which those that the caller does not know are zero.
template <class Struct>
Struct require_input(const Struct* given, const char* name) {
  require_struct(given, name);
  const std::size_t shared = std::min(given->size, sizeof *given);
  const char* bytes = reinterpret_cast<const char*>(given);
  if (std::any_of(bytes + shared, bytes + given->size, [](char byte) { return byte != 0; })) {
    throw InputError(name +
                     std::string(" uses fields that twocol " TWOCOL_VERSION " does not know"));
  }
  Struct whole{};
  std::memcpy(&whole, given, shared);
  return whole;
}

/// Fills as much of the caller's struct as both sides know.
template <class Info>
void fill(Info* target, Info source) {
  source.size = target->size;
  std::memcpy(target, &source, std::min(source.size, sizeof source));
}

}  // namespace twocol::capi
