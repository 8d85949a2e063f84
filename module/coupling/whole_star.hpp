// A host's interior under twocol's envelope, as one star. docs/whole-star.md explains the seam.
#pragma once

#include "solver/envelope.hpp"
#include "solver/setup/point_model.hpp"

namespace twocol {

struct WholeStar {
  Envelope envelope;                // stationary, with its base at the seam
  std::vector<StarPoint> interior;  // from the centre to the seam
  /// The envelope's opacity was multiplied by this, and the length of its small eddies divided.
  double resistance = 1;

  [[nodiscard]] const StarPoint& seam() const { return interior.back(); }
  /// The interior's points, and then the envelope's.
  [[nodiscard]] PointModel structure() const;
};

/// Joins envelopes with the physics of one, on any grid, to an interior.
class Joiner {
 public:
  /// `interior` has passed check_interior(). Throws InputError if it is another star's.
  Joiner(const Envelope& envelope, const PointModel& interior, Observer observer);

  /// Throws ConvergenceError or Stopped.
  [[nodiscard]] WholeStar join(int points) const;

  /// The same, from a guess whose envelope may have other parameters of the grid.
  [[nodiscard]] WholeStar join(WholeStar guess) const;

 private:
  Parameters parameters_;
  Microphysics matter_;
  PointModel star_;  // up to the seam
  Observer observer_;
};

}  // namespace twocol
