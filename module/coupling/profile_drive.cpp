#include "coupling/profile_drive.hpp"

#include <algorithm>

#include "coupling/remap.hpp"
#include "numerics/error.hpp"
#include "numerics/monotone_cubic.hpp"
#include "physics/gas_with_radiation.hpp"
#include "scheme/shells.hpp"
#include "solver/setup/star.hpp"

namespace twocol {
namespace {

// A host that differs much is approached slowly, not by an explosion.
constexpr double fastest_heating = 0.05;  // of the internal energy, per dynamical time

// Sound from the base steepens into shocks on its way up, so an offset there is made up gently.
constexpr double base_delay = 1000;  // dynamical times

/// Of gas and radiation, in each cell.
struct Thermal {
  std::vector<double> energy;  // per gram
  std::vector<double> volume;  // per gram
  std::vector<double> pressure;
};

Thermal thermal(const Gas& gas, const std::vector<Conditions>& cells) {
  std::vector<GasState> states(cells.size());
  gas.evaluate(cells, states);
  Thermal all;
  for (std::size_t k = 0; k < cells.size(); ++k) {
    const double radiation = radiation_density(cells[k].temperature);
    all.energy.push_back(states[k].energy.value + radiation / cells[k].density);
    all.volume.push_back(1 / cells[k].density);
    all.pressure.push_back(states[k].pressure.value + radiation / 3);
  }
  return all;
}

Thermal of_column(const Model& model, Column c) {
  std::vector<Conditions> cells;
  for (int i = 1; i < model.points(); ++i) {
    cells.push_back(model.problem.conditions_of(model.state, i, c));
  }
  return thermal(*model.problem.microphysics.gas, cells);
}

Thermal of_both_columns(const Model& model) {
  const double* fraction = model.problem.constants.fraction;
  Thermal mean = of_column(model, up);
  const Thermal other = of_column(model, down);
  for (std::size_t k = 0; k < mean.energy.size(); ++k) {
    const double mass_up = fraction[up] / mean.volume[k];
    const double mass_down = fraction[down] / other.volume[k];
    mean.volume[k] = 1 / (mass_up + mass_down);
    mean.energy[k] = (mass_up * mean.energy[k] + mass_down * other.energy[k]) * mean.volume[k];
    mean.pressure[k] = fraction[up] * mean.pressure[k] + fraction[down] * other.pressure[k];
  }
  return mean;
}

/// T ds = de + P dv from the envelope to the host, over e, in each of the host's cells.
std::vector<double> relative_heat(const Model& model, const HostLink& link) {
  std::vector<Conditions> cells;
  for (std::size_t k = 0; k < link.host->cell_density.size(); ++k) {
    cells.push_back(host_conditions(model.problem, *link.host, k));
  }
  const Thermal theirs = thermal(*model.problem.microphysics.gas, cells);
  const Thermal ours = of_both_columns(model);
  const std::vector<double> faces = link.heights();
  const Remap to_host(heights(model.state), faces);
  const auto energy = to_host.means(ours.energy, Remap::Shape::conservative);
  const auto volume = to_host.means(ours.volume, Remap::Shape::conservative);
  const auto pressure = to_host.means(ours.pressure, Remap::Shape::conservative);

  std::vector<double> heat(cells.size());
  for (std::size_t k = 0; k < heat.size(); ++k) {
    if (to_host.covered()[k] < 0.99 * (faces[k + 1] - faces[k])) continue;
    const double work =
        std::sqrt(std::abs(pressure[k] * volume[k]) * theirs.pressure[k] * theirs.volume[k]) *
        std::log(theirs.volume[k] / std::abs(volume[k]));
    heat[k] = (theirs.energy[k] - energy[k] + work) / energy[k];
  }
  return heat;
}

/// The base moves with the host's gas, and towards the host's radius for that gas.
Base base_at_end(const Model& model, const HostLink& link, double duration, double pull) {
  const HostStructure& host = *link.host;
  const std::vector<double> faces = link.heights();
  Base base = model.problem.constants.base;
  const double height = -base.mass_above;
  double radius = MonotoneCubic(faces, host.radius)(height);
  if (height < faces[0]) {  // the host ends a little above the base
    radius *= std::pow(height / faces[0],
                       std::log(host.radius[1] / host.radius[0]) / std::log(faces[1] / faces[0]));
  }
  base.radius +=
      duration * (MonotoneCubic(faces, host.velocity)(height) + pull * (radius - base.radius));
  base.luminosity = MonotoneCubic(faces, host.luminosity)(height);
  base.moves_by_velocity = false;
  if (!(base.radius > 0 && base.luminosity > 0)) {
    throw InputError("the profile must leave the base a positive radius and luminosity");
  }
  return base;
}

/// Returns the heat in erg/s. Each column gets a share in proportion to its internal energy.
double add_heat(const Model& model, const std::vector<double>& rates, TimeDerivative& time) {
  double total = 0;
  for (const Column c : {up, down}) {
    const Thermal column = of_column(model, c);
    for (int i = 1; i < model.points(); ++i) {
      const double volume =
          shell_volume(model.state[i - 1][unknown::radius], model.state[i][unknown::radius]);
      const double heat = rates[i - 1] * column.energy[i - 1] / column.volume[i - 1] * volume;
      time.reference[i][conserved::cell_energy + c] += heat / time.rate[conserved::cell_energy];
      total += model.problem.constants.fraction[c] * heat;
    }
  }
  return total;
}

/// Accelerates both columns alike. The equations turn the work of this force into heat.
void add_drag(const Model& model, const MonotoneCubic& velocity_at, double pull,
              TimeDerivative& time) {
  const State& state = model.state;
  const double* fraction = model.problem.constants.fraction;
  for (int i = 1; i < model.points(); ++i) {
    const int next = std::min(i + 1, model.points() - 1);
    const double inner = shell_volume(state[i - 1][unknown::radius], state[i][unknown::radius]);
    const double outer = shell_volume(state[i][unknown::radius], state[next][unknown::radius]);
    std::array<double, 2> mass{};
    double momentum = 0;
    for (const Column c : {up, down}) {
      mass[c] =
          (state[i][unknown::density + c] * inner + state[next][unknown::density + c] * outer) / 2;
      momentum += fraction[c] * mass[c] * state[i][unknown::velocity + c];
    }
    const double lag = velocity_at(-state[i][unknown::mass_above]) -
                       momentum / (fraction[up] * mass[up] + fraction[down] * mass[down]);
    for (const Column c : {up, down}) {
      time.reference[i][conserved::momentum + c] +=
          pull * lag * mass[c] / time.rate[conserved::momentum];
    }
  }
}

}  // namespace

Drive profile_drive(const Parameters& parameters, const Model& model, const HostLink& link,
                    double duration) {
  const double dynamical_time = Star(parameters).dynamical_time;
  const double pull = 1 / std::max(duration, parameters.profile_delay * dynamical_time);
  const double limit = std::min(fastest_heating / dynamical_time, 0.5 * pull);
  std::vector<double> rates = relative_heat(model, link);
  for (double& rate : rates) rate = std::clamp(rate * pull, -limit, limit);

  const double base_pull = std::min(pull, 1 / (base_delay * dynamical_time));
  const std::vector<double> faces = link.heights();
  const MonotoneCubic velocity_at(faces, link.host->velocity);
  return {.base = base_at_end(model, link, duration, base_pull),
          .force = [=](const Model& now, double step, TimeDerivative& time) {
            add_drag(now, velocity_at, std::min(pull, 0.5 / step), time);
            return add_heat(now, Remap(faces, heights(now.state)).means(rates, Remap::Shape::steps),
                            time);
          }};
}

}  // namespace twocol
