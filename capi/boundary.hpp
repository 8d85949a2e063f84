// What every function does at the border between a host and the library.
#pragma once

#include <algorithm>
#include <cstring>
#include <functional>
#include <stdexcept>
#include <string>

#include "handle.hpp"
#include "numerics/error.hpp"

namespace twocol::capi {

class NoStateError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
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

/// Throws NoStateError before the first load or relax.
Snapshot& state_of(twocol_envelope& envelope);

/// Whether a public struct's `size` is that of this version or a later one. No struct has grown
/// yet; one that does must go on accepting its earlier sizes.
template <class Struct>
bool size_is_valid(const Struct& given) {
  constexpr std::size_t implausible = 4096;
  return given.size >= sizeof(Struct) && given.size < implausible;
}

/// Throws InputError unless `given` points to a struct with a valid size.
template <class Struct>
void require_struct(const Struct* given, const char* name) {
  require(given, name);
  if (!size_is_valid(*given)) {
    throw InputError(std::string("set the size field of ") + name + " to the struct's sizeof");
  }
}

/// Fills as much of the caller's struct as both sides know.
template <class Info>
void fill(Info* target, Info source) {
  source.size = target->size;
  std::memcpy(target, &source, std::min(source.size, sizeof source));
}

}  // namespace twocol::capi
