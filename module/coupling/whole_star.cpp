#include "coupling/whole_star.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "coupling/envelope_points.hpp"
#include "coupling/interior.hpp"
#include "numerics/error.hpp"
#include "scheme/photosphere.hpp"
#include "scheme/shells.hpp"
#include "solver/setup/star.hpp"

namespace twocol {
namespace {

// The seam is the outermost point that is this hot, and holds this much heat above it.
constexpr double least_temperature = 2e4;   // K
constexpr double closed_temperature = 2e5;  // K, for a base that no flow may cross
constexpr double least_contrast = 4;        // to Teff
constexpr double least_heat = 25;           // P / rho times the mass, in L sqrt(R^3 / GM)
constexpr double deepest_seam = 0.3;        // in R

constexpr double seam_tolerance = 2e-5;  // in ln P and ln rho
constexpr double largest_move = 0.15;    // of ln(resistance) in one step
constexpr double most_resistance = 5;

class ScaledOpacity final : public Opacity {
 public:
  ScaledOpacity(std::shared_ptr<const Opacity> plain, double factor)
      : plain_(std::move(plain)), factor_(factor) {}

  void evaluate(std::span<const Conditions> cells, std::span<OpacityState> states) const override {
    plain_->evaluate(cells, states);
    for (OpacityState& state : states) {
      for (Response* mean : {&state.rosseland, &state.planck}) {
        *mean = {factor_ * mean->value, factor_ * mean->d_ln_density,
                 factor_ * mean->d_ln_temperature};
      }
    }
  }
  [[nodiscard]] bool covers(const Conditions& cell) const override { return plain_->covers(cell); }
  [[nodiscard]] std::string description() const override { return plain_->description(); }
  [[nodiscard]] bool calls_host() const override { return plain_->calls_host(); }

