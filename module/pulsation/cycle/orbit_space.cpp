#include "pulsation/cycle/orbit_space.hpp"

#include <algorithm>

#include "scheme/shells.hpp"
#include "solver/newton/correction.hpp"

namespace twocol {

Eigen::VectorXd vector_between(const State& from, const State& to) {
  BlockVector change;
  change_between(from, to, change);
  return flat(change);
}

void shift_state(Model& model, const BlockVector& change, double factor) {
  const Coefficients& constants = model.problem.constants;
  const State old = model.state;
  State& state = model.state;
  apply_change(state, change, factor);
  const int deep = constants.grid.lagrangian_faces;
  double outer_mass = 0;
  for (int i = deep + 1; i < model.points(); ++i) {
    const double width = cell_width(old, i);
    state[i][unknown::radius] =
        state[i - 1][unknown::radius] + width * std::exp(factor * cell_width(change, i) / width);
    outer_mass += cell_mass(constants, state, i);
  }
  for (int i = 1; i < model.points(); ++i) {
    const double excess = i > deep
                              ? outer_mass / old[deep][unknown::mass_above]
                              : cell_mass(constants, state, i) /
                                    (old[i - 1][unknown::mass_above] - old[i][unknown::mass_above]);
    for (const Column c : {up, down}) state[i][unknown::density + c] /= excess;
  }
  integrate_mass(constants, state);
}

void keep_masses(const Coefficients& constants, const State& state, BlockVector& change) {
  const int deep = constants.grid.lagrangian_faces;
  const int zones = static_cast<int>(state.size());
  std::vector<double> gains(zones);  // of ln(mass)
  double outer_gain = 0;
  for (int i = 1; i < zones; ++i) {
    const auto swept = [&](int k) {
      return sphere_area(state[k][unknown::radius]) * change[k][unknown::radius];
    };
    gains[i] = (swept(i) - swept(i - 1)) /
               shell_volume(state[i - 1][unknown::radius], state[i][unknown::radius]);
    for (const Column c : {up, down}) {
      gains[i] += constants.fraction[c] * state[i][unknown::density + c] *
                  change[i][unknown::density + c] /
                  column_mean(constants, state[i], unknown::density);
    }
    if (i > deep)
      outer_gain += gains[i] * cell_mass(constants, state, i) / state[deep][unknown::mass_above];
  }
  change.back()[unknown::mass_above] = 0;
  for (int i = zones - 1; i > 0; --i) {
    const double excess = i > deep ? outer_gain : gains[i];
    for (const Column c : {up, down}) change[i][unknown::density + c] -= excess;
    change[i - 1][unknown::mass_above] =
        change[i][unknown::mass_above] + (gains[i] - excess) * cell_mass(constants, state, i);
  }
}

OrbitSpace::OrbitSpace(const Model& rest, int mode)
    : mode_(mode),
      rest_(rest.state),
      masses_(face_masses(rest_)),
      fraction_{rest.problem.constants.fraction[up], rest.problem.constants.fraction[down]},
      metric_(Eigen::VectorXd::Zero(Eigen::Index{rest.points()} * block_size)),
      speed_(metric_) {
  Assembler terms;
  terms.evaluate(rest.problem, {}, rest_);
  modes_ = adiabatic_modes(terms, rest.problem.constants, rest_, std::max(mode + 2, 4));

  constexpr double second_ionisation = 4e4;  // K, of helium
  const double fading_mass = rest_[lagrangian_faces(rest_, second_ionisation)][unknown::mass_above];
  atmosphere_ = rest_[lagrangian_faces(rest_, 2.5e4)][unknown::mass_above];
  const double brisk = 5 * rest.problem.constants.typical_speed;  // counts as a doubled density
  const std::vector<double>& shape = modes_[mode].displacement;
  double inertia = 0;
  for (int i = 0; i < rest.points(); ++i) {
    inertia += masses_[i] * shape[i] * shape[i];
    for (const Column c : {up, down}) {
      const double weight =
          fraction_[c] * masses_[i] / (rest_[i][unknown::mass_above] + fading_mass);
      metric_(i * block_size + unknown::density + c) = weight;
      metric_(i * block_size + unknown::temperature + c) = weight;
      metric_(i * block_size + unknown::velocity + c) = weight / (brisk * brisk);
      speed_(i * block_size + unknown::velocity + c) = fraction_[c] * masses_[i] * shape[i];
    }
  }
  speed_ /= inertia;
}

double OrbitSpace::length(const Eigen::VectorXd& x) const {
  return std::sqrt(x.cwiseAbs2().dot(metric_));
}

Eigen::VectorXd OrbitSpace::interior(const Eigen::VectorXd& change) const {
  const BlockVector whole = as_blocks(change);
  BlockVector faded = whole;
  for (std::size_t i = 1; i < rest_.size(); ++i) {
    const double depth = std::pow(rest_[i][unknown::mass_above] / atmosphere_, 3);
    const double share = depth / (1 + depth);
    for (double& value : faded[i]) value *= share;
    faded[i][unknown::radius] = faded[i - 1][unknown::radius] + share * cell_width(whole, i);
  }
  return flat(faded);
}

Eigen::VectorXd OrbitSpace::from_rest(const State& state) const {
  return vector_between(rest_, state);
}

double OrbitSpace::speed(const State& state) const { return speed(flat(state) - flat(rest_)); }

Eigen::Matrix<double, 1, strand_count> OrbitSpace::speeds(const Sheaf& changes) const {
  Eigen::Matrix<double, 1, strand_count> sum = Eigen::Matrix<double, 1, strand_count>::Zero();
  for (int i = 0; i < changes.blocks(); ++i) {
    for (const Column c : {up, down}) {
      const int place = i * block_size + unknown::velocity + c;
      sum += speed_(place) * changes.columns().row(place);
    }
  }
  return sum;
}

void OrbitSpace::push(const Model& model, double acceleration, TimeDerivative& time) const {
  const std::vector<double> masses = face_masses(model.state);
  for (int i = 1; i < model.points(); ++i) {
    const double impulse =
        masses[i] * acceleration * modes_[mode_].displacement[i] / time.rate[conserved::momentum];
    for (const Column c : {up, down}) {
      time.reference[i][conserved::momentum + c] += impulse;
      time.reference[i][conserved::kinetic_energy + c] +=
          impulse * model.state[i][unknown::velocity + c];
    }
  }
}

std::vector<double> OrbitSpace::energy_shares(const Eigen::VectorXcd& x) const {
  std::vector<double> shares;
  for (const AdiabaticMode& mode : modes_) {
    std::complex<double> overlap = 0;
    double inertia = 0;
    double energy = 0;
    for (int i = 0; i < std::ssize(masses_); ++i) {
      inertia += masses_[i] * mode.displacement[i] * mode.displacement[i];
      for (const Column c : {up, down}) {
        const std::complex<double> velocity = x(i * block_size + unknown::velocity + c);
        overlap += fraction_[c] * masses_[i] * mode.displacement[i] * velocity;
        energy += fraction_[c] * masses_[i] * std::norm(velocity);
      }
    }
    shares.push_back(std::norm(overlap) / (inertia * energy));
  }
  return shares;
}

}  // namespace twocol
