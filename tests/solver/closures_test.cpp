// The calibrated physics on whole stars: against simulations, the Sun and the instability strip.
#include <gtest/gtest.h>

#include <algorithm>
#include <limits>

#include "numerics/error.hpp"
#include "physics/gas_with_radiation.hpp"
#include "pulsation/linear_modes.hpp"
#include "solver/setup/deep_adiabat.hpp"
#include "solver/setup/parameter_table.hpp"
#include "solver/setup/presets.hpp"
#include "solver/setup/star.hpp"
#include "solver/setup/static_envelope.hpp"
#include "studies/equivalent_alpha.hpp"
#include "support/figures.hpp"
#include "support/relaxed_star.hpp"

namespace twocol::testing {
namespace {

constexpr double stagger_sun = 1.778e9;  // Magic et al. 2013, through the built-in gas

Parameters calibrated(double mass, double luminosity, double teff,
                      Composition composition = {0.7, 0.02}, int points = 200) {
  Parameters star = star_of(mass, luminosity, teff, composition, points);
  use_preset(star, "calibrated");
  return star;
}

Parameters sun(int points = 200) { return calibrated(1, 1.0035, 5777, {0.738, 0.015}, points); }

double growth(const Parameters& star) {
  return linear_modes(star, relaxed(star).model(), 0, 0).front().growth();
}

TEST(Presets, PaperRestoresTheDefaultsAndOthersAreRefused) {
  Parameters parameters;
  use_preset(parameters, "calibrated");
  EXPECT_TRUE(parameters.chooses_base());
  const Parameters kept = parameters;
  EXPECT_THROW(use_preset(parameters, "Calibrated"), InputError);
  EXPECT_EQ(parameters, kept);
  set_parameter(parameters, "base_temperature", 1e5);
  EXPECT_FALSE(parameters.chooses_base());
  use_preset(parameters, "paper");
  EXPECT_EQ(parameters, Parameters{});
}

TEST(Sun, HasStaggersAdiabatWhateverTheBaseAndThePoints) {
  const Results chosen = analyse(relaxed(sun(500)));
  EXPECT_STREQ(place_of_base(chosen), "inside the convection zone");
  const double entropy = recorded("entropy", scalar(chosen, "deep_entropy"));
  EXPECT_NEAR(entropy, stagger_sun, 0.01e9);
  for (const auto& [temperature, points] :
       {std::pair{2e4, 150}, {1e5, 150}, {1e6, 150}, {1e6, 500}, {3e4, 1000}}) {
    Parameters star = sun(points);
    set_parameter(star, "base_temperature", temperature);
    const Results results = analyse(relaxed(star));
    EXPECT_NEAR(scalar(results, "deep_entropy"), entropy, points < 500 ? 0.003e9 : 0.001e9)
        << temperature << " K on " << points;
    EXPECT_NEAR(profile(results, "temperature").front() / temperature, 1, 0.1);
    EXPECT_GT(scalar(results, "base_convective_flux"), 0.9);
    EXPECT_LT(scalar(results, "max_flux_error"), 1e-7);
  }
}

TEST(Sun, ItsEquivalentMixingLengthGivesTheSameEntropyAndTheSeismicDepth) {
  Parameters star = sun();
  const Microphysics matter = built_in_matter(star);
  const Envelope envelope = relaxed(star, matter);
  const Results results = analyse(envelope);
  const double alpha = recorded("alpha", equivalent_alpha(envelope).values.front());
  EXPECT_NEAR(alpha, 1.77, 0.1);  // Trampedach et al. 2014

  use_preset(star, "paper");
  star.outer_pressure_fraction = 1e-4;
  const std::vector<Layer> layers = static_envelope(star, matter, alpha).layers;
  const auto bottom = std::find_if(layers.begin(), layers.end(),
                                   [](const Layer& layer) { return layer.convective_speed > 0; });
  EXPECT_NEAR(recorded("bottom", bottom->radius / Star(star).radius), 0.713, 0.02);
  const Conditions cell = conditions(bottom->density, bottom->temperature, composition_of(star));
  EXPECT_NEAR(with_radiation(matter.gas->at(cell), cell).entropy, scalar(results, "deep_entropy"),
              0.001e9);
}

TEST(Sun, StaysAtRestWhenItIsAdvanced) {
  Envelope envelope = relaxed(sun());
  const double entropy = scalar(envelope, "deep_entropy");
  ASSERT_TRUE(envelope.advance(1e5).converged());
  const Results results = analyse(envelope);
  EXPECT_NEAR(scalar(results, "deep_entropy") / entropy, 1, 1e-8);
  EXPECT_NEAR(scalar(results, "surface_flux"), 1, 1e-6);
  // Radii round off, which blurs the mass of a cell by epsilon r / dr. These cells are thin.
  const std::vector<double>& radius = profile(results, "radius");
  const double rounding =
      std::numeric_limits<double>::epsilon() * radius[0] / (radius[1] - radius[0]);
  EXPECT_LT(std::abs(scalar(results, "energy_error") / scalar(results, "total_energy")), rounding);
}

TEST(Sun, ConservesEnergyOnADeepBase) {
  Parameters star = sun();
  set_parameter(star, "base_temperature", 1e6);
  Envelope envelope = relaxed(star);
  ASSERT_TRUE(envelope.advance(1e5).converged());
  EXPECT_LT(std::abs(scalar(envelope, "energy_error") / scalar(envelope, "total_energy")), 1e-13);
}

TEST(DeepZones, HaveOneAdiabatFromShallowBasesToAMillionKelvin) {
  for (Parameters star :
       {calibrated(0.5, 0.035, 3750, {0.7, 0.02}, 300),
        calibrated(0.8, 1.2, 6200, {0.753, 1e-4}, 300), calibrated(1, 10, 4750, {0.7, 0.02}, 300),
        calibrated(2, 63, 4400, {0.7, 0.02}, 300)}) {
    const double entropy = scalar(relaxed(star), "deep_entropy");
    EXPECT_GT(entropy, 1e9) << star.teff;
    set_parameter(star, "base_temperature", 1e6);
    EXPECT_NEAR(scalar(relaxed(star), "deep_entropy"), entropy, 0.003e9) << star.teff;
  }
}

TEST(OpenBase, BelowTheZoneItGivesWhatAWallDoes) {
  Parameters star = calibrated(4.75, 1000, 5600);
  set_parameter(star, "base_temperature", 1e6);
  const Envelope envelope = relaxed(star);
  const Results open = analyse(envelope);
  star.open_base = false;
  const Results closed = analyse(relaxed(star));
  EXPECT_STREQ(place_of_base(open), "below the convection zone");
  EXPECT_EQ(scalar(open, "deep_entropy"), 0);
  EXPECT_EQ(equivalent_alpha(envelope).values.front(), 0);
  EXPECT_NEAR(scalar(open, "peak_convective_flux"), scalar(closed, "peak_convective_flux"), 1e-5);
}

TEST(Viscosities, ThatOfShocksAndSlipDampNoSmallPulsation) {
  Parameters star = calibrated(1.8, 12, 9000);  // radiative
  const double weak = growth(star);
  star.shock_viscosity *= 4;
  star.slip_viscosity *= 4;
  EXPECT_NEAR(growth(star) / weak, 1, 0.01);
  star.viscosity_linear = 1e-3;
  EXPECT_LT(growth(star), 10 * weak);
}

TEST(Strip, RrLyraeStarsGrow) {
  EXPECT_NEAR(recorded("rsp", growth(calibrated(0.65, 60, 6500, {0.75, 0.0004}))), 0.03, 0.01);
  EXPECT_GT(recorded("fn_lyr", growth(calibrated(0.65, 49.1, 6728, {0.75, 0.0004}))), 0);
}

TEST(Strip, EndsWithin200KelvinOfRspsRedEdge) {
  struct Edge {
    double mass, luminosity, teff;
    Composition composition;
  };
  for (const Edge& edge :
       {Edge{4.73, 2302, 5510, {0.7365, 0.006}}, Edge{7, 5378, 5047, {0.736, 0.008}},
        Edge{8.78, 16931, 4850, {0.7365, 0.006}}}) {
    EXPECT_GT(growth(calibrated(edge.mass, edge.luminosity, edge.teff + 200, edge.composition)), 0)
        << edge.mass;
    EXPECT_LT(growth(calibrated(edge.mass, edge.luminosity, edge.teff - 200, edge.composition)), 0)
        << edge.mass;
  }
}

}  // namespace
}  // namespace twocol::testing
