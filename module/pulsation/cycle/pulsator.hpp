// A star that pulsates in one mode, as an oscillator whose periodic orbit can be solved for.
#pragma once

#include "pulsation/cycle/orbit_map.hpp"
#include "pulsation/pulsation.hpp"

namespace twocol {

class Pulsator final : public Oscillator {
 public:
  /// The steps' factors that are kept have this many zones at most, which take up to 550 MB.
  static constexpr std::size_t usual_room = 60000;

  /// `envelope` is stationary. Throws ConvergenceError if it has no such mode.
  Pulsator(const Envelope& envelope, int mode, Effort& effort, std::size_t room = usual_room);

  // Either gives it a first start. They throw ConvergenceError or Stopped.
  void start_afresh(double share = 1);  // of the likely amplitude
  void start_from(const Orbit& neighbour);

  [[nodiscard]] const Eigen::VectorXd& metric() const override { return metric_; }
  [[nodiscard]] const Eigen::VectorXd& phase() const override { return space_.speed_weights(); }
  Lap follow(const Manner& manner) override;
  double move(const Eigen::VectorXd& change, double stretch) override;
  Eigen::MatrixXd linearise() override;
  Changes derivative(Changes changes) override;
  Eigen::MatrixXd slow_responses(const Eigen::MatrixXd& drifts, double damping) override;

  /// These changes of the linearised lap's start, less what they would add to the shells' masses.
  [[nodiscard]] Eigen::MatrixXd keeping_masses(Eigen::MatrixXd changes) const;

  [[nodiscard]] const Parameters& star() const { return star_; }
  [[nodiscard]] const Model& rest() const { return rest_; }
  [[nodiscard]] const LinearMode& linear() const { return linear_; }
  [[nodiscard]] double growth_scale() const { return growth_scale_; }
  [[nodiscard]] int mode() const { return space_.mode(); }
  [[nodiscard]] OrbitMap& map() { return map_; }
  [[nodiscard]] const OrbitSpace& space() const { return space_; }
  [[nodiscard]] const State& end() const { return end_; }
  /// The last good lap, without its multipliers.
  [[nodiscard]] Orbit orbit() const { return {duration_, 0, rest_.state, end_}; }

 private:
  const Parameters star_;
  const Model rest_;
  const LinearMode linear_;
  const double growth_scale_;
  const OrbitSpace space_;
  Effort& effort_;
  Newton deep_newton_;  // has the factors for slow_responses()
  const int orientation_;
  OrbitMap map_;
  Eigen::VectorXd metric_;

  Model start_;
  double period_;  // s
  // Of the last good lap.
  State end_;
  double duration_ = 0;
};

}  // namespace twocol
