// A shallow, smooth and stable envelope of ideal gas, and ways to set it in motion.
#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <numbers>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include "numerics/monotone_cubic.hpp"
#include "scheme/shells.hpp"
#include "solver/newton/newton.hpp"
#include "solver/setup/model.hpp"
#include "solver/setup/star.hpp"
#include "solver/setup/static_envelope.hpp"
#include "solver/time/history.hpp"

namespace twocol::testing {

template <class Matter>
class AnalyticLaw : public MaterialLaw<Matter> {
 public:
  using Formula = Matter (*)(const Conditions&);
  explicit AnalyticLaw(Formula formula) : formula_(formula) {}

  void evaluate(std::span<const Conditions> cells, std::span<Matter> states) const override {
    std::transform(cells.begin(), cells.end(), states.begin(), formula_);
  }
  [[nodiscard]] bool covers(const Conditions& /*cell*/) const override { return true; }
  [[nodiscard]] std::string description() const override { return "analytic"; }

 private:
  Formula formula_;
};

inline GasState ideal_gas(const Conditions& cell) {
  const double rt = constants::boltzmann * cell.temperature / (1.3 * constants::atomic_mass);
  const double pressure = cell.density * rt;
  return {{pressure, pressure, pressure}, {1.5 * rt, 0, 1.5 * rt}, {5.0 / 3}, {0.4}};
}

/// The radiative gradient tends to 0.27 at depth, well below the adiabatic one.
inline OpacityState power_law_opacity(const Conditions& cell) {
  const double rosseland =
      0.01 * std::pow(cell.density / 1e-8, 0.3) / std::sqrt(cell.temperature / 5400);
  const double planck = 2 * rosseland * cell.temperature / 5400;
  return {{rosseland, 0.3 * rosseland, -0.5 * rosseland}, {planck, 0.3 * planck, 0.5 * planck}};
}

inline Microphysics toy_microphysics() {
  return {std::make_shared<AnalyticLaw<GasState>>(ideal_gas),
          std::make_shared<AnalyticLaw<OpacityState>>(power_law_opacity)};
}

inline Parameters toy_parameters() {
  Parameters parameters;
  parameters.base_temperature = 2e4;
  return parameters;
}

/// Every term of the equations is switched on, except the paper's advection.
inline Parameters with_every_term(Parameters parameters) {
  parameters.lambda = 0.1;
  parameters.eddington_factor = 0.4;
  parameters.viscosity_quadratic = 1e-2;
  parameters.viscosity_shear = 1e-3;
  parameters.viscosity_horizontal = 1e-3;
  parameters.grid_weight_nabla_ad = 1;
  return parameters;
}

/// Those too that are not in the paper, strongly enough to matter in the toy envelope.
inline Parameters with_every_closure(Parameters parameters) {
  parameters = with_every_term(parameters);
  parameters.eddy_viscosity = parameters.shock_viscosity = parameters.line_opacity = 0.5;
  parameters.eddy_conduction = parameters.slip_viscosity = parameters.blanketing = 0.1;
  parameters.wave_viscosity = 0.5;
  parameters.cell_widening = 10;
  parameters.slow_mach = 0.6;
  parameters.open_base = true;
  return parameters;
}

inline Parameters with_small_eddies(Parameters parameters) {
  parameters.small_eddy_length = parameters.small_eddy_viscosity = 1;
  parameters.small_eddy_cap = parameters.small_eddy_saturation = 0.3;
  parameters.small_eddy_pressure = parameters.small_eddy_seeding = 2;
  parameters.entrainment = 0.5;
  parameters.strain_viscosity = 0.2;
  return parameters;
}

/// At rest, on evenly spaced faces that follow the gas. Doubling `cells` keeps the old faces.
inline Model toy_model(int cells, const Parameters& parameters = toy_parameters()) {
  const StaticEnvelope envelope = static_envelope(parameters, toy_microphysics(), 0);
  std::vector<double> radius;
  std::vector<double> ln_density;
  std::vector<double> ln_temperature;
  for (const Layer& layer : envelope.layers) {
    radius.push_back(layer.radius);
    ln_density.push_back(std::log(layer.density));
    ln_temperature.push_back(std::log(layer.temperature));
  }
  const MonotoneCubic density(radius, ln_density);
  const MonotoneCubic temperature(radius, ln_temperature);
  std::vector<Layer> faces;
  for (int i = 0; i <= cells; ++i) {
    const double r = radius.front() + (radius.back() - radius.front()) * i / cells;
    faces.push_back({r, 0, std::exp(density(r)), std::exp(temperature(r)), parameters.luminosity});
  }

  Model model{{coefficients_for(parameters), toy_microphysics(), composition_of(parameters)},
              state_from_layers(faces)};
  Coefficients& constants = model.problem.constants;
  integrate_mass(constants, model.state);
  constants.outer_pressure = envelope.outer_pressure;
  constants.base.radius = radius.front();
  constants.base.mass_above = model.state[0][unknown::mass_above];
  constants.grid.lagrangian_faces = cells;
  return model;
}

/// Adds a smooth circulation, of this speed over the photospheric sound speed, that fades toward
/// both boundaries. The horizontal flow runs both ways.
inline void stir(Model& model, double mach) {
  const double speed = mach * model.problem.constants.typical_speed;
  const double spacing = std::numbers::pi / (model.points() - 1);
  for (int i = 1; i + 1 < model.points(); ++i) {
    const double bump = std::pow(std::sin(i * spacing), 4);
    const double middle = (i - 0.5) * spacing;
    model.state[i][unknown::velocity + up] = 0.5 * speed * bump;
    model.state[i][unknown::velocity + down] = -speed * bump;
    model.state[i][unknown::horizontal_velocity] =
        -3 * speed * std::pow(std::sin(middle), 4) * std::cos(middle);
  }
}

/// Takes time steps of the caller's choice. Throws if one fails.
class Stepper {
 public:
  explicit Stepper(Model& model) : model_(model) {
    history_.restart(newton_.assembler(), model.problem, model.state);
  }

  void step(double length, double weight = 1) {
    const State before = model_.state;
    history_.centred(length, weight, time_);
    const NewtonResult result = newton_.solve(model_.problem, time_, model_.state, {1e-9, 40});
    if (!result) throw std::runtime_error(result.diagnosis(before));
    history_.record(newton_.assembler(), model_.problem, time_, length, before, model_.state);
  }

  /// These two describe the end of the last step.
  [[nodiscard]] const History& history() const { return history_; }
  [[nodiscard]] const Assembler& terms() { return newton_.assembler(); }

 private:
  Model& model_;
  Newton newton_;
  History history_;
  TimeDerivative time_;
};

}  // namespace twocol::testing
