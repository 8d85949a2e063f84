// For any sigma, the interior's wave moves the envelope's base and changes its luminosity. At a
// mode, the envelope answers with the pressure that the wave has there.
#include "pulsation/whole_modes.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "numerics/error.hpp"

namespace twocol {
namespace {

using Complex = std::complex<double>;
using Wave = std::vector<Strain<Complex>>;

Complex heating_at(const StarPoint& point, const Strain<Complex>& strain) {
  return point.nabla_ad * strain.pressure;  // dT / T
}

/// The change of the radiative luminosity at each point, if that of the temperature is adiabatic.
/// Convection keeps its flux.
std::vector<Complex> leaked_luminosity(std::span<const StarPoint> points, const Wave& wave) {
  std::vector<Complex> changes(points.size());
  for (std::size_t i = 1; i < points.size(); ++i) {
    const StarPoint& point = points[i];
    std::size_t below = i - 1;
    while (below > 0 && points[below].pressure < 1.01 * point.pressure) --below;
    const double fall = std::log(points[below].pressure / point.pressure);
    if (!(fall > 0)) continue;
    const Complex heating = heating_at(point, wave[i]);
    const Complex opacity = point.opacity_by_temperature * heating +
                            point.opacity_by_density * wave[i].pressure / point.gamma1;
    const Complex steepening = (heating_at(points[below], wave[below]) - heating) / fall;
    changes[i] = point.conductance() *
                 (point.nabla * (4.0 * wave[i].radius + 4.0 * heating - opacity) + steepening);
  }
  return changes;
}

/// Around each point, in g. Those of the outer layers are lost in the rounding of enclosed masses.
std::vector<double> point_masses(std::span<const StarPoint> points) {
  std::vector<double> masses(points.size());
  for (std::size_t i = 1; i < points.size(); ++i) {
    const double width = points[i].radius - points[i - 1].radius;
    for (const std::size_t end : {i - 1, i}) {
      masses[end] +=
          2 * constants::pi * std::pow(points[end].radius, 2) * points[end].density * width;
    }
  }
  return masses;
}

/// Where the function (a + b s) / (1 + c s) through three points vanishes. The envelope's answer
/// has poles, which a secant would stumble over.
Complex rational_root(std::span<const std::pair<Complex, Complex>, 3> points) {
  const auto& [s0, f0] = points[0];
  const auto& [s1, f1] = points[1];
  const auto& [s2, f2] = points[2];
  const Complex first = (f2 - f0) / (s2 - s0);
  const Complex second = (f2 - f1) / (s2 - s1);
  return s2 - f2 * (f1 - f0) / (f1 * first - f0 * second);
}

}  // namespace

struct WholeEquations::Attempt {
  Complex sigma;
  Wave wave;
  std::vector<Complex> luminosity;
  Eigen::VectorXcd change;  // of the envelope
  Complex pressure;         // its dP / P at the base, with the turbulent pressure
};

WholeEquations::WholeEquations(const Parameters& parameters, const Model& model,
                               std::span<const StarPoint> interior, const PointModel& structure)
    : envelope_(parameters, model), interior_(interior), structure_(structure) {}

WholeEquations::Attempt WholeEquations::attempt(Complex sigma) const {
  Attempt at{sigma, radial_wave(interior_, -sigma * sigma), {}, {}, 0};
  at.luminosity = leaked_luminosity(interior_, at.wave);
  Eigen::VectorXcd forcing = Eigen::VectorXcd::Zero(envelope_.terms.zones() * block_size);
  forcing(equation::grid) = interior_.back().radius * at.wave.back().radius;
  for (const Column c : {up, down}) forcing(equation::energy + c) = at.luminosity.back();
  const ComplexBandSolver solver(envelope_.terms.jacobian(), sigma, envelope_.inertia,
                                 envelope_.scales);
  at.change = solver.solve(forcing);

  // The atmosphere above pushes back, in proportion to the surface's displacement.
  const int top = envelope_.terms.zones() - 1;
  const double radius = envelope_.state[top][unknown::radius];
  const int place = top * block_size + unknown::radius;
  forcing.setZero();
  forcing(top * block_size + equation::mean_motion) =
      -4 * constants::pi * radius * envelope_.problem.constants.outer_pressure *
      atmosphere_impedance(structure_.points.back(), sigma);
  const Eigen::VectorXcd pushed = solver.solve(forcing);
  at.change += at.change(place) / (1.0 - pushed(place)) * pushed;

  const Coefficients& constants = envelope_.problem.constants;
  for (const Column c : {up, down}) {
    const Response gas = envelope_.terms.gas(0, c).pressure;
    const double radiation =
        constants.eddington_factor * envelope_.state[0][unknown::radiation + c];
    const double velocity = envelope_.state[0][unknown::velocity + c];
    const double flow = envelope_.state[0][unknown::density + c] * velocity;
    at.pressure += constants.fraction[c] / interior_.back().pressure *
                   ((gas.d_ln_density + flow * velocity) * at.change(unknown::density + c) +
                    gas.d_ln_temperature * at.change(unknown::temperature + c) +
                    radiation * at.change(unknown::radiation + c) +
                    2 * flow * at.change(unknown::velocity + c));
  }
  return at;
}

WholeMode WholeEquations::mode(int order, Complex offset) const {
  const double adiabatic = adiabatic_frequency(structure_.points, order);
  const double spacing = adiabatic_frequency(structure_.points, order + 1) - adiabatic;
  const Complex guess = Complex(0, adiabatic) + offset;
  std::vector<std::pair<Complex, Complex>> tried;
  for (Complex sigma = guess; tried.size() < 25 && std::abs(sigma - guess) < 2 * spacing;) {
    Attempt at = attempt(sigma);
    tried.emplace_back(sigma, at.pressure - at.wave.back().pressure);
    const auto& [before, missed] = tried[std::max<std::size_t>(tried.size(), 2) - 2];
    Complex step = Complex(0, 1e-3 * spacing);
    if (tried.size() == 2) step = -tried[1].second * (sigma - before) / (tried[1].second - missed);
    if (tried.size() > 2) step = rational_root(std::span(tried).last<3>()) - sigma;
    if (std::abs(step) < 1e-7 * spacing) {
      if (std::abs(sigma.imag() - guess.imag()) > spacing / 2) break;
      at.sigma += step;
      return mode_of(at, adiabatic);
    }
    sigma += step / std::max(1.0, std::abs(step) / (0.2 * spacing));
  }
  throw ConvergenceError(fmt::format(
      "mode {} cannot be identified: no oscillation of the star lies near its adiabatic period of "
      "{:.4g} d",
      order, 2 * constants::pi / adiabatic / constants::day));
}

WholeMode WholeEquations::mode_of(const Attempt& found, double adiabatic) const {
  WholeMode mode{.envelope = envelope_.mode(found.sigma, found.change),
                 .strain = found.wave,
                 .luminosity = found.luminosity,
                 .work = std::vector<double>(interior_.size())};
  const std::vector<Complex>& moved = mode.envelope.displacement;
  const Complex scale = moved.front() / (interior_.back().radius * found.wave.back().radius);
  for (std::size_t i = 0; i < interior_.size(); ++i) {
    mode.strain[i] = {scale * found.wave[i].radius, scale * found.wave[i].pressure};
    mode.luminosity[i] *= scale;
  }

  const std::vector<StarPoint>& points = structure_.points;
  const std::vector<double> masses = point_masses(points);
  const std::vector<Strain<double>> guide = radial_wave(std::span(points), adiabatic * adiabatic);
  Complex overlap = 0;
  double own = 0;  // the sum of m |dr|^2
  double guides = 0;
  double surface = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const std::size_t zone = i + 1 - interior_.size();
    const Complex displacement = i < interior_.size() ? points[i].radius * mode.strain[i].radius
                                                      : (moved[zone - 1] + moved[zone]) / 2.0;
    overlap += masses[i] * displacement * points[i].radius * guide[i].radius;
    own += masses[i] * std::norm(displacement);
    guides += masses[i] * std::pow(points[i].radius * guide[i].radius, 2);
    if (points[i].radius <= structure_.radius) surface = std::norm(displacement);
  }
  for (std::size_t i = 0; i < moved.size(); ++i) {
    mode.envelope_share += envelope_.masses[i] * std::norm(moved[i]) / own;
  }
  mode.inertia = own / surface;
  mode.envelope.likeness = std::norm(overlap) / (own * guides);
  mode.envelope.adiabatic_period = 2 * constants::pi / adiabatic;

  // The gas works by Re(conj(dT / T) heat) / 2 a second (Eddington).
  const double energy = own * std::norm(found.sigma.imag()) / 2;
  for (std::size_t i = 1; i < interior_.size(); ++i) {
    const StarPoint& point = interior_[i];
    const Complex heating = heating_at(point, mode.strain[i]);
    const Complex mean = (heating + heating_at(interior_[i - 1], mode.strain[i - 1])) / 2.0;
    const Complex burnt =
        masses[i] * (point.burning_by_temperature * heating +
                     point.burning_by_density * mode.strain[i].pressure / point.gamma1);
    const Complex heat = burnt - (mode.luminosity[i] - mode.luminosity[i - 1]);
    mode.work[i] =
        mode.work[i - 1] + (std::conj(mean) * heat).real() / 2 * mode.envelope.period() / energy;
  }
  mode.envelope.sigma += mode.work.back() / (2 * mode.envelope.period());
  return mode;
}

}  // namespace twocol
