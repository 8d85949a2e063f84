// Single terms against the formulae of Stökl (2008), with the interface area doubled.
#include <gtest/gtest.h>

#include "scheme/term_value.hpp"
#include "support/toy_envelope.hpp"

namespace twocol::testing {
namespace {

using constants::pi;

/// The paper's symbols, in and around one zone of a finely divided envelope.
class PaperTerms : public ::testing::Test {
 protected:
  static constexpr int zone = 70;
  Model model = toy_model(200);
  Coefficients& k = model.problem.constants;
  State& state = model.state;
  Assembler assembler;

  [[nodiscard]] double r(int i) const { return state[i][unknown::radius]; }
  [[nodiscard]] double r_mid(int i) const { return (r(i) + r(i - 1)) / 2; }
  [[nodiscard]] double volume(int i) const {
    return 4 * pi / 3 * (std::pow(r(i), 3) - std::pow(r(i - 1), 3));
  }
  [[nodiscard]] double cell_size() const { return 2 * r_mid(zone) * std::sqrt(2 / k.cells); }
  [[nodiscard]] double u(int i, Column c) const { return state[i][unknown::velocity + c]; }
  [[nodiscard]] double u_theta(int i) const { return state[i][unknown::horizontal_velocity]; }
  [[nodiscard]] Conditions cell(int i, Column c) const {
    return conditions(state[i][unknown::density + c], state[i][unknown::temperature + c], {});
  }
  /// r rho c_s.
  [[nodiscard]] double unit_viscosity(int i) const {
    const Conditions gas = cell(i, up);
    return r_mid(i) * gas.density *
           std::sqrt(5.0 / 3 * ideal_gas(gas).pressure.value / gas.density);
  }
  [[nodiscard]] double face_viscosity(int i) const {
    return (unit_viscosity(i) + unit_viscosity(i + 1)) / 2;
  }

  Block residual() {
    assembler.evaluate(model.problem, {}, state);
    return assembler.residual()[zone];
  }

  /// What a viscosity adds to the zone's equations.
  Block added_by(ViscosityCoefficients q) {
    k.viscosity = {};
    const Block without = residual();
    k.viscosity = q;
    Block added = residual();
    for (int e = 0; e < block_size; ++e) added[e] -= without[e];
    return added;
  }

  /// The paper's F_Q1 or F_Q2.
  [[nodiscard]] double radial_force(const Block& added, Column c) const {
    const double other = c == up ? k.fraction[down] : -k.fraction[up];
    return k.fraction[c] *
           (added[equation::mean_motion] + other * added[equation::contrast_motion]);
  }

