// With y = dr / r, p = dP / P and V = -dln(P)/dln(r) (Cox 1980, Theory of Stellar Pulsation):
//
//     dy/dln(r) = -3 y - p / Gamma1,    dp/dln(r) = V (p + (4 + w^2 r / g) y).
//
// Each step takes the exponential of the mean matrix, so that a coarse mesh keeps a wave's phase.
#include "pulsation/radial_wave.hpp"

#include <utility>

#include "numerics/error.hpp"

namespace twocol {
namespace {

template <class Number>
Strain<Number> carried(Strain<Number> wave, const StarPoint& from, const StarPoint& to,
                       Number squared) {
  const double step = std::log(to.radius / from.radius);
  const auto inertia = [](const StarPoint& at) {
    return at.density * at.radius * at.radius / at.pressure;
  };
  const auto steepness = [&](const StarPoint& at) {
    return inertia(at) * at.gravity() / at.radius;
  };
  const double fall = step * mean_between(steepness(from), steepness(to));
  const double softness = -step * mean_between(1 / from.gamma1, 1 / to.gamma1);
  const Number push = 4 * fall + squared * step * mean_between(inertia(from), inertia(to));
  // The matrix less half its trace has the diagonal (-half, half).
  const double half = (fall + 3 * step) / 2;
  const std::complex<double> root = std::sqrt(std::complex<double>(half * half + softness * push));
  const auto as_number = [](std::complex<double> value) -> Number {
    if constexpr (std::same_as<Number, double>) {
      return value.real();
    } else {
      return value;
    }
  };
  const double gain = std::exp((fall - 3 * step) / 2);
  const Number even = gain * as_number(std::cosh(root));
  const Number odd = gain * (root == 0.0 ? Number(1) : as_number(std::sinh(root) / root));
  return {even * wave.radius + odd * (softness * wave.pressure - half * wave.radius),
          even * wave.pressure + odd * (push * wave.radius + half * wave.pressure)};
}

/// How many modes are slower than this (Sturm).
int modes_below(std::span<const StarPoint> points, double squared) {
  const std::vector<Strain<double>> wave = radial_wave(points, squared);
  int nodes = 0;
  for (std::size_t i = 1; i < wave.size(); ++i) {
    if ((wave[i].radius < 0) != (wave[i - 1].radius < 0)) ++nodes;
  }
  return nodes + ((wave.back().radius < 0) == (wave.back().pressure < 0) ? 1 : 0);
}

}  // namespace

template <class Number>
std::vector<Strain<Number>> radial_wave(std::span<const StarPoint> points, Number squared) {
  std::vector<Strain<Number>> wave(points.size(), {1, -3 * points.front().gamma1});
  for (std::size_t i = 1; i < points.size(); ++i) {
    if (points[i - 1].radius > 0) wave[i] = carried(wave[i - 1], points[i - 1], points[i], squared);
  }
  return wave;
}

template std::vector<Strain<double>> radial_wave(std::span<const StarPoint>, double);
template std::vector<Strain<std::complex<double>>> radial_wave(std::span<const StarPoint>,
                                                               std::complex<double>);

std::complex<double> atmosphere_impedance(const StarPoint& top, std::complex<double> sigma) {
  const double steepness = top.density * top.gravity() * top.radius / top.pressure;
  const double half = (steepness + 3) / 2;
  const std::complex<double> squared =
      half * half - steepness * (4.0 - sigma * sigma * top.radius / top.gravity()) / top.gamma1;
  // The branch is cut along the damped side of the cut-off, so that both kinds continue to it.
  const std::complex<double> root =
      std::sqrt(squared * std::complex(0.0, -1.0)) * std::sqrt(std::complex(0.0, 1.0));
  return -top.gamma1 * (half - root);
}

double adiabatic_frequency(std::span<const StarPoint> points, int order) {
  if (modes_below(points, 0) > 0) throw ConvergenceError("the star is dynamically unstable");
  double low = 0;
  double high = points.back().gravity() / points.back().radius;
  for (int doublings = 0; modes_below(points, high) <= order; ++doublings) {
    if (doublings == 60) throw ConvergenceError("the model has too few points for so many modes");
    low = std::exchange(high, 2 * high);
  }
  while (high - low > 1e-10 * high) {
    const double middle = (low + high) / 2;
    (modes_below(points, middle) <= order ? low : high) = middle;
  }
  return std::sqrt(high);
}

}  // namespace twocol
