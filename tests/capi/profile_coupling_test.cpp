// A host's own mesh: loading it, profile coupling, and results on it.
#include <gtest/gtest.h>

#include <numeric>
#include <thread>

#include "support/mock_host.hpp"

namespace twocol::testing {
namespace {

const Envelope& whole() {
  static const Envelope star = relaxed_cepheid(300);
  return star;
}

Envelope coupled_to(const Host& host) {
  Envelope envelope;
  envelope.set("points", 150);
  envelope.set_profile(host);
  envelope.relax();
  return envelope;
}

/// Surface first, with a cell inside every face and a core, as MESA has it.
Host as_in_mesa(Host host) {
  for (auto* array : {&host.radius, &host.mass, &host.density, &host.temperature}) {
    std::reverse(array->begin(), array->end());
  }
  host.density.push_back(0.03);
  host.temperature.push_back(4e6);  // cool enough to leave the base where it was
  for (const double shrink : {0.5, 0.1}) {
    host.radius.push_back(host.radius.back() * shrink);
    host.mass.push_back(host.mass.back() * shrink);
    host.density.push_back(1 / shrink);
    host.temperature.push_back(2e7 / shrink);
  }
  return host;
}

double dot(const std::vector<double>& a, const std::vector<double>& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

TEST(HostMesh, LoadingConservesMassAndInternalEnergy) {
  const Host host = host_in_cells(whole(), 4);
  Envelope envelope;
  envelope.set("base_fraction", 0.05);
  envelope.load_host(host);

  std::vector<double> masses(host.mass.size());
  std::adjacent_difference(host.mass.begin(), host.mass.end(), masses.begin());
  masses.erase(masses.begin());
  const double energy =
      dot(masses, envelope.evaluate_matter(host.density, host.temperature).energy);
  const std::vector<double> ours = envelope.fetch("cell_mass");
  const Matter matter =
      envelope.evaluate_matter(envelope.fetch("density"), envelope.fetch("temperature"));
  EXPECT_NEAR(std::reduce(ours.begin(), ours.end()) / (host.total_mass - host.mass[0]), 1, 1e-12);
  EXPECT_NEAR(dot(ours, matter.energy) / energy, 1, 1e-12);
}

TEST(HostMesh, ResultsInCellsConserveMassAndEnergy) {
  Host host = as_in_mesa(host_in_cells(whole(), 7));
  host.radius.insert(host.radius.begin(), host.radius[0] * 1.01);  // room for our atmosphere
  host.mass.insert(host.mass.begin(), host.total_mass);
  host.density.insert(host.density.begin(), 1e-10);
  host.temperature.insert(host.temperature.begin(), 4500);
  const Envelope envelope = coupled_to(host);
  const auto on_host = [&](const char* name) {
    return envelope.fetch_on_host(name, host.density.size());
  };
  const std::vector<double> masses = on_host("cell_mass");
  EXPECT_NEAR(std::reduce(masses.begin(), masses.end()) / envelope.fetch("mass_above")[0], 1,
              1e-12);
  EXPECT_NEAR(dot(masses, on_host("gas_energy")) /
                  dot(envelope.fetch("cell_mass"), envelope.fetch("gas_energy")),
              1, 1e-12);
  EXPECT_EQ(on_host("temperature")[host.density.size() - 2],
            host.temperature[host.density.size() - 2]);
}

TEST(HostMesh, OrderAndACoreMakeNoDifference) {
  const Host outward = host_in_cells(whole(), 3);
  const Host inward = as_in_mesa(outward);
  const std::size_t faces = outward.radius.size();
  const auto one = coupled_to(outward).fetch_on_host("convective_luminosity", faces);
  const auto other = coupled_to(inward).fetch_on_host("convective_luminosity", faces + 2);
  for (std::size_t k = 0; k < faces; ++k) {
    EXPECT_NEAR(one[k], other[faces - 1 - k], 0.005 * outward.surface_luminosity) << k;
  }
  EXPECT_EQ(other.back(), 0);
  EXPECT_NEAR(*std::max_element(one.begin(), one.end()) / outward.surface_luminosity,
              whole().fetch_scalar("peak_convective_flux"), 0.01);
}

TEST(HostMesh, LookUpsOnManyThreadsGiveTheArrays) {
  const Host host = as_in_mesa(host_in_cells(whole(), 2));
  const Envelope envelope = coupled_to(host);
  const std::size_t faces = host.mass.size();
  const auto flux = envelope.fetch_on_host("convective_luminosity", faces);
  const auto nabla = envelope.fetch_on_host("nabla", faces);
  const auto check = [&] {
    for (std::size_t k = 0; k + 4 < faces; ++k) {
      const twocol_face face = envelope.look_up(host.mass[k]);
      EXPECT_TRUE(face.inside);
      EXPECT_EQ(face.convective_luminosity, flux[k]);
      EXPECT_EQ(face.nabla, nabla[k]);
    }
    EXPECT_FALSE(envelope.look_up(host.mass.back()).inside);
  };
  std::thread other(check);
  check();
  other.join();
}

// Where radiation carries everything, nabla = 3 kappa L P / (16 pi a c G m T^4).
TEST(HostMesh, TheGradientAndItsDerivativeAreThoseOfDiffusionAtDepth) {
  const double mass = matching_point(whole(), 6e5).mass;
  const twocol_face face = whole().look_up(mass);
  const auto masses = whole().fetch("enclosed_mass");
  const std::size_t k = std::find(masses.begin(), masses.end(), mass) - masses.begin();
  const auto at_face = [&](const char* name) {
    return std::sqrt(whole().fetch(name)[k] * whole().fetch(name)[k - 1]);
  };
  const double per_luminosity =
      3 * at_face("opacity") * at_face("pressure") /
      (16 * M_PI * 2.99792458e10 * 6.6743e-8 * mass * at_face("radiation_energy"));
  EXPECT_NEAR(face.nabla / (per_luminosity * face.total_luminosity), 1, 0.005);
  EXPECT_NEAR((face.dlrad_dnabla + face.dlconv_dnabla) * per_luminosity, 1, 0.005);
}

TEST(Profile, TheMeanFollowsAHostThatRemeshesAtEveryStep) {
  Envelope envelope = coupled_to(host_in_cells(whole()));
  const double mass = matching_point(whole(), 1.5e5).mass;
  const auto entropy = [&] {
    const auto masses = envelope.fetch("enclosed_mass");
    return envelope.fetch(
        "entropy")[std::lower_bound(masses.begin(), masses.end(), mass) - masses.begin()];
  };
  const double before = entropy();
  Host host;
  for (int step = 0; step < 60; ++step) {
    host = host_in_cells(whole(), 1 + step % 3);
    for (std::size_t k = 0; k < host.density.size(); ++k) {  // hotter by 2 %, at the same pressure
      const double bump =
          0.02 * std::exp(-std::pow(std::log(host.temperature[k] / 1.5e5) / 0.5, 2));
      host.temperature[k] *= 1 + bump;
      host.density[k] /= 1 + bump;
    }
    envelope.set_profile(host);
    envelope.advance(1e4);
  }
  const Matter matter = envelope.evaluate_matter({1e-6, 1e-6 / 1.02}, {1.5e5, 1.5e5 * 1.02});
  EXPECT_NEAR((entropy() - before) / (matter.entropy[1] - matter.entropy[0]), 1, 0.3);
  EXPECT_LT(std::abs(envelope.fetch_scalar("energy_error")),
            1e-7 * envelope.fetch_scalar("energy_radiated"));
}

/// A host with less hydrogen at depth.
void expect_its_composition(const Host& host) {
  const Envelope envelope = coupled_to(host);
  EXPECT_EQ(envelope.get("x"), 0.72);
  EXPECT_LT(envelope.fetch_scalar("max_flux_error"), 1e-12);

  const auto density = envelope.fetch("density");
  const auto temperature = envelope.fetch("temperature");
  const auto pressure = envelope.fetch("pressure");
  for (const std::size_t k : {1, 40}) {
    const Matter matter =
        envelope.evaluate_matter({density[k]}, {temperature[k]}, {k == 1 ? 0.5 : 0.72});
    EXPECT_NEAR(pressure[k] / matter.pressure[0], 1, 1e-10) << temperature[k];
  }
}

TEST(Profile, CompositionVariesWithDepth) {
  Host host = host_in_cells(whole());
  for (const double kelvin : host.temperature) host.x.push_back(kelvin > 1e6 ? 0.5 : 0.72);
  expect_its_composition(host);  // although its pressure jumps there

  for (std::size_t k = 0; k < host.x.size(); ++k) {
    host.temperature[k] *= (1.25 * 0.7 + 0.745) / (1.25 * host.x[k] + 0.745);  // keeps the pressure
  }
  expect_its_composition(host);
}

TEST(Loading, ConvectionStartsInTheProperSenseWithoutARelax) {
  Envelope envelope;
  envelope.set("points", 150);
  envelope.set("step_tolerance", 0.2);
  envelope.load_host(host_in_cells(whole()));
  envelope.advance(1e6);
  EXPECT_GT(envelope.fetch_scalar("peak_convective_flux"), 0.2);
  EXPECT_GT(envelope.fetch_scalar("max_downdraft_speed"),
            2 * envelope.fetch_scalar("max_updraft_speed"));
  const auto flux = envelope.fetch("convective_luminosity");
  const auto peak = std::max_element(flux.begin(), flux.end()) - flux.begin();
  EXPECT_GT(envelope.fetch("velocity_up")[peak], envelope.fetch("velocity_down")[peak]);
}

}  // namespace
}  // namespace twocol::testing