  /// Checks F_Q and E_Q of column c for the viscosity mu(i) of cell i.
  template <class Viscosity>
  void expect_radial_viscosity(const Block& added, Column c, Viscosity mu) const {
    const auto strain = [&](int i) {
      return (u(i, c) - u(i - 1, c)) / (r(i) - r(i - 1)) - (u(i, c) + u(i - 1, c)) / 2 / r_mid(i);
    };
    const auto stress = [&](int i) { return mu(i) * std::pow(r_mid(i), 3) * strain(i); };
    const double force =
        -k.fraction[c] * 8 * pi / (3 * r(zone)) * (stress(zone + 1) - stress(zone));
    const double heat = -mu(zone) * 2 / 3 * std::pow(strain(zone), 2) * volume(zone);
    EXPECT_NEAR(radial_force(added, c), force, 1e-6 * std::abs(force));
    EXPECT_NEAR(added[equation::energy + c], heat, 1e-6 * std::abs(heat));
  }
};

TEST_F(PaperTerms, HorizontalForceIsThePressureDifferenceOverTheCellSize) {
  k.eddington_factor = 0.4;
  state[zone][unknown::density + up] *= 1.001;
  state[zone][unknown::radiation + up] *= 2;
  const auto pressure = [&](Column c) {
    return ideal_gas(cell(zone, c)).pressure.value + 0.3 * state[zone][unknown::radiation + c];
  };
  const double gradient = (pressure(down) - pressure(up)) / cell_size();
  EXPECT_NEAR(residual()[equation::horizontal_motion] / volume(zone) / gradient, 1, 1e-7);
}

TEST_F(PaperTerms, RadiationDiffusesAcrossTheCellSize) {
  state[zone][unknown::radiation + up] *= 1.1;
  state[zone][unknown::density + down] *= 1.5;
  double extinction = 0;
  for (const Column c : {up, down}) {
    extinction +=
        k.fraction[c] * power_law_opacity(cell(zone, c)).rosseland.value * cell(zone, c).density;
  }
  const double excess =
      state[zone][unknown::radiation + up] - state[zone][unknown::radiation + down];
  const double flux = constants::light_speed / (3 * extinction) * excess / cell_size();
  const double power =
      flux * pi * std::sqrt(k.cells / 2) * (r(zone) * r(zone) - r(zone - 1) * r(zone - 1));
  const Block equations = residual();
  EXPECT_NEAR(k.fraction[up] * equations[equation::energy + up] / power, 1, 1e-7);
  EXPECT_NEAR(k.fraction[down] * equations[equation::energy + down] / power, -1, 1e-7);
}

TEST_F(PaperTerms, HomologousFlowAndRigidRotationHaveNoStress) {
  k.viscosity = {.linear = 1, .quadratic = 1, .horizontal_shear = 1};
  const auto stresses = [&](double power) {
    for (int i = 1; i < model.points(); ++i) {
      for (const Column c : {up, down}) {
        state[i][unknown::velocity + c] = -1e5 * std::pow(r(i) / r(0), power);
      }
      state[i][unknown::horizontal_velocity] = 1e5 * std::pow(r_mid(i) / r(0), power);
    }
    residual();
    return std::array{term_value<equations::RadialStress>(assembler, zone, up),
                      term_value<equations::RadialStress>(assembler, zone, down),
                      term_value<equations::HorizontalStress>(assembler, zone)};
  };
  const std::array uniform = stresses(1);
  const std::array strained = stresses(2);
  for (int n = 0; n < 3; ++n) EXPECT_LT(std::abs(uniform[n]), 1e-10 * std::abs(strained[n]));
}

TEST_F(PaperTerms, LinearViscosity) {
  stir(model, 0.3);
  for (const Column c : {up, down}) {
    expect_radial_viscosity(added_by({.linear = 0.01}), c,
                            [&](int i) { return 0.01 * unit_viscosity(i); });
  }
}

TEST_F(PaperTerms, QuadraticViscosityActsOnlyInCompression) {
  stir(model, 0.3);  // here the downdraft is compressed and the updraft expands
  const Block added = added_by({.quadratic = 0.1});
  expect_radial_viscosity(added, down, [&](int i) {
    const double divergence =
        4 * pi * (r(i) * r(i) * u(i, down) - r(i - 1) * r(i - 1) * u(i - 1, down)) / volume(i);
    return -std::pow(0.1 * r_mid(i), 2) * cell(i, down).density * divergence;
  });
  EXPECT_EQ(added[equation::energy + up], 0);
}

// The heat of the two shear viscosities is the work of their forces, which equals the paper's
// expression only to second order in the cell width.
TEST_F(PaperTerms, ShearViscosity) {
  stir(model, 0.3);
  const Block added = added_by({.shear = 0.01});
  const auto slip = [&](int i) { return u(i, up) - u(i, down); };
  const double force = 0.01 * face_viscosity(zone) * k.cells / (4 * r(zone) * r(zone)) *
                       slip(zone) * (volume(zone) + volume(zone + 1)) / 4;
  const double heat = -0.01 * unit_viscosity(zone) * k.cells / 8 * volume(zone) *
                      std::pow((slip(zone) + slip(zone - 1)) / 2 / r_mid(zone), 2);
  for (const Column c : {up, down}) {
    EXPECT_NEAR(radial_force(added, c) / force, c == up ? 1 : -1, 1e-5);
    EXPECT_NEAR(added[equation::energy + c] / heat, 1, 1e-3);
  }
}

// The horizontal equation is twice the paper's, and H_vol is half the shell's volume.
TEST_F(PaperTerms, HorizontalViscosity) {
  stir(model, 0.3);
  const Block added = added_by({.horizontal = 0.01});
  const double drag = 0.01 * unit_viscosity(zone) * 4 * k.cells / 3 * u_theta(zone) /
                      std::pow(r_mid(zone), 2) * volume(zone);
  EXPECT_NEAR(added[equation::horizontal_motion] / drag, 1, 1e-7);
  for (const Column c : {up, down}) {
    EXPECT_NEAR(added[equation::energy + c] / (drag * u_theta(zone)), -1, 1e-7);
  }
}

TEST_F(PaperTerms, HorizontalShearViscosity) {
  stir(model, 0.3);
  for (int i = 1; i < model.points(); ++i) {
    state[i][unknown::horizontal_velocity] = 10.0 * i * i;
  }
  const Block added = added_by({.horizontal_shear = 0.01});
  const auto strain = [&](int i) {
    return (u_theta(i + 1) - u_theta(i)) / (r_mid(i + 1) - r_mid(i)) -
           (u_theta(i + 1) + u_theta(i)) / 2 / r(i);
  };
  const auto stress = [&](int i) {
    return 0.01 * face_viscosity(i) * std::pow(r(i), 3) * strain(i);
  };
  const double force = -2 * pi / r_mid(zone) * (stress(zone) - stress(zone - 1));
  const double heat = -0.01 * unit_viscosity(zone) * volume(zone) *
                      std::pow((strain(zone) + strain(zone - 1)) / 2, 2);
  EXPECT_NEAR(added[equation::horizontal_motion] / force, 2, 1e-6);
  for (const Column c : {up, down}) EXPECT_NEAR(added[equation::energy + c] / heat, 1, 1e-3);
}

}  // namespace
}  // namespace twocol::testing
