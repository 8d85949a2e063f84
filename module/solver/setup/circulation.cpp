#include "solver/setup/circulation.hpp"

#include <algorithm>

#include "physics/gas_with_radiation.hpp"
#include "scheme/shells.hpp"
#include "scheme/term_value.hpp"

namespace twocol {
namespace {

constexpr double largest_contrast = 0.2;  // in ln T
constexpr double fading_rate = 3;         // of the flow beyond the zone, in e-folds a scale height

struct Flow {
  double slip;      // cm s^-1
  double contrast;  // in ln T
};

/// From F = a1 a2 rho slip c_p dT, and slip^2 = 2 g H_p delta dT / T for the work of buoyancy.
/// Entrainment slows the columns, and then the conduction that they drive carries much of the heat.
Flow flow_for(double flux, const Coefficients& constants, double conduction, const Conditions& cell,
              const GasWithRadiation& matter) {
  constexpr double contrast_depth = 3;  // scale heights, over which the columns' dT builds up
  const double shares = constants.fraction[up] * constants.fraction[down];
  const double resistance = 1 + constants.entrainment / (2 * shares);
  const double carrying = shares + (1 - 1 / resistance) * conduction / contrast_depth;
  const double heat = carrying * cell.density * matter.heat_capacity * cell.temperature;
  const double buoyancy = 2 * matter.expansion * matter.pressure / cell.density / resistance;
  const double slip = std::cbrt(flux * buoyancy / heat);
  return {slip, std::min(slip * slip / buoyancy, largest_contrast / matter.expansion)};
}

}  // namespace

void add_circulation(Model& model) {
  const Coefficients& constants = model.problem.constants;
  const double* share = constants.fraction;
  const double side[2] = {share[down], -share[up]};
  State& state = model.state;
  Assembler terms;
  terms.evaluate(model.problem, {}, state);

  std::vector<double> slip(state.size());
  for (int i = 0; i + 1 < model.points(); ++i) {
    const double left = constants.base.luminosity - state[i][unknown::luminosity];
    if (left < 1e-6 * constants.base.luminosity) continue;
    const Conditions& cell = terms.conditions(i, up);
    const GasWithRadiation matter = with_radiation(terms.gas(i, up), cell);
    const double conduction =
        constants.viscosity.conduction * term_value<equations::ConductionShare<up>>(terms, i);
    const Flow flow = flow_for(left / sphere_area(state[i][unknown::radius]), constants, conduction,
                               cell, matter);
    slip[i] = flow.slip;
    for (const Column c : {up, down}) {
      Block& zone = state[i];
      zone[unknown::temperature + c] *= std::exp(side[c] * flow.contrast);
      zone[unknown::density + c] *= std::exp(-side[c] * matter.expansion * flow.contrast);
      zone[unknown::radiation + c] = radiation_density(zone[unknown::temperature + c]);
    }
  }

  // The flow cannot start or end abruptly.
  const auto fading = [&](int cell) {
    return std::exp(-fading_rate * cell_width(state, cell) /
                    term_value<equations::ScaleHeight>(terms, cell));
  };
  const int top = model.points() - 1;
  for (int i = 1; i < top; ++i) slip[i] = std::max(slip[i], slip[i - 1] * fading(i));
  for (int i = top; i > 0; --i) slip[i - 1] = std::max(slip[i - 1], slip[i] * fading(i));

  std::vector<double> mass_flow(state.size());  // of the updraft, through each face
  for (int i = 0; i < top; ++i) {
    for (const Column c : {up, down}) state[i][unknown::velocity + c] = side[c] * slip[i];
    mass_flow[i] = share[up] * sphere_area(state[i][unknown::radius]) * side[up] * slip[i] *
                   term_value<equations::CarriedDensity<up>>(terms, i);
  }
  for (int i = 1; i < model.points(); ++i) {
    state[i][unknown::horizontal_velocity] =
        (mass_flow[i - 1] - mass_flow[i]) /
        (term_value<equations::InterfaceArea>(terms, i) * terms.conditions(i, up).density);
  }
  integrate_mass(constants, state);
  model.problem.constants.base.mass_above = state[0][unknown::mass_above];
}

void turn_roll_around(Model& model, int face) {
  const Coefficients& constants = model.problem.constants;
  State& state = model.state;
  const auto is_reversed = [&](int i) {
    return state[i][unknown::velocity + up] < state[i][unknown::velocity + down];
  };
  while (face > 1 && is_reversed(face - 1)) --face;
  for (int i = face; i < model.points() && (is_reversed(i) || i + 1 == model.points()); ++i) {
    Block& zone = state[i];
    for (const int name : {unknown::density, unknown::temperature, unknown::radiation,
                           unknown::velocity, unknown::luminosity, unknown::eddy_speed}) {
      const double mean = column_mean(constants, zone, name);
      std::swap(zone[name + up], zone[name + down]);
      const double swapped = column_mean(constants, zone, name);
      for (const Column c : {up, down}) {
        double& value = zone[name + c];
        value = name < unknown::logarithmic_count ? value * mean / swapped : value + mean - swapped;
      }
    }
    zone[unknown::horizontal_velocity] *= -1;
  }
}

}  // namespace twocol
