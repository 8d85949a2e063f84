// Fits the coefficients of the built-in opacity formula to tables, and prints coefficients.inc:
//
//     calibrate_opacity GN93hz f05_gn93/ > coefficients.inc
#include <fmt/format.h>

#include <Eigen/Core>
#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdio>
#include <exception>
#include <numbers>
#include <span>
#include <stdexcept>
#include <unsupported/Eigen/NonLinearOptimization>
#include <vector>

#include "io/tables/opacity_files.hpp"
#include "physics/opacity_law.hpp"
#include "physics/tabulated_opacity.hpp"

namespace twocol {
namespace {

using Eigen::VectorXd;
using opacity_law::Coefficients;

constexpr int coefficient_count = sizeof(Coefficients) / sizeof(double);
constexpr int sample_count = 12000;
constexpr int most_iterations = 80;
constexpr double slope_step = 0.02;    // dex in T, at fixed density
constexpr double slope_weight = 3;     // of the error's change over that step
constexpr double guess_weight = 0.04;  // keeps each term in its physical role

struct Term {
  const char* name;
  std::vector<double> guess;
};

/// The members of Coefficients in order, with rough values.
std::vector<Term> terms() {
  return {{"iron_like", {-2.3, 7.5}},
          {"sodium_like", {-3.6, 5.5}},
          {"rayleigh", {-5.0, 2, 0, 0}},
          {"neutral_metals", {-4.3, 1, -0.1, 0.5}},
          {"hydrogen_anion", {-2.8, -1.7, -2, 0.95}},
          {"molecules", {-1.6, 1, 3.13, 0.09, 0.05}},
          {"balmer", {0.3, 1, 0, 3.8, 0, -0.2, 0, 0}},
          {"lyman", {0.2, 1, -0.02, 4.65, 0, -0.45, 0, 0.5}},
          {"helium_ii", {0.3, 1, -0.02, 4.64, 0.035, -0.8, 0, 0.8}},
          {"helium_edge", {-0.15, 1.1, -0.03, 5.17, 0, -0.55, 0, 1.5}},
          {"metal_lines", {0.2, 0.8, -0.02, 4.8, 0.04, -0.2, 0, 0.6}},
          {"iron_bump", {0.6, 0.55, 0, 5.3, 0.03, -0.6, 0, 0.8}},
          {"iron_shoulder", {0.1, 1, -0.1, 5.5, 0.06, -0.4, 0, 0.8}},
          {"deep_bump", {-0.9, 1, -0.1, 6.3, 0.03, -0.5, 0, 0.9}},
          {"inner_shells", {-1.2, 1.1, -0.06, 6.1, 0, -0.05, 0, 0.8}},
          {"kramers", {-1.9, -0.7, 1, 0.5}},
          {"mixing", {0.6, 0.8}}};
}

Coefficients as_coefficients(const VectorXd& values) {
  std::array<double, coefficient_count> flat{};
  std::copy(values.begin(), values.end(), flat.begin());
  return std::bit_cast<Coefficients>(flat);
}

/// Element n of van der Corput's sequence, which fills (0, 1) evenly.
double evenly(int n, int base) {
  double result = 0;
  for (double unit = 1.0 / base; n > 0; n /= base, unit /= base) result += unit * (n % base);
  return result;
}

/// Crowds even numbers towards 0 and 1, as Chebyshev's nodes are, which evens out the error.
double to_the_ends(double x) { return (1 - std::cos(std::numbers::pi * x)) / 2; }

/// The broken line through the points (x, y), level beyond its ends.
double broken_line(double x, const std::vector<std::array<double, 2>>& points) {
  std::size_t i = 1;
  while (i + 1 < points.size() && x > points[i][0]) ++i;
  const double t = (x - points[i - 1][0]) / (points[i][0] - points[i - 1][0]);
  return std::lerp(points[i - 1][1], points[i][1], std::clamp(t, 0.0, 1.0));
}

struct Sample {
  Composition composition;
  double log_temperature = 0;
  double log_r = 0;
  double weight = 1;
  bool fit_slope = false;
  std::array<double, 2> tabulated{};  // log kappa here and a slope_step hotter

