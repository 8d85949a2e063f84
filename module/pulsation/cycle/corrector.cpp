#include "pulsation/cycle/corrector.hpp"

#include <algorithm>

#include "pulsation/cycle/deep_heat.hpp"

namespace twocol {
namespace {

constexpr double calm = 0.04;  // the unrest below which the deep layers' heat is corrected

}  // namespace

double Finding::unexplained() const {
  return std::max(inner_mismatch - std::abs(growth), 0.3 * inner_mismatch);
}

double Finding::reach() const {
  return 0.005 + 0.6 * mismatch + 1.2 * std::abs(advice.step) +
         (inner_mismatch < calm ? 2 * std::abs(imbalance) : 0);
}

bool Finding::is_within(double tolerance) const {
  return advice.distance < tolerance && std::abs(advice.step) < tolerance / 2 &&
         inner_mismatch < tolerance && std::abs(imbalance) < 0.2 * tolerance;
}

Finding Corrector::examine(const Lap& lap) {
  const State& end = lap.end.model.state;
  const double size = space_.distance_from_rest(end);
  const Eigen::VectorXd mismatch = vector_between(lap.start, end);
  const Eigen::VectorXd inner = space_.interior(mismatch);
  const Exchange& energy = lap.end.history.account.value;
  Finding finding{.mismatch = space_.length(mismatch) / size,
                  .inner_mismatch = space_.length(inner) / size,
                  .imbalance = energy[exchange::radiated] / energy[exchange::received] - 1};
  if (lap.is_linearised) take_new_derivative(end, finding.mismatch);
  finding.growth = map_.derivative(map_.in_cut(inner)).swell;
  // No true growth can far exceed the mismatch that shows it.
  finding.is_sound = std::abs(finding.growth) < 2 * finding.inner_mismatch + 0.003;
  if (finding.is_sound) {
    correct(lap, mismatch, finding);
  } else {
    swelling_.resize(0);
  }
  return finding;
}

bool Corrector::is_stale(const Finding& finding, bool is_exact) const {
  const double drift = map_.amplitude() * (1 + finding.advice.step) / linearised_amplitude_ - 1;
  return finding.mismatch > 0.1 || shooting_->vectors() > 36 ||
         std::abs(drift) > (is_exact ? 0.04 : 0.08);
}

void Corrector::take_new_derivative(const State& end, double mismatch) {
  if (swelling_.size() == 0) {
    swelling_ = map_.derivative(space_.interior(space_.from_rest(end))).change;
  }
  shooting_.emplace(map_, space_, swelling_);
  linearised_amplitude_ = map_.amplitude();
  linearised_mismatch_ = mismatch;
}

// A restless lap is corrected at its own amplitude, and only a calm one for its heat.
void Corrector::correct(const Lap& lap, const Eigen::VectorXd& mismatch, Finding& finding) {
  const double size = space_.distance_from_rest(lap.end.model.state);
  const double accuracy = std::max(0.07 * finding.mismatch, 5e-5) * size;
  const double damping = 4 * finding.inner_mismatch + 0.01;
  const Shooting::Step held = shooting_->solve(mismatch, 0, accuracy, damping);
  finding.correction = held.echo;
  if (finding.unexplained() > 0.04) return;

  finding.advice = advise(finding, held.growth, lap.is_exact);
  const double step = finding.advice.step;
  // A part of any acoustic mismatch passes for heat, so the correction deepens as that falls.
  const double unrest = std::max({finding.inner_mismatch, std::abs(step) / 3, 0.004});
  PeriodMap::Echo warming{Eigen::VectorXd::Zero(mismatch.size())};
  Eigen::VectorXd rest = mismatch;
  if (unrest <= calm) {
    const Eigen::VectorXd heat =
        map_.in_cut(settled_heat(newton_, lap.end.model, held.leftover, lap.period, 4 / unrest));
    warming = map_.derivative(heat);
    rest += warming.change - heat;
  }
  const double wanted = std::max(accuracy, 0.01 * std::abs(step) * size);
  finding.correction =
      warming.change + shooting_->solve(rest, step - warming.swell, wanted, damping).echo;
  if (std::abs(step) > 0.02 && unrest > calm) swelling_ = finding.correction - held.echo;
}

AmplitudeSearch::Advice Corrector::advise(const Finding& finding, double held_growth,
                                          bool is_exact) {
  // Stored heat and too few steps shift the growth.
  const double scale = std::min(std::abs(linear_growth_), 0.03);
  const double shift = scale * (4 * std::abs(finding.imbalance) + (is_exact ? 0.002 : 0.02));
  const double noise = std::hypot((0.04 + 0.5 * finding.mismatch) * finding.unexplained(),
                                  0.15 * (held_growth - finding.growth), shift);
  AmplitudeSearch::Advice advice = search_.advise(map_.amplitude(), finding.growth, noise);
  // The heat's share is alike from lap to lap, so the fit does not average it out.
  const double offset = 2 * finding.imbalance * scale / (std::abs(linear_growth_) + 1e-9);
  if (is_exact) advice.distance = std::hypot(advice.distance, offset);
  return advice;
}

}  // namespace twocol
