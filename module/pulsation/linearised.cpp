#include "pulsation/linearised.hpp"

#include "pulsation/adiabatic_modes.hpp"
#include "scheme/shells.hpp"
#include "scheme/term_value.hpp"
#include "solver/newton/correction.hpp"
#include "solver/setup/star.hpp"

namespace twocol {
namespace {

/// The inner product: the mass, on the velocities alone, would make it the kinetic energy. The
/// other unknowns of the gas keep it definite.
Eigen::VectorXd energy_metric(const Linearised& equations) {
  Eigen::VectorXd metric = Eigen::VectorXd::Zero(equations.terms.zones() * block_size);
  for (int i = 0; i < equations.terms.zones(); ++i) {
    const double share = equations.masses[i] / equations.problem.constants.base.mass_above;
    for (int k = 0; k < unknown::radius; ++k) {
      metric(i * block_size + k) = share / (equations.scales[i][k] * equations.scales[i][k]);
    }
    for (const Column c : {up, down}) metric(i * block_size + unknown::luminosity + c) = 0;
  }
  return metric;
}

}  // namespace

Eigen::VectorXcd as_velocities(const std::vector<double>& push) {
  Eigen::VectorXcd x = Eigen::VectorXcd::Zero(std::ssize(push) * block_size);
  for (int i = 0; i < std::ssize(push); ++i) {
    for (const Column c : {up, down}) x(i * block_size + unknown::velocity + c) = push[i];
  }
  return x;
}

Linearised::Linearised(const Parameters& parameters, const Model& model)
    : problem(moving_problem(parameters, model)), state(model.state), masses(face_masses(state)) {
  inertia = terms.inertia(problem, state, 1 / Star(parameters).dynamical_time);
  TimeDerivative at_rest;
  terms.conserved(at_rest.reference);
  terms.linearise(problem, at_rest, state);
  unknown_scales(problem.constants, state, scales);
  for (int i = 0; i < terms.zones(); ++i) {
    double density = 0;
    for (const Column c : {up, down}) {
      density += problem.constants.fraction[c] * term_value<equations::CarriedDensity>(terms, i, c);
    }
    mass_per_length.push_back(density * sphere_area(state[i][unknown::radius]));
  }
}

Eigen::VectorXcd Linearised::displacement(const Eigen::VectorXcd& x) const {
  Eigen::VectorXcd moved(terms.zones());
  for (int i = 0; i < terms.zones(); ++i) {
    moved(i) = x(i * block_size + unknown::radius) +
               x(i * block_size + unknown::mass_above) / mass_per_length[i];
  }
  return moved;
}

double Linearised::mean_flow_share(const Eigen::VectorXcd& x, std::complex<double> sigma) const {
  const Eigen::VectorXcd moved = displacement(x);
  const double shares = problem.constants.fraction[up] * problem.constants.fraction[down];
  double mean = 0;
  double slip = 0;
  for (int i = 0; i < terms.zones(); ++i) {
    const int velocity = i * block_size + unknown::velocity;
    mean += masses[i] * std::norm(sigma * moved(i));
    slip += masses[i] * shares * std::norm(x(velocity + up) - x(velocity + down));
  }
  return mean / (mean + slip);
}

LinearMode Linearised::mode(std::complex<double> sigma, Eigen::VectorXcd x) const {
  x *= state.back()[unknown::radius] / displacement(x)(terms.zones() - 1);
  const Eigen::VectorXcd moved = displacement(x);
  LinearMode mode{
      .sigma = sigma, .change = {state, state}, .displacement = {moved.begin(), moved.end()}};
  for (int j = 0; j < x.size(); ++j) {
    mode.change[0][j / block_size][j % block_size] = x(j).real();
    mode.change[1][j / block_size][j % block_size] = x(j).imag();
  }
  return mode;
}

ModesNear::ModesNear(const Linearised& equations, std::complex<double> shift,
                     const Eigen::VectorXcd& push, int size)
    : inertia_(equations.inertia),
      shift_(shift),
      solver_(equations.terms.jacobian(), shift, inertia_, equations.scales),
      arnoldi_([this](const Eigen::VectorXcd& x) { return apply(x); }, push,
               energy_metric(equations), size) {}

Eigen::VectorXcd ModesNear::apply(const Eigen::VectorXcd& x) const {
  Eigen::VectorXcd pushed = Eigen::VectorXcd::Zero(x.size());
  inertia_.for_each([&](int i, BlockEntry entry, double value) {
    pushed(i * block_size + entry.row) += value * x((i + entry.offset) * block_size + entry.column);
  });
  return solver_.solve(pushed);
}

}  // namespace twocol
