// Judges a lap of the search for a limit cycle, and finds the change that should close the next.
//
// A Newton step removes all of the mismatch but the change of amplitude, which is too small and
// noisy for that. It is the growth at this amplitude, whose root a fit to all laps finds.
#pragma once

#include <optional>

#include "pulsation/cycle/amplitude_search.hpp"
#include "pulsation/cycle/shooting.hpp"

namespace twocol {

/// What a lap has shown. Lengths are relative to the orbit's distance from rest.
struct Finding {
  double mismatch = 1;
  double inner_mismatch = 1;  // below the photosphere
  double imbalance = 0;       // of the mean luminosity, between surface and base
  double growth = 0;          // of the amplitude, in the next lap
  bool is_sound = true;       // if not, the derivative has blown up, and nothing follows from it
  AmplitudeSearch::Advice advice{0, 1};
  Eigen::VectorXd correction = {};  // of the lap's end

  /// The inner mismatch without the growth's part in it.
  [[nodiscard]] double unexplained() const;
  /// The longest correction that is believed.
  [[nodiscard]] double reach() const;
  [[nodiscard]] bool is_within(double tolerance) const;
};

class Corrector {
 public:
  /// `linear_growth` is that of the energy in a period.
  Corrector(Newton& newton, PeriodMap& map, const OrbitSpace& space, double linear_growth)
      : newton_(newton), map_(map), space_(space), linear_growth_(linear_growth) {}

  struct Lap {
    const State& start;
    const Trajectory& end;
    double period;       // s
    bool is_linearised;  // the map's derivative is this lap's
    bool is_exact;       // it had all the steps that are asked for
  };

  Finding examine(const Lap& lap);

  /// Whether the derivative is too far from the orbit to serve the lap after this one.
  [[nodiscard]] bool is_stale(const Finding& finding, bool is_exact) const;
  /// Whether it was taken close enough to the orbit to give its multipliers.
  [[nodiscard]] bool is_close() const { return linearised_mismatch_ < 0.03; }
  /// The direction in which the amplitude changes.
  [[nodiscard]] const Eigen::VectorXd& swelling() const { return swelling_; }

 private:
  void take_new_derivative(const State& end, double mismatch);
  void correct(const Lap& lap, const Eigen::VectorXd& mismatch, Finding& finding);
  AmplitudeSearch::Advice advise(const Finding& finding, double held_growth, bool is_exact);

  Newton& newton_;
  PeriodMap& map_;
  const OrbitSpace& space_;
  const double linear_growth_;
  AmplitudeSearch search_{linear_growth_ / 2};
  std::optional<Shooting> shooting_;
  Eigen::VectorXd swelling_;
  double linearised_amplitude_ = 0;
  double linearised_mismatch_ = 1;
};

}  // namespace twocol
