// The host of pulsating_interior.cpp: implicit Lagrangian hydrodynamics with radiative diffusion,
// between a rigid core and a twocol envelope. Cell k lies between faces k and k + 1, and the last
// face is the interface. All values are in cgs.
#pragma once

#include <cmath>
#include <stdexcept>
#include <twocol.hpp>
#include <utility>
#include <vector>

#include "band_matrix.hpp"

inline constexpr double pi = 3.141592653589793;
inline constexpr double gravitation = 6.67430e-8;
inline constexpr double stefan_boltzmann = 5.670374419e-5;

/// A quantity's last two values, for the second-order backward formula with even steps. That is
/// twocol's formula too, at the default "time_centring" of 1.
struct Past {
  double last = 0;
  double before = 0;

  /// Zero for an infinite step, which so gives the stationary equations.
  [[nodiscard]] double rate(double now, double step) const {
    return (1.5 * (now - last) - 0.5 * (last - before)) / step;
  }
  void record(double now) { before = std::exchange(last, now); }
  /// Records the value that has this rate: a sum over time.
  void integrate(double rate, double step) { record(last + (last - before + 2 * step * rate) / 3); }
};

class LagrangianInterior {
 public:
  /// Takes the cells of `star` that are hotter than `interface_temperature`, relaxes `envelope` on
  /// top of them, and brings the two into a common equilibrium.
  LagrangianInterior(const twocol::Envelope& star, double interface_temperature,
                     twocol::Envelope& envelope)
      : envelope_(envelope),
        mass_(star.fetch("enclosed_mass")),
        core_radius_(star.fetch("radius").front()),
        core_luminosity_(star.get("luminosity")) {
    const std::vector<double> radius = star.fetch("radius");
    const std::vector<double> temperature = star.fetch("temperature");
    for (; temperature[cells_] > interface_temperature; ++cells_) {
      unknowns_.insert(unknowns_.end(), {std::log(temperature[cells_]),
                                         std::log(radius[cells_ + 1] / radius.front()), 1.0});
    }
    unit_radius_ = core_radius_;
    faces_.resize(cells_ + 1);
    energies_.resize(cells_);

    envelope_.set_base(base());
    envelope_.relax();
    solve(INFINITY);
    record(INFINITY);
    record(INFINITY);  // it has always been at rest
  }

  /// One step of interior and envelope together, during which the core grows to `core_radius`.
  void advance(double step, double core_radius) {
    core_radius_ = core_radius;
    for (std::size_t j = 0; j < unknowns_.size(); ++j) unknowns_[j] += last_[j] - before_[j];
    solve(step);
    record(step);
    work_given_.integrate(response_.pressure * area(cells_) * faces_.back().velocity.last, step);
    heat_given_.integrate(luminosity(cells_) - core_luminosity_, step);
  }

  /// Internal, kinetic and gravitational.
  [[nodiscard]] double energy() const {
    double sum = 0;
    for (int k = 0; k < cells_; ++k) {
      const double speed = faces_[k + 1].velocity.last;
      sum += cell_mass(k) * energies_[k].last +
             face_mass(k + 1) * (speed * speed / 2 - gravitation * mass_[k + 1] / radius(k + 1));
    }
    return sum;
  }

  /// Sums over time at the interface. The heat is that beyond the core's steady luminosity.
  [[nodiscard]] double work_given() const { return work_given_.last; }
  [[nodiscard]] double heat_given() const { return heat_given_.last; }

  [[nodiscard]] int cells() const { return cells_; }
  [[nodiscard]] int trials() const { return trials_; }

 private:
  // The unknowns of cell k and of the face above it.
  enum Unknown { ln_temperature, ln_radius, relative_luminosity, per_cell };
  [[nodiscard]] double unknown(int k, Unknown which) const {
    return unknowns_[per_cell * k + which];
  }

  [[nodiscard]] double radius(int face) const {
    return face == 0 ? core_radius_ : unit_radius_ * std::exp(unknown(face - 1, ln_radius));
  }
  [[nodiscard]] double luminosity(int face) const {
    return core_luminosity_ * (face == 0 ? 1 : unknown(face - 1, relative_luminosity));
  }
  [[nodiscard]] double area(int face) const { return 4 * pi * radius(face) * radius(face); }
  [[nodiscard]] double volume(int face) const { return area(face) * radius(face) / 3; }
  [[nodiscard]] double velocity(int face, double step) const {
    return faces_[face].volume.rate(volume(face), step) / area(face);
  }
  [[nodiscard]] double cell_mass(int k) const { return mass_[k + 1] - mass_[k]; }
  /// The interface has half a cell on this side; twocol moves the other half.
  [[nodiscard]] double face_mass(int face) const {
    return (mass_[std::min(face + 1, cells_)] - mass_[face - 1]) / 2;
  }
  [[nodiscard]] double density(int k) const { return cell_mass(k) / (volume(k + 1) - volume(k)); }
  [[nodiscard]] twocol::Base base() const {
    return {mass_[cells_], radius(cells_), 0, luminosity(cells_)};
  }

  struct Gas {
    double temperature;
    double pressure;
    double energy;
    double opacity;
  };