  [[nodiscard]] double error(const Coefficients& c, std::size_t steps) const {
    const double shift = slope_step * static_cast<double>(steps);
    return opacity_law::log_opacity(c, composition, log_temperature + shift, log_r - 3 * shift) -
           tabulated[steps];
  }
};

/// Most points lie in the band that the envelopes of pulsating stars occupy, and half between
/// 4000 K and 1e5 K. The others, of less weight, keep the formula sane elsewhere.
Sample place_sample(int n) {
  const bool any_density = n % 17 < 4;
  const bool any_hydrogen = n % 13 == 0;
  const double t = broken_line(
      evenly(n, 2), {{0, 3.4}, {0.03, 3.5}, {0.12, 3.62}, {0.62, 5}, {0.92, 6.6}, {1, 7.6}});
  const double least = broken_line(t, {{3.8, -5}, {4.4, -5.7}, {6.5, -5.3}, {7.3, -4.5}});
  const double most = broken_line(t, {{3.5, 1}, {3.9, 0.5}, {4.5, -0.5}, {5.5, -1.5}});
  Sample sample;
  sample.log_temperature = t;
  sample.log_r =
      any_density ? std::lerp(-8, 1, evenly(n, 3)) : std::lerp(least, most, evenly(n, 3));
  sample.composition.x = any_hydrogen ? std::lerp(0.1, 0.9, evenly(n, 5))
                                      : std::lerp(0.58, 0.82, to_the_ends(evenly(n, 5)));
  const double spread = to_the_ends(evenly(n, 7));
  sample.composition.z =
      n % 11 < 7 ? 1e-4 * std::pow(400, spread) : std::lerp(1e-4, 0.03, spread * spread);
  if (any_density || any_hydrogen) sample.weight *= 0.3;
  if (t < 3.5) sample.weight *= 0.3;
  if (t > 3.6 && t < 5) sample.weight *= 1.5;
  sample.fit_slope = !any_density && t > 3.62 && t < 5.6 && n % 19 < 9;
  return sample;
}

std::vector<Sample> take_samples(const Opacity& tables) {
  std::vector<Sample> samples;
  for (int n = 1; n <= sample_count; ++n) {
    Sample sample = place_sample(n);
    const double density = std::pow(10, sample.log_r + 3 * sample.log_temperature - 18);
    bool covered = true;
    for (std::size_t steps = 0; steps < 2; ++steps) {
      const double temperature =
          std::pow(10, sample.log_temperature + slope_step * static_cast<double>(steps));
      const Conditions cell = conditions(density, temperature, sample.composition);
      covered = covered && tables.covers(cell);
      sample.tabulated[steps] = std::log10(tables.at(cell).rosseland.value);
    }
    if (covered) samples.push_back(sample);
  }
  if (samples.size() < sample_count * 3 / 4) {
    throw std::runtime_error("the tables must span X from 0.5 to 0.9 and Z from 0.0001 to 0.04");
  }
  return samples;
}

/// The least-squares problem, in the form that Eigen's Levenberg-Marquardt solver asks for.
struct Misfit {
  std::span<const Sample> samples;
  VectorXd guess;

  [[nodiscard]] int values() const {
    const auto slopes =
        std::count_if(samples.begin(), samples.end(), [](const Sample& s) { return s.fit_slope; });
    return static_cast<int>(std::ssize(samples) + slopes + coefficient_count);
  }

  int operator()(const VectorXd& trial, VectorXd& residuals) const {
    const Coefficients c = as_coefficients(trial);
    Eigen::Index row = 0;
    for (const Sample& sample : samples) {
      const double error = sample.error(c, 0);
      residuals(row++) = sample.weight * error;
      if (sample.fit_slope)
        residuals(row++) = sample.weight * slope_weight * (sample.error(c, 1) - error);
    }
    residuals.tail(coefficient_count) = guess_weight * (trial - guess);
    return 0;
  }

