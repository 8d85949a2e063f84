// Finds the amplitude at which a pulsation neither grows nor decays, from noisy measures of growth.
#pragma once

#include <vector>

namespace twocol {

class AmplitudeSearch {
 public:
  /// Growth is the relative gain of amplitude in a period. This is that of a vanishing one.
  explicit AmplitudeSearch(double linear_growth) : linear_growth_(linear_growth) {}

  struct Advice {
    double step;      // the relative change of the amplitude to try next
    double distance;  // how far the root may lie, relatively
  };

  /// From the growth at this amplitude, its uncertainty, and all earlier measures.
  Advice advise(double amplitude, double growth, double noise);

 private:
  struct Measure {
    double amplitude;
    double growth;
    double noise;
  };

  /// The growth at the last amplitude, and its slope against the relative change of its square.
  struct Line {
    double growth = 0;
    double slope = 0;
    double error = 0;  // of the growth
  };

  [[nodiscard]] Line fit(double expected_slope) const;

  double linear_growth_;
  std::vector<Measure> measures_;
};

}  // namespace twocol
