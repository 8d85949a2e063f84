// Small eddies and entrainment, on whole stars.
#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "support/base_trials.hpp"

namespace twocol::testing {
namespace {

using Settings = std::initializer_list<std::pair<const char*, double>>;

void set(Envelope& star, Settings settings) {
  for (const auto& [name, value] : settings) star.set(name, value);
}

Envelope plain_cepheid() {
  Envelope star = calibrated(4.2, 1540, 5757);
  set(star, {{"x", 0.736}, {"z", 0.008}, {"points", 150}, {"refine_modes", 0}});
  return star;
}

Envelope turbulent_cepheid(Settings changes = {}) {
  Envelope star = plain_cepheid();
  set(star, {{"small_eddy_length", 1},
             {"small_eddy_cap", 0.1},
             {"small_eddy_saturation", 2},
             {"small_eddy_viscosity", 1.2},
             {"small_eddy_pressure", 7},
             {"small_eddy_seeding", 3},
             {"entrainment", 0.3},
             {"strain_viscosity", 0.05},
             {"cross_radiation", 1.7},
             {"steps_per_period", 150}});
  set(star, changes);
  star.relax();
  return star;
}

// F = rho Lambda^2 |N| T |ds/dr| / (4 sqrt 2), as in Kippenhahn & Weigert (1990, Sect. 7).
TEST(SmallEddies, BetweenStillColumnsCarryTheFluxOfMixingLengthTheory) {
  constexpr double alpha = 1.5;
  Envelope star = plain_cepheid();
  set(star, {{"small_eddy_length", alpha},
             {"small_eddy_inertia", 0.01},
             {"entrainment", 1000},
             {"cell_size", 0.05},
             {"eddy_conduction", 0},
             {"points", 400}});
  star.relax();
  const std::vector<double> speed = star.fetch("eddy_speed");
  const auto face = std::ranges::max_element(speed) - speed.begin();
  const auto mean = [&](const char* name) {
    return (star.fetch(name)[face - 1] + star.fetch(name)[face]) / 2;
  };
  const auto step = [&](const char* name) {
    return star.fetch(name)[face] - star.fetch(name)[face - 1];
  };
  const double area = 4 * std::numbers::pi * std::pow(star.fetch("radius")[face], 2);
  const double gravity =
      4 * std::numbers::pi * 6.6743e-8 * star.fetch("enclosed_mass")[face] / area;
  const double height = mean("pressure") / (mean("density") * gravity);
  const double gradient = -mean("temperature") * step("entropy") / step("cell_radius");
  const double frequency = std::sqrt(mean("nabla_ad") * gradient / height);
  const double theory = mean("density") * std::pow(alpha * height, 2) * frequency * gradient /
                        (4 * std::numbers::sqrt2);
  const double onset = 0.6e5;  // cm/s: a tenth of the photosphere's sound speed
  const double flux = star.fetch("convective_luminosity")[face] / area;
  EXPECT_GT(flux * area / star.get("luminosity"), 0.5);
  EXPECT_NEAR(flux / theory, speed[face] / (speed[face] + onset), 0.03);
}

TEST(SmallEddies, ConserveEnergyAtRestAndThroughAHardKick) {
  Envelope star = turbulent_cepheid();
  EXPECT_LT(star.fetch_scalar("max_flux_error"), 1e-9);
  star.kick(0, 2e6);
  star.pulsate(2);
  const double error = std::abs(star.fetch_scalar("energy_error"));
  EXPECT_LT(error / std::abs(star.fetch_scalar("total_energy")), 1e-13);
  EXPECT_LT(error / star.fetch_scalar("energy_radiated"), 1e-7);
}

TEST(SmallEddies, TheirModeGrowsAsItsWorkAndASmallPulsationDo) {
  Envelope star = turbulent_cepheid({{"steps_per_period", 400}});
  star.find_modes(1);
  const double growth = star.fetch_scalar("mode_growth");
  EXPECT_GT(growth, 0.005);
  EXPECT_NEAR(star.fetch("mode_work").back(), growth, 1e-3);
  star.kick(0, 1e2);
  star.pulsate(4);
  EXPECT_NEAR(star.fetch("cycle_growth").back(), growth, 3e-4);
}

TEST(SmallEddies, SeedingKeepsTheColumnsFromTurningAround) {
  const auto most_reversed = [](double seeding) {
    Envelope star = turbulent_cepheid({{"small_eddy_seeding", seeding}});
    star.kick(0, 3e6);
    const double period = star.fetch_scalar("linear_period");
    double least = 0;
    for (int step = 0; step < 250; ++step) {
      star.advance(period / 50);
      const std::vector<double> up = star.fetch("velocity_up");
      const std::vector<double> down = star.fetch("velocity_down");
      const std::vector<double> temperature = star.fetch("temperature");
      for (std::size_t k = 0; temperature.at(k) > 1e4; ++k)
        least = std::min(least, up[k] - down[k]);
    }
    return least;
  };
  EXPECT_LT(most_reversed(0), -5e5);
  EXPECT_GT(most_reversed(3), -3e5);
}

// At this base they carry most of the flux, and the columns could not take it over.
TEST(SmallEddies, CrossAnOpenBaseInAnInefficientZone) {
  const auto with_preset = [] {
    Envelope star = calibrated(5, 875, 5550);
    star.use_preset("calibrated-0.3");
    return star;
  };
  Envelope whole = with_preset();
  whole.relax();
  const std::vector<double> temperature = whole.fetch("temperature");
  const auto face = std::ranges::count_if(temperature, [](double t) { return t > 4e4; });
  const Base base{.mass = whole.fetch("enclosed_mass")[face],
                  .radius = whole.fetch("radius")[face],
                  .luminosity = 875 * TWOCOL_SOLAR_LUMINOSITY};

  Envelope outer = with_preset();
  const twocol_response response = trial(outer, base, stationary);
  EXPECT_NEAR(response.teff, 5550, 15);
  EXPECT_NEAR(response.temperature / temperature[face], 1, 0.08);
  EXPECT_GT(outer.fetch("eddy_speed")[0], 1e4);
  EXPECT_LT(outer.fetch_scalar("max_flux_error"), 1e-6);
}

TEST(SmallEddies, ContinueFromACheckpointBitForBit) {
  Envelope star = turbulent_cepheid();
  star.kick(0, 5e5);
  star.advance(2e4);
  Envelope restored;
  restored.restore(star.save());
  for (Envelope* one : {&star, &restored}) one->advance(2e4);
  EXPECT_EQ(restored.fetch("eddy_speed"), star.fetch("eddy_speed"));
  EXPECT_EQ(restored.save(), star.save());
}

TEST(SmallEddies, LeaveNoTraceOnceSwitchedOffAndThenFitThirteenUnknowns) {
  Envelope star = turbulent_cepheid();
  EXPECT_THAT([&] { static_cast<void>(star.fetch_unknowns()); },
              ::testing::ThrowsMessage<Error>(::testing::HasSubstr("15 unknowns")));
  star.use_preset("calibrated");
  star.relax();
  Envelope plain = plain_cepheid();
  plain.relax();
  EXPECT_NEAR(star.fetch_scalar("peak_convective_flux"), plain.fetch_scalar("peak_convective_flux"),
              1e-3);
  EXPECT_EQ(star.fetch_unknowns().size(), 150 * TWOCOL_BLOCK_SIZE);
}

}  // namespace
}  // namespace twocol::testing
