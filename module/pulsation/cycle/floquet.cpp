#include "pulsation/cycle/floquet.hpp"

#include <algorithm>
#include <numeric>

#include "numerics/arnoldi.hpp"
#include "pulsation/linearised.hpp"

namespace twocol {
namespace {

// The search ends only where the growth falls with amplitude, so a real multiplier a little above 1
// is an error of the slow ones, which lie close together.
constexpr double largest_slow = 1.05;
// A larger one that hardly moves the gas as the modes do belongs to a few cells at a front.
constexpr double largest_mixed = 1.5;

double modulus(const Orbit& orbit, std::size_t k) {
  return std::hypot(orbit.multiplier_real[k], orbit.multiplier_imag[k]);
}

/// The others have lost accuracy beside those.
Orbit without_local_multipliers(const Orbit& orbit) {
  Orbit rest{orbit.period, orbit.mismatch, orbit.rest, orbit.cut};
  for (std::size_t k = 0; k < orbit.multiplier_real.size(); ++k) {
    if (orbit.multiplier_mode[k] < 0 && modulus(orbit, k) > largest_mixed) continue;
    rest.multiplier_real.push_back(orbit.multiplier_real[k]);
    rest.multiplier_imag.push_back(orbit.multiplier_imag[k]);
    rest.multiplier_error.push_back(std::max(orbit.multiplier_error[k], spoilt_multiplier_error));
    rest.multiplier_mode.push_back(orbit.multiplier_mode[k]);
  }
  return rest;
}

}  // namespace

void find_multipliers(PeriodMap& map, const OrbitSpace& space, const Eigen::VectorXd& swelling,
                      Orbit& orbit) {
  constexpr int vectors = 14;
  const Eigen::VectorXd along = swelling / space.length(swelling);
  Eigen::VectorXd push = along;
  for (int order = 0; order < std::ssize(space.modes()); ++order) {
    const Eigen::VectorXd one = as_velocities(space.modes()[order].displacement).real();
    if (order != space.mode()) push += one / space.length(one);
  }
  const Arnoldi<double> arnoldi([&](const Eigen::VectorXd& x) { return map.derivative(x).change; },
                                push, space.metric(), vectors);
  std::vector<RitzPair> pairs = arnoldi.pairs();
  std::ranges::sort(pairs, std::greater(),
                    [](const RitzPair& pair) { return std::abs(pair.value); });

  const auto is_real = [](const RitzPair& pair) {
    return std::abs(pair.value.imag()) < 1e-8 * std::abs(pair.value);
  };
  // The amplitude relaxes together with the heat of the envelope, so it has a part in several.
  const RitzPair& own = *std::ranges::max_element(pairs, {}, [&](const RitzPair& pair) {
    const double overlap = std::abs(arnoldi.vector(pair).dot(along.cwiseProduct(space.metric())));
    const bool is_slow = is_real(pair) && pair.value.real() > 0 && pair.value.real() < largest_slow;
    return is_slow ? overlap * std::abs(pair.excitation) : 0;
  });
  for (const RitzPair& pair : pairs) {
    const double size = std::abs(pair.value);
    if ((!is_real(pair) && pair.value.imag() < 0) || size < 0.5 || pair.residual > 0.05 * size)
      continue;
    int order = -1;
    if (is_real(pair) && pair.value.real() > 0) {
      if (&pair == &own) order = space.mode();
    } else {
      const std::vector<double> shares = space.energy_shares(arnoldi.vector(pair));
      const bool is_local = size > largest_mixed && std::reduce(shares.begin(), shares.end()) < 0.5;
      // Damping rises with the order, so the lowest order that is still free has the first claim.
      for (int k = static_cast<int>(shares.size()) - 1; k >= 0; --k) {
        const bool is_free = k != space.mode() && std::ranges::count(orbit.multiplier_mode, k) == 0;
        if (is_free && !is_local && shares[k] > 0.1) order = k;
      }
    }
    orbit.multiplier_real.push_back(pair.value.real());
    orbit.multiplier_imag.push_back(is_real(pair) ? 0 : pair.value.imag());
    orbit.multiplier_error.push_back(pair.residual);
    orbit.multiplier_mode.push_back(order);
  }
}

int growing_multiplier(const Orbit& orbit) {
  for (int k = 0; k < std::ssize(orbit.multiplier_real); ++k) {
    const bool is_slow = orbit.multiplier_imag[k] == 0 && orbit.multiplier_real[k] > 0;
    // A sharp one counts by its value, since another mode may well gain under 1 % a period.
    const double doubt = orbit.multiplier_error[k] > 0.01 ? orbit.multiplier_error[k] : 0;
    if (modulus(orbit, k) - doubt > (is_slow ? largest_slow : 1)) return k;
  }
  return -1;
}

bool is_clearly_stable(const Orbit& orbit) {
  for (std::size_t k = 0; k < orbit.multiplier_real.size(); ++k) {
    const double real = orbit.multiplier_real[k];
    const bool is_inside = orbit.multiplier_imag[k] == 0
                               ? real > 0 && real < 1
                               : modulus(orbit, k) + orbit.multiplier_error[k] < 1;
    if (!is_inside) return false;
  }
  return true;
}

Orbit confirmed(const std::function<Orbit()>& trial) {
  const auto growing = [](const Orbit& orbit) {
    const int k = growing_multiplier(orbit);
    return std::complex(orbit.multiplier_real[k], orbit.multiplier_imag[k]);
  };
  std::vector<Orbit> unstable;
  while (unstable.size() < 3) {
    Orbit orbit = trial();
    const auto agrees = [&](const Orbit& other) {
      return std::abs(growing(other) / growing(orbit) - 1.0) < 0.1;
    };
    if (growing_multiplier(orbit) < 0 || std::ranges::any_of(unstable, agrees)) return orbit;
    unstable.push_back(std::move(orbit));
  }
  return without_local_multipliers(
      std::ranges::min(unstable, {}, [&](const Orbit& orbit) { return std::abs(growing(orbit)); }));
}

}  // namespace twocol
