#include "analysis/light_curve.hpp"

#include <algorithm>
#include <complex>
#include <functional>

#include "numerics/monotone_cubic.hpp"
#include "scheme/photosphere.hpp"

namespace twocol {
namespace {

using constants::pi;

/// Values at evenly spaced times of one cycle.
std::vector<double> resample(const MonotoneCubic& curve, double start, double period) {
  std::vector<double> values(512);
  for (std::size_t j = 0; j < values.size(); ++j)
    values[j] = curve(start + period * j / values.size());
  return values;
}

double range_of(const std::vector<double>& values) {
  const auto [least, greatest] = std::minmax_element(values.begin(), values.end());
  return *greatest - *least;
}

template <class Function>
std::vector<double> by_sample(const Pulsation& run, Function function) {
  std::vector<double> values(run.time.size());
  for (std::size_t j = 0; j < values.size(); ++j) values[j] = function(j);
  return values;
}

/// Absolute and bolometric, on the scale of IAU 2015.
std::vector<double> magnitudes(const Pulsation& run) {
  return by_sample(run,
                   [&](std::size_t j) { return -2.5 * std::log10(run.luminosity[j] / 3.0128e35); });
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
  return times;
}

}  // namespace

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

Results pulsation_results(const Pulsation& run) {
  Results results;
  const auto add = [&](Location location, std::string name, const char* units,
                       std::string long_name, std::vector<double> values) {
    if (values.empty()) return;
    results.push_back({std::move(name), units, std::move(long_name), location, std::move(values)});
  };
  const std::vector<double> light = magnitudes(run);
  const std::vector<double> receding =
      by_sample(run, [&](std::size_t j) { return -run.velocity[j]; });
  add(Location::sample, "sample_time", "s", "time", run.time);
  add(Location::sample, "sample_luminosity", "erg s-1", "luminosity of the surface",
      run.luminosity);
  add(Location::sample, "sample_magnitude", "1", "absolute bolometric magnitude", light);
  add(Location::sample, "sample_radial_velocity", "cm s-1",
      "velocity of the gas at the photosphere, away from an observer", receding);
  add(Location::sample, "sample_radius", "cm", "radius of the photosphere", run.radius);
  add(Location::sample, "sample_teff", "K", "effective temperature",
      by_sample(run, [&](std::size_t j) {
        return effective_temperature(run.luminosity[j], run.radius[j]);
      }));
  add(Location::sample, "sample_kinetic_energy", "erg", "kinetic energy of the mean flow",
      run.kinetic_energy);

  const std::vector<Cycle> cycles = cycles_of(run);
  const auto by_cycle = [&](const char* name, const char* units, const char* long_name,
                            double Cycle::*member) {
    std::vector<double> values(cycles.size());
    std::transform(cycles.begin(), cycles.end(), values.begin(), std::mem_fn(member));
    add(Location::cycle, name, units, long_name, values);
  };
  by_cycle("cycle_time", "s", "time of the greatest radius that starts the cycle", &Cycle::start);
  by_cycle("cycle_period", "s", "length of the cycle", &Cycle::period);
  by_cycle("cycle_kinetic_energy", "erg", "mean kinetic energy of the mean flow",
           &Cycle::kinetic_energy);
  by_cycle("cycle_growth", "1", "logarithm of the kinetic energy over the last cycle's",
           &Cycle::growth);
  by_cycle("cycle_light_amplitude", "1", "range of the bolometric magnitude",
           &Cycle::light_amplitude);
  by_cycle("cycle_velocity_amplitude", "cm s-1", "range of the radial velocity",
           &Cycle::velocity_amplitude);

  add(Location::phase, "phase_time", "s", "time within the last period", run.phase_time);
  add(Location::phase_face, "phase_convective_luminosity", "erg s-1", "convective luminosity",
      run.phase_convective_luminosity);
  add(Location::phase_face, "phase_radius", "cm", "radius", run.phase_radius);
  add(Location::phase_face, "phase_mass_above", "g", "mass above the face", run.phase_mass_above);
  add(Location::phase_face, "phase_temperature", "K", "mean temperature", run.phase_temperature);

  const auto number = [&](const std::string& name, const char* units, const std::string& long_name,
                          double value) { add(Location::scalar, name, units, long_name, {value}); };
  number("kicked_mode", "1", "order of the mode that was kicked", run.mode);
  number("linear_period", "s", "its linear period", run.linear_period);
  number("linear_growth", "1", "its linear gain of kinetic energy in a period", run.linear_growth);
  number("periods_done", "1", "linear periods since the kick", run.periods_done);
  number("limit_cycle", "1", "1 if the last ten cycles repeat one another",
         is_limit_cycle(cycles, run.linear_growth) ? 1 : 0);
  if (cycles.empty()) return results;

  const auto fourier = [&](const std::string& curve, const char* units,
                           const std::vector<double>& values) {
    const FourierParameters f =
        fourier_parameters(run.time, values, cycles.back().start, cycles.back().period);
    const std::string of = " of the last cycle's " + curve + " curve";
    number(curve + "_a1", units, "first Fourier amplitude" + of, f.a1);
    number(curve + "_r21", "1", "amplitude ratio R21" + of, f.r21);
    number(curve + "_phi21", "rad", "phase difference phi21" + of, f.phi21);
    number(curve + "_r31", "1", "amplitude ratio R31" + of, f.r31);
    number(curve + "_phi31", "rad", "phase difference phi31" + of, f.phi31);
  };
  fourier("light", "1", light);
  fourier("velocity", "cm s-1", receding);
  return results;
}

}  // namespace twocol
