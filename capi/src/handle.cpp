#include "handle.hpp"

#include <new>

#include "boundary.hpp"
#include "physics/constants.hpp"
#include "scheme/execution.hpp"

static_assert(TWOCOL_SOLAR_MASS == twocol::constants::solar_mass);
static_assert(TWOCOL_SOLAR_RADIUS == twocol::constants::solar_radius);
static_assert(TWOCOL_SOLAR_LUMINOSITY == twocol::constants::solar_luminosity);

const char* twocol_version() { return TWOCOL_VERSION; }

int twocol_start_kokkos(int* threads) try {
  twocol_envelope unused;  // takes the message
  return twocol::capi::guarded(&unused, [&] {
    const int available = twocol::start_kokkos();
    if (threads != nullptr) *threads = available;
  });
} catch (const std::bad_alloc&) {
  return TWOCOL_OUT_OF_MEMORY;
}

int twocol_create(twocol_envelope** envelope) try {
  if (envelope == nullptr) return TWOCOL_BAD_INPUT;
  *envelope = nullptr;
  *envelope = new twocol_envelope;
  return TWOCOL_OK;
} catch (const std::bad_alloc&) {
  return TWOCOL_OUT_OF_MEMORY;
}

const int64_t* twocol_life_counter(const twocol_envelope* envelope) {
  return envelope == nullptr ? nullptr : envelope->life.counter();
}

void twocol_destroy(twocol_envelope* envelope) { delete envelope; }

const char* twocol_message(const twocol_envelope* envelope) {
  return envelope == nullptr ? "the envelope has not been created" : envelope->message.c_str();
}