  int df(const VectorXd& trial, Eigen::MatrixXd& jacobian) const {
    constexpr double step = 1e-7;
    VectorXd here(values());
    VectorXd there(values());
    (*this)(trial, here);
    for (int j = 0; j < coefficient_count; ++j) {
      (*this)(trial + step * VectorXd::Unit(coefficient_count, j), there);
      jacobian.col(j) = (there - here) / step;
    }
    return 0;
  }
};

VectorXd fit(std::span<const Sample> samples) {
  std::vector<double> guess;
  for (const Term& term : terms()) guess.insert(guess.end(), term.guess.begin(), term.guess.end());
  if (guess.size() != coefficient_count) throw std::logic_error("terms() must match Coefficients");

  Misfit misfit{samples, Eigen::Map<VectorXd>(guess.data(), coefficient_count)};
  Eigen::LevenbergMarquardt<Misfit> solver(misfit);
  solver.parameters.maxfev = most_iterations;
  solver.parameters.ftol = 1e-7;
  solver.parameters.factor = 0.01;  // short first steps, so that the ridges keep their order
  solver.useExternalScaling = true;
  solver.diag = VectorXd::Ones(coefficient_count);
  VectorXd values = misfit.guess;
  solver.minimize(values);
  if (!values.allFinite()) throw std::runtime_error("the fit diverged");
  fmt::print(stderr, "sum of squares {:.4f} after {} iterations\n", solver.fnorm * solver.fnorm,
             solver.iter);
  return values;
}

void report_errors(std::span<const Sample> samples, const Coefficients& c) {
  constexpr std::array edges{3.5, 3.65, 4.0, 4.5, 5.0, 5.5, 6.0, 6.5, 7.4};
  for (std::size_t i = 1; i < edges.size(); ++i) {
    double sum = 0;
    double worst = 0;
    int count = 0;
    for (const Sample& s : samples) {
      if (s.log_temperature < edges[i - 1] || s.log_temperature >= edges[i] ||
          !opacity_law::covers(s.composition, s.log_temperature, s.log_r)) {
        continue;
      }
      const double error = s.error(c, 0);
      sum += error * error;
      worst = std::max(worst, std::abs(error));
      ++count;
    }
    fmt::print(stderr, "log T {:.2f} to {:.2f}: {:.3f} dex rms, {:.3f} at worst\n", edges[i - 1],
               edges[i], std::sqrt(sum / count), worst);
  }
}

void print_coefficients(const VectorXd& values) {
  fmt::print(
      "// Written by calibrate_opacity. The members are those of opacity_law::Coefficients.\n");
  const double* next = values.data();
  for (const Term& term : terms()) {
    const std::span members(next, term.guess.size());
    const std::string list = fmt::format("{:.5f}", fmt::join(members, ", "));
    fmt::print(".{} = {},\n", term.name, members.size() == 1 ? list : "{" + list + "}");
    next += members.size();
  }
}

void calibrate(const std::vector<std::filesystem::path>& paths) {
  const OpacityTables tables = read_opacity_tables(paths);
  if (tables.cool.tables.empty() || tables.hot.tables.empty()) {
    throw std::runtime_error("give the paths of both OPAL and Ferguson tables as arguments");
  }
  const std::vector<Sample> samples = take_samples(*tabulated_opacity(tables, {0.7, 0.02}));
  const VectorXd values = fit(samples);
  report_errors(samples, as_coefficients(values));
  print_coefficients(values);
}

}  // namespace
}  // namespace twocol

int main(int argc, char** argv) {
  try {
    twocol::calibrate({argv + 1, argv + argc});
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "calibrate_opacity: %s\n", error.what());
    return 2;
  }
}
