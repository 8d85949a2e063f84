// A star on a fine grid, seen through a coarse one. The coarse grid's derivative then steers its
// search, which saves most of the time and the memory (Atkinson 1973). That works since a period
// wipes out whatever the coarse grid cannot hold.
#pragma once

#include "pulsation/cycle/grid_transfer.hpp"
#include "pulsation/cycle/pulsator.hpp"

namespace twocol {

class GuidedPulsator final : public Oscillator {
 public:
  /// `coarse` has been linearised near its cycle.
  GuidedPulsator(Pulsator& fine, Pulsator& coarse)
      : fine_(fine),
        coarse_(coarse),
        coarsen_(fine.rest().state, coarse.rest().state),
        refine_(coarse.rest().state, fine.rest().state) {}

  [[nodiscard]] const Eigen::VectorXd& metric() const override { return coarse_.metric(); }
  [[nodiscard]] const Eigen::VectorXd& phase() const override { return coarse_.phase(); }

  Lap follow(const Manner& manner) override {
    Lap lap = fine_.follow(manner);
    for (Eigen::VectorXd* change : {&lap.mismatch, &lap.offset}) {
      *change = coarsen_(*change, fine_.end(), coarse_.end());
    }
    return lap;
  }
  double move(const Eigen::VectorXd& change, double stretch) override {
    return fine_.move(refine_(change, coarse_.end(), fine_.end()), stretch);
  }

  Eigen::MatrixXd linearise() override { return coarse_.linearise(); }
  Changes derivative(Changes changes) override { return coarse_.derivative(std::move(changes)); }
  Eigen::MatrixXd slow_responses(const Eigen::MatrixXd& drifts, double damping) override {
    return coarse_.slow_responses(drifts, damping);
  }

 private:
  Pulsator& fine_;
  Pulsator& coarse_;
  GridTransfer coarsen_;
  GridTransfer refine_;
};

}  // namespace twocol
