// From a star's arrays as a host or a file holds them to what the solver may rely on.
#pragma once

#include <optional>
#include <string>

#include "solver/setup/host_structure.hpp"
#include "solver/setup/point_model.hpp"

namespace twocol {

inline constexpr int max_host_points = 1'000'000;

/// In cgs, all inward or all outward. The last four arrays may be empty.
struct HostArrays {
  double total_mass = 0;
  double surface_luminosity = 0;
  double photosphere_radius = 0;
  /// Density, temperature, x and z then lie between the points or, if there are as many of them as
  /// points, just inside each.
  bool in_cells = false;

  std::vector<double> radius;
  std::vector<double> mass;  // enclosed
  std::vector<double> density;
  std::vector<double> temperature;
  std::vector<double> velocity;
  std::vector<double> luminosity;
  std::vector<double> x;
  std::vector<double> z;

  HostNotes notes = {};

  /// All rows of a file that was made for oscillation codes, in its order, and with their flaws.
  std::vector<StarPoint> points = {};
};

/// Throws InputError if each of density and temperature has the values that the other should.
void refuse_swapped_columns(const HostArrays& given);

/// Says which array has the wrong length, if one has.
std::optional<std::string> length_fault(const HostArrays& given);

/// Gives 0 or 1 to the radii, masses and mass fractions that only round-off takes past them.
void drop_round_off(HostArrays& host);

/// Returns the points outward, without the centre and without repeated radii. Radii then rise
/// strictly, and masses never fall or pass the total. Throws InputError, naming the array and the
/// point (counted from 1, in the order given). The composition is not checked until it is used.
HostStructure host_structure(HostArrays given);

/// The same, but checks the composition too.
HostStructure checked_host_structure(HostArrays given);

}  // namespace twocol
