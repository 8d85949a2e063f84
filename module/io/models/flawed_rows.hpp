// A model's file describes the whole star, and a flaw where twocol does not look must not refuse
// it.
#pragma once

#include <optional>
#include <string>

#include "io/models/host_arrays.hpp"

namespace twocol {

struct Flaw {
  std::size_t point;  // counted from 0, in the order given
  std::string cause;
};

/// Passes over flaws above the photosphere and below the default base. A row whose radius, mass,
/// density or temperature is unsound is dropped, and any other value is taken from the row above.
/// Returns the outermost flaw between those two places, if there is one; but the composition there
/// is left to HostStructure, because the user may replace it.
std::optional<Flaw> keep_sound_rows(HostArrays& host);

}  // namespace twocol
