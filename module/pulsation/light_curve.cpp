#include "pulsation/light_curve.hpp"

#include <algorithm>
#include <complex>
#include <numeric>

#include "numerics/monotone_cubic.hpp"

namespace twocol {
namespace {

using constants::pi;

/// Values at evenly spaced times of one cycle.
std::vector<double> resample(const MonotoneCubic& curve, double start, double period,
                             std::size_t count = 512) {
  std::vector<double> values(count);
  for (std::size_t j = 0; j < values.size(); ++j)
    values[j] = curve(start + period * j / values.size());
  return values;
}

double range_of(const std::vector<double>& values) {
  const auto [least, greatest] = std::minmax_element(values.begin(), values.end());
  return *greatest - *least;
}

/// The times of greatest radius: where the parabola through the highest sample of a stretch peaks.
std::vector<double> turning_times(const Pulsation& run) {
  std::vector<double> times;
  const std::vector<double>& t = run.time;
  const std::vector<double>& r = run.radius;
  for (std::size_t j = 1; j + 1 < t.size(); ++j) {
    if (!(r[j] > r[j - 1] && r[j] >= r[j + 1])) continue;
    const auto first = std::lower_bound(t.begin(), t.end(), t[j] - 0.6 * run.linear_period);
    const auto last = std::upper_bound(t.begin(), t.end(), t[j] + 0.6 * run.linear_period);
    if (t.back() - t[j] < 0.2 * run.linear_period ||
        *std::max_element(r.begin() + (first - t.begin()), r.begin() + (last - t.begin())) > r[j]) {
      continue;
    }
    const double rising = (r[j] - r[j - 1]) / (t[j] - t[j - 1]);
    const double falling = (r[j + 1] - r[j]) / (t[j + 1] - t[j]);
    times.push_back(std::lerp(t[j - 1] + t[j], t[j] + t[j + 1], rising / (rising - falling)) / 2);
  }
  if (run.orbit && (run.periods_done == 0 || times.size() < 2)) return {0, run.orbit->period};
  return times;
}

}  // namespace

double bolometric_magnitude(double luminosity) { return -2.5 * std::log10(luminosity / 3.0128e35); }

std::vector<double> magnitudes(const Pulsation& run) {
  std::vector<double> values = run.luminosity;
  for (double& value : values) value = bolometric_magnitude(value);
  return values;
}

std::vector<Cycle> cycles_of(const Pulsation& run) {
  const std::vector<double> times = turning_times(run);
  if (times.size() < 2) return {};
  const MonotoneCubic energy(run.time, run.kinetic_energy);
  const MonotoneCubic light(run.time, magnitudes(run));
  const MonotoneCubic velocity(run.time, run.velocity);
  std::vector<Cycle> cycles;
  for (std::size_t n = 0; n + 1 < times.size(); ++n) {
    Cycle cycle{.start = times[n], .period = times[n + 1] - times[n]};
    const std::vector<double> energies = resample(energy, cycle.start, cycle.period);
    for (const double value : energies) cycle.kinetic_energy += value / energies.size();
    if (n > 0) cycle.growth = std::log(cycle.kinetic_energy / cycles.back().kinetic_energy);
    cycle.light_amplitude = range_of(resample(light, cycle.start, cycle.period));
    cycle.velocity_amplitude = range_of(resample(velocity, cycle.start, cycle.period));
    cycles.push_back(cycle);
  }
  return cycles;
}

std::pair<double, double> range_and_mean(const std::vector<double>& time,
                                         const std::vector<double>& values, const Cycle& cycle) {
  const std::vector<double> even = resample(MonotoneCubic(time, values), cycle.start, cycle.period);
  return {range_of(even), std::accumulate(even.begin(), even.end(), 0.0) / even.size()};
}

double intensity_mean(const std::vector<double>& time, const std::vector<double>& magnitude,
                      const Cycle& cycle) {
  const std::vector<double> even =
      resample(MonotoneCubic(time, magnitude), cycle.start, cycle.period);
  double sum = 0;
  for (const double value : even) sum += std::pow(10, -0.4 * value);
  return -2.5 * std::log10(sum / static_cast<double>(even.size()));
}

// A beating mode moves the ends of the cycles, and with them their means. A weight w that fades
// smoothly at both ends has no ends to move, and by parts the rate is -sum(w' E) / sum(w E).
double mean_growth(const Pulsation& run, double period) {
  const double periods = std::min(10.0, (run.time.back() - run.time.front()) / period);
  const std::vector<double> energy = resample(MonotoneCubic(run.time, run.kinetic_energy),
                                              run.time.back() - periods * period, periods * period);
  double weighted = 0;
  double by_slope = 0;
  for (std::size_t j = 0; j < energy.size(); ++j) {
    const double angle = pi * j / energy.size();
    const double cube = std::pow(std::sin(angle), 3);
    weighted += cube * std::sin(angle) * energy[j];
    by_slope += 4 * cube * std::cos(angle) * energy[j];
  }
  return -pi / periods * by_slope / weighted;
}

// The same by parts: for a tone exp(sigma t), the sums of w' and of w against exp(-i omega t) have
// the ratio i omega - sigma.
std::optional<Tone> tone_near(const Pulsation& run, double period) {
  const double beat = 1 / std::abs(1 / run.linear_period - 1 / run.second_period);
  const double span = std::min(7 * beat, run.time.back() - run.time.front());
  if (span < 5 * beat) return std::nullopt;
  const std::vector<double> speeds =
      resample(MonotoneCubic(run.time, run.velocity), run.time.back() - span, span, 4096);
  double omega = 2 * pi / period;
  Tone tone;
  for (int round = 0; round < 3; ++round) {
    std::complex<double> weighted = 0;
    std::complex<double> by_slope = 0;
    for (std::size_t j = 0; j < speeds.size(); ++j) {
      const double share = 1.0 * j / speeds.size();
      const auto term =
          speeds[j] * std::pow(std::sin(pi * share), 5) * std::polar(1.0, -omega * span * share);
      weighted += term * std::sin(pi * share);
      by_slope += term * 6.0 * std::cos(pi * share);
    }
    const std::complex<double> shift = -pi / span * by_slope / weighted;
    // What has died away must not lock on to another tone.
    omega = std::clamp(omega + shift.imag(), 1.9 * pi / period, 2.1 * pi / period);
    constexpr double mean_weight = 5.0 / 16;
    tone = {2 * pi / omega, 4 * std::abs(weighted) / (mean_weight * speeds.size()),
            4 * pi * shift.real() / omega};
  }
  return tone;
}

bool is_limit_cycle(const std::vector<Cycle>& cycles, double linear_growth) {
  constexpr int window = 10;
  if (std::ssize(cycles) <= window || cycles.back().velocity_amplitude < 1e4) return false;
  double growth = 0;
  for (auto cycle = cycles.end() - window; cycle != cycles.end(); ++cycle) {
    if (std::abs(cycle->light_amplitude / cycles.back().light_amplitude - 1) > 0.02 ||
        std::abs(cycle->period / cycles.back().period - 1) > 0.005) {
      return false;
    }
    growth += cycle->growth / window;
  }
  return std::abs(growth) < 0.02 * std::abs(linear_growth);
}

FourierParameters fourier_parameters(const std::vector<double>& time,
                                     const std::vector<double>& values, double start,
                                     double period) {
  const std::vector<double> cycle = resample(MonotoneCubic(time, values), start, period);
  std::array<std::complex<double>, 4> c{};
  for (int k = 1; k <= 3; ++k) {
    for (std::size_t j = 0; j < cycle.size(); ++j) {
      c[k] += cycle[j] * std::polar(2.0 / cycle.size(), -2 * pi * k * j / cycle.size());
    }
  }
  const auto phase = [&](int k) {
    return std::fmod(std::arg(c[k]) - k * std::arg(c[1]) + 8 * pi, 2 * pi);
  };
  return {std::abs(c[1]), std::abs(c[2] / c[1]), phase(2), std::abs(c[3] / c[1]), phase(3)};
}

}  // namespace twocol
