// What solutions of the equations must do: conserve, keep their symmetry, and converge.
#include <gtest/gtest.h>

#include "physics/formula_opacity.hpp"
#include "physics/saha_gas.hpp"
#include "scheme/term_value.hpp"
#include "support/figures.hpp"
#include "support/mirror.hpp"
#include "support/toy_envelope.hpp"

namespace twocol::testing {
namespace {

double total_mass(const Model& model) {
  double mass = 0;
  for (int i = 0; i < model.points(); ++i) {
    mass += cell_mass(model.problem.constants, model.state, i);
  }
  return mass;
}

/// Of the conserved quantities, or of their time derivatives.
double summed_energy(const Coefficients& constants, const std::vector<Conserved>& zones) {
  double sum = 0;
  for (const Conserved& zone : zones) {
    sum += zone[conserved::horizontal_kinetic_energy];
    for (const Column c : {up, down}) {
      sum += constants.fraction[c] *
             (zone[conserved::cell_energy + c] + zone[conserved::kinetic_energy + c]);
    }
  }
  return sum;
}

/// Luminosity and work in at the base, less those out at the surface, from the unknowns alone.
double power_through_boundaries(const Model& model) {
  const Coefficients& k = model.problem.constants;
  const Block& base = model.state.front();
  const Block& top = model.state.back();
  const double f = k.eddington_factor;
  const double top_area = sphere_area(top[unknown::radius]);
  double power = 0;
  for (const Column c : {up, down}) {
    const GasState gas = model.problem.microphysics.gas->at(conditions(
        base[unknown::density + c], base[unknown::temperature + c], model.problem.composition));
    const double base_pressure = gas.pressure.value + f * base[unknown::radiation + c];
    const double top_radiation = (4 / (1 + 3 * f) + 3 * k.backwarming) *
                                 top[unknown::luminosity + c] / (constants::light_speed * top_area);
    // Through an open base, what convection brings is part of the luminosity that is given.
    const double entering = k.open_base ? k.base.luminosity : base[unknown::luminosity + c];
    power += k.fraction[c] *
             (entering - top[unknown::luminosity + c] +
              sphere_area(base[unknown::radius]) * base_velocity(k, model.state) * base_pressure -
              top_area * top[unknown::velocity + c] * (k.outer_pressure + f * top_radiation));
  }
  return power;
}

/// The power that the paper's advection of horizontal momentum makes from nothing.
double spurious_power(const Assembler& terms) {
  double power = 0;
  for (int i = 1; i + 1 < terms.zones(); ++i) {
    power += term_value<equations::ExcessMassFlow>(terms, i) *
             term_value<equations::CarriedHorizontalVelocity>(terms, i) *
             (term_value<equations::HorizontalVelocity>(terms, i + 1) -
              term_value<equations::HorizontalVelocity>(terms, i));
  }
  return power;
}

/// Follows a stirred model through uneven steps, checking both budgets after each.
void expect_conservation(Model model, double step, double weight) {
  Coefficients& constants = model.problem.constants;
  stir(model, 0.3);
  const double mass = total_mass(model);
  Stepper stepper(model);
  double mass_error = 0;
  double energy_error = 0;  // over the luminosity
  double spurious = 0;
  for (int n = 0; n < 12; ++n) {
    const double length = step * (1 + 0.3 * std::sin(n));
    stepper.step(length, weight);
    double power = power_through_boundaries(model);
    if (constants.paper_advection) {
      power += spurious_power(stepper.terms());
      spurious = worse(spurious, std::abs(spurious_power(stepper.terms())));
    }
    const double gain = summed_energy(constants, stepper.history().derivative);
    energy_error = worse(energy_error, std::abs(gain - power) / constants.base.luminosity);
    mass_error = worse(mass_error, std::abs(total_mass(model) / mass - 1));
  }
  EXPECT_LT(recorded("mass_error", mass_error), 1e-12);
  EXPECT_LT(recorded("energy_error", energy_error), 1e-8);
  if (constants.paper_advection) {
    EXPECT_GT(recorded("spurious_power", spurious / constants.base.luminosity), 1e-5);
  }
}

TEST(Conservation, OnAGridThatFollowsTheGas) { expect_conservation(toy_model(40), 500, 1); }

TEST(Conservation, WithEveryTermAPistonAndAPartlyAdaptiveGrid) {
  Model model = static_model(with_every_term(toy_parameters()), toy_microphysics(), 50, 0);
  model.problem.constants.grid.lagrangian_faces = 10;
  model.problem.constants.base.velocity = 0.05 * model.problem.constants.typical_speed;
  model.problem.constants.base.moves_by_velocity = true;
  expect_conservation(model, 500, 0.52);
}

TEST(Conservation, WithEveryClosureAndAnOpenBaseThatMoves) {
  Model model = static_model(with_every_closure(toy_parameters()), toy_microphysics(), 50, 0);
  model.problem.constants.grid.lagrangian_faces = 10;
  model.problem.constants.base.velocity = 0.05 * model.problem.constants.typical_speed;
  model.problem.constants.base.moves_by_velocity = true;
  expect_conservation(model, 500, 0.52);
}

TEST(Conservation, InTheIonisationZonesOfACepheid) {
  Parameters parameters;
  parameters.base_temperature = 1e5;
  const Composition mixture = composition_of(parameters);
  expect_conservation(
      static_model(parameters, {saha_gas(mixture), formula_opacity(mixture)}, 150, 0), 100, 1);
}

TEST(Conservation, PaperAdvectionErrsByItsExcessMassFlowAlone) {
  Model model = toy_model(40);
  model.problem.constants.paper_advection = true;
  expect_conservation(model, 500, 1);
}

double state_difference(const Model& a, const Model& b) {
  BlockVector change;
  change_between(a.state, b.state, change);
  return largest_change(a.problem.constants, a.state, change).size;
}

TEST(Symmetry, IdenticalColumnsStayIdenticalInAKickedStar) {
  Model model = static_model(with_every_term(toy_parameters()), toy_microphysics(), 50, 0);
  stir(model, 0.3);
  for (Block& zone : model.state) {
    zone[unknown::velocity + down] = zone[unknown::velocity + up];
    zone[unknown::horizontal_velocity] = 0;
  }
  const Model start = model;
  Stepper stepper(model);
  for (int n = 0; n < 10; ++n) stepper.step(1000);
  EXPECT_GT(state_difference(model, start), 0.01);
  EXPECT_LT(recorded("contrast", state_difference(model, mirrored(model))), 1e-11);
}

TEST(Symmetry, SwappingTheColumnsMirrorsTheSolution) {
  Model model = static_model(with_every_term(toy_parameters()), toy_microphysics(), 50, 0);
  stir(model, 0.3);
  Model swapped = mirrored(model);
  for (Model* each : {&model, &swapped}) {
    Stepper stepper(*each);
    for (int n = 0; n < 10; ++n) stepper.step(500);
  }
  EXPECT_GT(state_difference(model, swapped), 0.01);
  // Ten steps, each to a Newton tolerance of 1e-9.
  EXPECT_LT(recorded("difference", state_difference(model, mirrored(swapped))), 1e-8);
}

/// The stationary state of a dwarf, whose atmosphere is plane to a part in a thousand. The first
/// guess is too hot, so that the answer owes nothing to it.
Model radiative_dwarf() {
  Parameters parameters = toy_parameters();
  parameters.mass = constants::solar_mass;
  parameters.luminosity = 0.1 * constants::solar_luminosity;
  Model model = static_model(parameters, toy_microphysics(), 200, 0);
  for (Block& zone : model.state) {
    for (const Column c : {up, down}) zone[unknown::temperature + c] *= 1.05;
  }
  const NewtonResult result = Newton().solve(model.problem, {}, model.state, {1e-8, 40});
  EXPECT_TRUE(result) << result.diagnosis(model.state);
  return model;
}

Conditions cell_of(const Model& model, int i) {
  return conditions(model.state[i][unknown::density], model.state[i][unknown::temperature], {});
}

TEST(RadiativeEnvelope, HasEddingtonsGreyAtmosphere) {
  const Model model = radiative_dwarf();
  EXPECT_LT(state_difference(model, mirrored(model)), 1e-9);
  const double teff4 = model.problem.constants.base.luminosity / constants::stefan_boltzmann /
                       sphere_area(model.state.back()[unknown::radius]);
  double depth = 0;
  double error = 0;
  for (int i = model.points() - 1; i > 0 && depth < 10; --i) {
    const Conditions cell = cell_of(model, i);
    const double thickness =
        power_law_opacity(cell).rosseland.value * cell.density * cell_width(model.state, i);
    const double grey = 0.75 * teff4 * (depth + thickness / 2 + 2.0 / 3);
    error = worse(error, std::abs(std::pow(cell.temperature, 4) / grey - 1));
    depth += thickness;
  }
  EXPECT_GE(depth, 10);
  EXPECT_LT(recorded("error", error), 2e-3);
}

TEST(RadiativeEnvelope, HasTheDiffusionGradient) {
  const Model model = radiative_dwarf();
  const Coefficients& k = model.problem.constants;
  const auto radiation_pressure = [](const Conditions& cell) {
    return constants::radiation * std::pow(cell.temperature, 4) / 3;
  };
  const auto pressure = [&](const Conditions& cell) {
    return ideal_gas(cell).pressure.value + radiation_pressure(cell);
  };
  double error = 0;
  for (int i = 1; i + 1 < model.points(); ++i) {
    const Conditions a = cell_of(model, i);
    const Conditions b = cell_of(model, i + 1);
    const Conditions face =
        conditions(std::sqrt(a.density * b.density), std::sqrt(a.temperature * b.temperature), {});
    const double mass = k.total_mass - model.state[i][unknown::mass_above];
    const double diffusion =
        power_law_opacity(face).rosseland.value * k.base.luminosity * pressure(face) /
        radiation_pressure(face) /
        (16 * constants::pi * constants::light_speed * constants::gravitation * mass);
    const double nabla =
        (a.ln_temperature - b.ln_temperature) / std::log(pressure(a) / pressure(b));
    error = worse(error, std::abs(nabla / diffusion - 1));
  }
  EXPECT_LT(recorded("error", error), 2e-3);
}

/// A circulation after about the time in which sound crosses a scale height, in uneven steps.
State circulated(int cells, int steps, double weight) {
  Model model = toy_model(cells, with_every_term(toy_parameters()));
  stir(model, 0.3);
  const auto clock = [&](double n) { return 3000 * (n / steps) * (1 + n / steps); };
  Stepper stepper(model);
  for (int n = 0; n < steps; ++n) stepper.step(clock(n + 1) - clock(n), weight);
  return model.state;
}

/// The mean difference of an unknown between two solutions, on the coarser one's grid.
double distance(const State& coarse, const State& fine, int name) {
  const std::size_t cells = coarse.size() - 1;
  const std::size_t ratio = (fine.size() - 1) / cells;
  const bool in_cell = name < unknown::velocity || name == unknown::horizontal_velocity;
  double sum = 0;
  for (std::size_t i = 1; i <= cells; ++i) {
    const double value =
        (fine[ratio * i][name] + fine[ratio * i - (in_cell ? ratio - 1 : 0)][name]) / 2;
    sum += std::abs(value - coarse[i][name]);
  }
  return sum / static_cast<double>(cells);
}

void expect_second_order(const State& coarse, const State& medium, const State& fine) {
  for (int name = 0; name < unknown::mass_above; ++name) {
    const double order = std::log2(distance(coarse, medium, name) / distance(medium, fine, name));
    EXPECT_NEAR(recorded("order_" + std::to_string(name), order), 2, 0.25) << unknown_name(name);
  }
}

TEST(Convergence, IsOfSecondOrderInSpace) {
  expect_second_order(circulated(80, 20, 1), circulated(160, 20, 1), circulated(320, 20, 1));
}

TEST(Convergence, IsOfSecondOrderInTimeWithBackwardDifferences) {
  expect_second_order(circulated(30, 40, 1), circulated(30, 80, 1), circulated(30, 160, 1));
}

TEST(Convergence, IsOfSecondOrderInTimeWithPartialCentring) {
  expect_second_order(circulated(30, 40, 0.6), circulated(30, 80, 0.6), circulated(30, 160, 0.6));
}

}  // namespace
}  // namespace twocol::testing
