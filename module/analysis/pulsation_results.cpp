#include "analysis/pulsation_results.hpp"

#include <algorithm>
#include <functional>

#include "pulsation/light_curve.hpp"
#include "scheme/photosphere.hpp"

namespace twocol {
namespace {

template <class Function>
std::vector<double> by_sample(const Pulsation& run, Function function) {
  std::vector<double> values(run.time.size());
  for (std::size_t j = 0; j < values.size(); ++j) values[j] = function(j);
  return values;
}

}  // namespace

void append_fourier(Results& results, const std::string& curve, const char* units,
                    const FourierParameters& f) {
  const auto number = [&](const char* name, const char* unit, const std::string& what,
                          double value) {
    results.push_back({curve + name,
                       unit,
                       what + " of the last cycle's " + curve + " curve",
                       Location::scalar,
                       {value}});
  };
  number("_a1", units, "first Fourier amplitude", f.a1);
  number("_r21", "1", "amplitude ratio R21", f.r21);
  number("_phi21", "rad", "phase difference phi21", f.phi21);
  number("_r31", "1", "amplitude ratio R31", f.r31);
  number("_phi31", "rad", "phase difference phi31", f.phi31);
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
         (run.orbit && run.periods_done == 0) || is_limit_cycle(cycles, run.linear_growth) ? 1 : 0);
  if (run.second_mode >= 0) {
    number("second_mode", "1", "order of the second mode that was kicked", run.second_mode);
    for (const auto& [name, period] :
         {std::pair{"first_mode", run.linear_period}, {"second_mode", run.second_period}}) {
      const std::optional<Tone> tone = tone_near(run, period);
      if (!tone) continue;
      const std::string mode = name;
      number(mode + "_period", "s", "its period, over the last seven beats", tone->period);
      number(mode + "_amplitude", "cm s-1", "its range of the radial velocity", tone->range);
      number(mode + "_growth", "1", "its gain of energy in a period", tone->growth);
    }
  }
  if (cycles.empty()) return results;
  if (cycles.size() > 1) {
    number("mean_growth", "1", "gain of kinetic energy in a period, over the last ten at most",
           mean_growth(run, (cycles.back().start - cycles.front().start) / (cycles.size() - 1)));
  }

  const auto fourier = [&](const std::vector<double>& values) {
    return fourier_parameters(run.time, values, cycles.back().start, cycles.back().period);
  };
  append_fourier(results, "light", "1", fourier(light));
  append_fourier(results, "velocity", "cm s-1", fourier(receding));
  return results;
}

}  // namespace twocol