  /// Cell k, to first order about the state at which matter was last evaluated.
  [[nodiscard]] Gas gas(int k) const {
    const double temperature = std::exp(unknown(k, ln_temperature));
    const double d = density(k) / density_[k] - 1;
    const double t = temperature / temperature_[k] - 1;
    const twocol::Matter& m = matter_;
    return {temperature, m.pressure[k] * (1 + m.dlnp_dlnrho[k] * d + m.dlnp_dlnt[k] * t),
            m.energy[k] * (1 + m.dlne_dlnrho[k] * d + m.dlne_dlnt[k] * t),
            m.opacity[k] * (1 + m.dlnkappa_dlnrho[k] * d + m.dlnkappa_dlnt[k] * t)};
  }

  /// The outer boundary condition: the envelope's answer, to first order about its last trial.
  [[nodiscard]] Gas interface(double opacity) const {
    const twocol_response& e = response_;
    const double r = radius(cells_) / e.radius - 1;
    const double l = luminosity(cells_) / e.luminosity - 1;
    return {e.temperature * (1 + e.dlnt_dlnr * r + e.dlnt_dlnl * l),
            e.pressure * (1 + e.dlnp_dlnr * r + e.dlnp_dlnl * l), 0, opacity};
  }

  /// Energy in each cell; momentum and radiative diffusion at the face above it.
  [[nodiscard]] std::vector<double> residual(double step) const {
    std::vector<double> rows;
    Gas above = gas(0);
    for (int k = 0; k < cells_; ++k) {
      const int face = k + 1;
      const Gas cell = above;
      above = face < cells_ ? gas(face) : interface(cell.opacity);
      const double r = radius(face);
      const double a = area(face);
      const double swelling = a * velocity(face, step) - area(k) * velocity(k, step);
      const double acceleration = faces_[face].velocity.rate(velocity(face, step), step);
      const double conductance =
          8 * stefan_boltzmann * a * a / (3 * (cell.opacity + above.opacity) * face_mass(face));
      rows.push_back(cell_mass(k) * energies_[k].rate(cell.energy, step) +
                     cell.pressure * swelling + (luminosity(face) - luminosity(k)));
      rows.push_back(face_mass(face) * (acceleration + gravitation * mass_[face] / (r * r)) +
                     a * (above.pressure - cell.pressure));
      rows.push_back(luminosity(face) + conductance * (std::pow(above.temperature, 4) -
                                                       std::pow(cell.temperature, 4)));
    }
    return rows;
  }

  /// By differences, several columns at once. They call neither the envelope nor the gas law.
  BandMatrix jacobian(double step, const std::vector<double>& rows) {
    constexpr int reach = 2 * per_cell - 1;
    constexpr int stride = 2 * reach + 1;
    constexpr double shift = 1e-8;
    const int size = per_cell * cells_;
    const std::vector<double> centre = unknowns_;
    BandMatrix matrix(size, reach);
    for (int first = 0; first < stride; ++first) {
      for (int j = first; j < size; j += stride) unknowns_[j] += shift;
      const std::vector<double> shifted = residual(step);
      unknowns_ = centre;
      for (int j = first; j < size; j += stride) {
        for (int row = std::max(j - reach, 0); row < std::min(j + reach + 1, size); ++row) {
          matrix(row, j) = (shifted[row] - rows[row]) / shift;
        }
      }
    }
    return matrix;
  }

  /// Newton's method on interior and interface at once. Each iteration is one trial of twocol.
  void solve(double step) {
    const double tolerance = std::isinf(step) ? 1e-7 : 1e-9;
    density_.resize(cells_);
    temperature_.resize(cells_);
    for (int iteration = 0; iteration < 20; ++iteration) {
      envelope_.set_base(base());
      std::isinf(step) ? envelope_.try_relax() : envelope_.try_advance(step);
      response_ = envelope_.fetch_response();
      ++trials_;

      for (int k = 0; k < cells_; ++k) {
        density_[k] = density(k);
        temperature_[k] = std::exp(unknown(k, ln_temperature));
      }
      matter_ = envelope_.evaluate_matter(density_, temperature_);

      const std::vector<double> rows = residual(step);
      const std::vector<double> correction = jacobian(step, rows).solve(rows);
      bool converged = true;
      for (std::size_t j = 0; j < correction.size(); ++j) {
        unknowns_[j] -= correction[j];
        converged = converged && std::abs(correction[j]) < tolerance;
      }
      if (converged) return envelope_.commit();
    }
    envelope_.rollback();
    throw std::runtime_error("interior and envelope do not agree after 20 iterations");
  }

  void record(double step) {
    for (int face = 0; face <= cells_; ++face) {
      faces_[face].velocity.record(velocity(face, step));
      faces_[face].volume.record(volume(face));
    }
    for (int k = 0; k < cells_; ++k) energies_[k].record(gas(k).energy);
    before_ = std::exchange(last_, unknowns_);
  }

  struct FacePast {
    Past volume;
    Past velocity;
  };

  twocol::Envelope& envelope_;
  int cells_ = 0;
  std::vector<double> mass_;  // inside each face
  double core_radius_;
  double core_luminosity_;
  double unit_radius_;

  std::vector<double> unknowns_, last_, before_;
  std::vector<FacePast> faces_;
  std::vector<Past> energies_;  // per gram
  Past work_given_;
  Past heat_given_;
  int trials_ = 0;

  // Of the latest iteration.
  std::vector<double> density_, temperature_;
  twocol::Matter matter_;
  twocol_response response_{};
};
