// Interpolation in X and Z between opacity tables, whose compositions need not form a rectangle.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "physics/microphysics.hpp"

namespace twocol {

/// Throws InputError unless X, Z and Y = 1 - X - Z are all mass fractions.
void require_mass_fractions(Composition composition);

/// Interpolates along X at each tabulated Z, then along Z, each time by parabolas that merge
/// into one another, so that the slope is continuous.
class CompositionGrid {
 public:
  struct Share {
    std::size_t node = 0;  // position in the list given to the constructor
    double weight = 0;
  };

  /// The nodes that make up one composition. Their weights sum to 1 and none is zero.
  struct Recipe {
    std::array<Share, 16> storage;
    std::size_t count = 0;
    bool inside = true;  // if not, the nearest edge stands in
    [[nodiscard]] std::span<const Share> shares() const { return {storage.data(), count}; }
  };

  /// Takes one or more distinct compositions.
  explicit CompositionGrid(std::span<const Composition> nodes);

  [[nodiscard]] Recipe recipe(Composition composition) const;
  /// For messages: the range of Z, and the range of X at the Z of `composition`.
  [[nodiscard]] std::string range_near(Composition composition) const;

 private:
  struct Level {
    double z = 0;
    std::vector<double> x;
    std::vector<double> stretched_x;
    std::vector<std::size_t> nodes;

    /// How far an X lies outside the tables of this Z.
    [[nodiscard]] double shortfall(double wanted_x) const;
  };

  /// The one or two levels that enclose z, or else the nearest.
  [[nodiscard]] std::span<const Level> levels_around(double z) const;

  std::vector<Level> levels_;
  std::vector<double> stretched_z_;
};

}  // namespace twocol