 private:
  std::shared_ptr<const Opacity> plain_;
  double factor_;
};

/// If it all lay at the point's own radius.
double mass_weighing_on(const StarPoint& point) {
  return point.pressure * sphere_area(point.radius) / point.gravity();
}

void refuse_another_star(const Parameters& envelope, const PointModel& interior) {
  for (const auto& [name, ratio, tolerance] :
       {std::tuple{"mass", interior.mass / envelope.mass, 0.01},
        {"luminosity", interior.luminosity / envelope.luminosity, 0.05}}) {
    if (std::abs(ratio - 1) < tolerance) continue;
    throw InputError(fmt::format(
        "the interior is another star's: it has {:.4g} times the envelope's {}; relax that model",
        ratio, name));
  }
  if (const double reach = interior.points.back().radius / Star(envelope).radius;
      reach < deepest_seam || std::abs(std::log(interior.radius / Star(envelope).radius)) > 1) {
    throw InputError(fmt::format(
        "the interior ends at {:.3g} times the envelope's radius; relax that model", reach));
  }
}

std::size_t seam_of(const std::vector<StarPoint>& points, const Parameters& parameters) {
  const Star star(parameters);
  const auto is_deep_enough = [&](const StarPoint& point) {
    if (parameters.seam_temperature > 0) return point.temperature >= parameters.seam_temperature;
    const double heat = point.pressure / point.density * mass_weighing_on(point);
    return point.temperature >=
               std::max(parameters.open_base ? least_temperature : closed_temperature,
                        least_contrast * parameters.teff) &&
           heat >= least_heat * parameters.luminosity * star.dynamical_time;
  };
  std::size_t seam = points.size() - 1;
  while (!is_deep_enough(points[seam]) && points[seam - 1].radius > deepest_seam * star.radius) {
    --seam;
  }
  return seam;
}

/// ln of the envelope's over the interior's.
struct Mismatch {
  double pressure;
  double density;  // at the same pressure, along an adiabat
};

Mismatch mismatch_of(const WholeStar& star) {
  const StarPoint base = envelope_points(star.envelope.model()).front();
  const double pressure = std::log(base.pressure / star.seam().pressure);
  return {pressure, std::log(base.density / star.seam().density) - pressure / base.gamma1};
}

}  // namespace

PointModel WholeStar::structure() const {
  const Model& model = envelope.model();
  PointModel star{model.problem.constants.total_mass,
                  photosphere_radius(model.problem, model.state),
                  model.problem.constants.base.luminosity, interior};
  std::vector<StarPoint> outer = envelope_points(model);
  for (StarPoint& point : outer) point.rotation = seam().rotation;
  star.points.insert(star.points.end(), outer.begin() + 1, outer.end());
  return star;
}

Joiner::Joiner(const Envelope& envelope, const PointModel& interior, Observer observer)
    : parameters_(envelope.parameters()),
      matter_(envelope.microphysics()),
      observer_(std::move(observer)) {
  star_ = completed(interior, envelope.model().problem);
  // A host that ends at its matching point may not count the mass above it.
  const double missing = parameters_.mass - star_.mass;
  if (missing > 0 && missing < 3 * mass_weighing_on(star_.points.back()))
    star_.mass = parameters_.mass;
  refuse_another_star(parameters_, star_);
  star_.points.resize(seam_of(star_.points, parameters_) + 1);
  parameters_.mass = star_.mass;
  // Both tame the atmosphere of a large pulsation, and would falsify the modes that reach it: the
  // first damps them, and the second makes them isothermal, which lowers the acoustic cut-off.
  parameters_.wave_viscosity = parameters_.line_opacity = 0;
}

WholeStar Joiner::join(int points) const {
  Parameters parameters = parameters_;
  parameters.points = points;
  return join({Envelope::awaiting_base(parameters, matter_), star_.points});
}

/// The mass above the seam sets the pressure there, and the resistance the density.
WholeStar Joiner::join(WholeStar guess) const {
  WholeStar star = std::move(guess);
  const bool is_fresh = star.envelope.model().state.empty();
  Base base{.radius = star.seam().radius,
            .mass_above = is_fresh ? mass_weighing_on(star.seam())
                                   : star.envelope.model().problem.constants.base.mass_above,
            .luminosity = star_.luminosity};
  if (is_fresh && star_.mass - star.seam().mass > base.mass_above) {  // as in a thick envelope
    base.mass_above = std::min(star_.mass - star.seam().mass, 30 * base.mass_above);
  }
  const auto solve = [&] {
    const Outcome outcome = unless_stopped(star.envelope.relax_on({base}, observer_));
    if (!outcome.converged()) {
      throw ConvergenceError(fmt::format("no envelope fits on the interior at {:.3g} K: {}",
                                         star.seam().temperature, outcome.diagnosis));
    }
    return mismatch_of(star);
  };

  double slope = -0.3;  // of the density's mismatch by ln(resistance)
  Mismatch off = solve();
  for (int round = 0; std::hypot(off.pressure, off.density) > seam_tolerance; ++round) {
    const double move = std::clamp(-off.density / slope, -largest_move, largest_move);
    star.resistance *= std::exp(move);
    if (round == 40 || std::abs(std::log(star.resistance)) > std::log(most_resistance)) {
      throw ConvergenceError(fmt::format(
          "no envelope has the interior's density at {:.3g} K: the nearest is off by {:.2g} %; are "
          "x and z those of the model?",
          star.seam().temperature, 100 * off.density));
    }
    Parameters parameters = star.envelope.parameters();
    parameters.small_eddy_length = parameters_.small_eddy_length / star.resistance;
    Microphysics matter = matter_;
    matter.opacity = std::make_shared<ScaledOpacity>(matter_.opacity, star.resistance);
    star.envelope.set_parameters(parameters, matter);
    base.mass_above *= std::exp(-off.pressure);
    const Mismatch before = std::exchange(off, solve());
    if (std::abs(move) > 3 * std::abs(before.pressure)) {
      slope = std::clamp((off.density - before.density) / move, -3.0, -0.01);
    }
  }

  // What the envelope's mass differs from that of the host's layers, the interior makes up.
  const double factor = (star_.mass - base.mass_above) / star.seam().mass;
  for (StarPoint& point : star.interior) point.mass *= factor;
  return star;
}

}  // namespace twocol
