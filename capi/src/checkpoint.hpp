#pragma once

#include <string>

#include "handle.hpp"

namespace twocol::capi {

/// The committed state and the settings, encoded. Throws OrderError.
std::string checkpoint_of(const twocol_envelope& handle);

}  // namespace twocol::capi
