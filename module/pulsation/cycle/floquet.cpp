#include "pulsation/cycle/floquet.hpp"

#include <algorithm>

#include "numerics/multipliers.hpp"

namespace twocol {
namespace {

constexpr double least_share = 0.1;    // of a disturbance's kinetic energy, to resemble a mode
constexpr double period_doubt = 0.07;  // by how much of itself a mode's period may be off
// A larger one may belong to a few cells at a front, and then spoils the others.
constexpr double largest_mixed = 1.5;
constexpr double spoilt_error = 0.15;
constexpr double thermal_angle = 0.5;  // rad

/// The lowest order that is still free, that the gas moves like, and that would turn by about the
/// multiplier's angle in a period. Damping rises with the order. -1 if there is none.
int order_of(const Multiplier& multiplier, const OrbitSpace& space, const Orbit& orbit) {
  const std::vector<double> shares = space.energy_shares(multiplier.shape);
  for (int k = 0; k < std::ssize(shares); ++k) {
    const double turn = orbit.period * space.modes()[k].frequency;
    const double angle = std::abs(std::remainder(turn, 2 * constants::pi));
    const bool is_free = k != space.mode() && std::ranges::count(orbit.multiplier_mode, k) == 0;
    const bool turns_alike = std::abs(std::arg(multiplier.value) - angle) < period_doubt * turn;
    const double needed = std::abs(multiplier.value) > largest_mixed ? 0.5 : least_share;
    if (is_free && turns_alike && shares[k] > needed) return k;
  }
  return -1;
}

}  // namespace

double multiplier_accuracy(const Pulsator& star) { return std::min(5e-4, star.growth_scale() / 2); }

void find_stability(const Pulsator& star, LapResponse& response, const OrbitProgress& last,
                    bool is_threshold, Orbit& orbit) {
  constexpr int most_sweeps = 12;
  const OrbitSpace& space = star.space();
  orbit.is_exact = true;
  bool is_spoilt = false;
  for (Multiplier it : find_multipliers(response, multiplier_accuracy(star), most_sweeps)) {
    // The envelope's heat has many that hardly turn. They are vague, and of no interest.
    const bool is_vague = it.error > 0.01 && std::abs(it.value) + it.error < 1;
    if (!it.is_own && is_vague && std::arg(it.value) < thermal_angle) continue;
    int order = it.is_own ? space.mode() : order_of(it, space, orbit);
    // The search has come to rest there from both sides, so this is a ripple of the growth.
    const bool is_ripple = it.is_own && !is_threshold && std::abs(it.value) - it.error > 1;
    if (is_ripple) order = -1;
    if (is_spoilt) it.error = std::max(it.error, spoilt_error);
    is_spoilt = is_spoilt || is_ripple || (order < 0 && std::abs(it.value) > largest_mixed);
    if (order >= 0) {  // the steps damp a mode as the fourth power of its frequency
      it.error += last.lost *
                  std::pow(orbit.period * space.modes()[order].frequency / 2 / constants::pi, 4);
    }
    it.error += 15 * last.correction * std::min(std::abs(last.slope), 0.02);  // the orbit's own
    // An amplitude that is slower than all this has the multiplier that the search has measured.
    if (it.is_own && !is_spoilt &&
        std::abs(it.value - 1.0) < 2 * it.error + std::abs(last.slope) / 4) {
      it = {1 + last.slope, std::abs(last.slope) / 2, {}};
    }
    orbit.multiplier_real.push_back(it.value.real());
    orbit.multiplier_imag.push_back(it.value.imag());
    orbit.multiplier_error.push_back(it.error);
    orbit.multiplier_mode.push_back(order);
  }
}

}  // namespace twocol
