// Everything that can be fetched by name or written to a file.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace twocol {

/// What the values run over, numbered as in twocol.h. Faces run outward from the base, and cell k
/// lies between faces k and k + 1. In a table the face changes fastest.
enum class Location {
  scalar,
  face,
  cell,
  mode,
  mode_face,
  sample,
  cycle,
  phase,
  phase_face,
  multiplier
};

struct Quantity {
  std::string name;
  std::string units;  // as UDUNITS spells them; "1" for a pure number
  std::string long_name;
  Location location = Location::scalar;
  std::vector<double> values;
};

using Results = std::vector<Quantity>;

bool has_result(const Results& results, std::string_view name);

/// Throws InputError, which suggests the nearest name.
const Quantity& find_result(const Results& results, std::string_view name);

class Envelope;

/// The structure, flow and fluxes of the present state, and the figures that summarise them.
Results analyse(const Envelope& envelope);

/// "below the convection zone", "inside the convection zone" or "in the overshoot".
const char* place_of_base(const Results& results);

}  // namespace twocol
