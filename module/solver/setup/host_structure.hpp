// A star or its envelope as another code describes it, checked and put in order.
#pragma once

#include <memory>
#include <vector>

#include "physics/composition_profile.hpp"

namespace twocol {

/// How far a host's sums and its printing may take a value beyond what is possible.
namespace round_off {
inline constexpr double radius = 1e-6;    // relative
inline constexpr double mass = 1e-5;      // relative
inline constexpr double fraction = 2e-4;  // a mass fraction may have four decimals
}  // namespace round_off

constexpr bool is_fraction(double value) { return value >= 0 && value <= 1; }

/// How the host's own arrays relate to those of a HostStructure.
struct HostOrder {
  std::vector<int> face;  // of each of its points; -1 for the centre
  std::vector<int> cell;  // of each of its cells; -1 below the first face. Empty if it has none.
};

/// What a model's file says that twocol does not use, and what it had to assume.
struct HostNotes {
  double spin = 0;                // centrifugal force over gravity, at the surface's equator
  bool z_is_initial = false;      // the file gives only the Z with which the star was born
  bool teff_is_inferred = false;  // from the temperature at the top
};

/// In cgs. Faces run outward with rising radius, and cell k lies between faces k and k + 1.
struct HostStructure {
  double total_mass = 0;
  double surface_luminosity = 0;
  double photosphere_radius = 0;

  std::vector<double> radius;
  std::vector<double> mass;        // enclosed
  std::vector<double> mass_above;  // falls strictly, even where `mass` has run out of digits
  std::vector<double> density;
  std::vector<double> temperature;
  std::vector<double> velocity;
  std::vector<double> luminosity;

  std::vector<double> cell_density;
  std::vector<double> cell_temperature;
  std::vector<double> cell_x;  // empty if not given
  std::vector<double> cell_z;

  HostOrder order;
  HostNotes notes = {};

  /// Under the photosphere. What the host did not give is taken from `usual`. This and
  /// layers() throw InputError if the mass fractions are impossible.
  [[nodiscard]] Composition surface_composition(Composition usual) const;

  /// Null if the composition is uniform.
  [[nodiscard]] std::shared_ptr<const CompositionProfile> layers(Composition usual) const;
};

}  // namespace twocol
