// A host's gas and opacity, and the library's own as a host sees them.
#include <gmock/gmock.h>

#include <array>
#include <cmath>

#include "twocol.hpp"

namespace twocol {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;

constexpr double radiation_constant = 7.565733250280e-15;  // erg cm^-3 K^-4

/// Answers with what another envelope would use, and then lets a test spoil that.
struct Forward {
  Envelope source;
  std::function<int(const twocol_matter&)> then = [](const twocol_matter&) { return 0; };

  static int call(const twocol_matter* cells, void* user_data) {
    auto& self = *static_cast<Forward*>(user_data);
    return twocol_evaluate_matter(self.source.handle(), cells) == 0 ? self.then(*cells) : -99;
  }

  void serve(const Envelope& envelope, int includes_radiation = 1) {
    ASSERT_EQ(twocol_set_gas_callback(envelope.handle(), call, includes_radiation, this), 0);
    ASSERT_EQ(twocol_set_opacity_callback(envelope.handle(), call, this), 0);
  }
};

int remove_radiation(const twocol_matter& cells) {
  for (std::size_t i = 0; i < cells.count; ++i) {
    const auto remove = [i](double* value, double* by_rho, double* by_t, double part, int power) {
      const double rest = value[i] - part;
      by_rho[i] = (value[i] * by_rho[i] - power * part) / rest;
      by_t[i] = (value[i] * by_t[i] - 4 * part) / rest;
      value[i] = rest;
    };
    const double u = radiation_constant * std::pow(cells.temperature[i], 4);
    remove(cells.pressure, cells.dlnp_dlnrho, cells.dlnp_dlnt, u / 3, 0);
    remove(cells.energy, cells.dlne_dlnrho, cells.dlne_dlnt, u / cells.density[i], -1);
    cells.entropy[i] -= 4 * u / (3 * cells.density[i] * cells.temperature[i]);
    cells.planck_opacity[i] = 0;
  }
  return 0;
}

Envelope coarse() {
  Envelope envelope;
  envelope.set("points", 100);
  return envelope;
}

double distance(const Envelope& a, const Envelope& b, const char* name) {
  const auto first = a.fetch(name);
  const auto second = b.fetch(name);
  double largest = 0;
  for (std::size_t i = 0; i < first.size(); ++i) {
    largest = std::max(largest, std::abs(first[i] / second[i] - 1));
  }
  return largest;
}

TEST(HostMatter, DerivativesThatDoNotFitTheValuesAreReported) {
  Envelope guest = coarse();
  Forward host;
  host.serve(guest);
  guest.relax();
  EXPECT_TRUE(guest.warnings().empty());
  host.then = [](const twocol_matter& cells) {
    for (std::size_t i = 0; cells.dlnkappa_dlnt != nullptr && i < cells.count; ++i) {
      cells.dlnkappa_dlnt[i] *= 0.8;
    }
    return 0;
  };
  guest.find_modes(1);
  ASSERT_EQ(guest.warnings().size(), 1);
  EXPECT_THAT(guest.warnings()[0].text, HasSubstr("opacity by temperature"));
}

TEST(HostMatter, ForwardingReproducesTheBuiltInResult) {
  for (const int includes_radiation : {1, 0}) {
    Envelope own = coarse();
    Envelope guest = coarse();
    Forward host;
    if (includes_radiation == 0) {
      host.then = remove_radiation;
      for (Envelope* each : {&own, &guest}) each->set("grid_weight_nabla_ad", 1);
    }
    host.serve(guest, includes_radiation);
    own.relax();
    guest.relax();
    for (const char* name : {"radius", "temperature", "density", "entropy"}) {
      EXPECT_LT(distance(own, guest, name), 1e-6) << name;
    }
    EXPECT_NEAR(guest.fetch_scalar("newton_iterations") / own.fetch_scalar("newton_iterations"), 1,
                0.05);
    EXPECT_THAT(guest.fetch_text("gas"), HasSubstr("host"));

    ASSERT_EQ(twocol_set_gas_callback(guest.handle(), nullptr, 0, nullptr), TWOCOL_OK);
    guest.advance(1);
    EXPECT_EQ(guest.fetch_text("gas"), own.fetch_text("gas"));
    EXPECT_THAT(guest.fetch_text("opacity"), HasSubstr("host"));
  }
}

TEST(HostMatter, APlanckMeanMattersAndCanBeForwarded) {
  Forward host;
  host.then = [](const twocol_matter& cells) {
    for (std::size_t i = 0; i < cells.count; ++i) cells.planck_opacity[i] *= 0.01;
    return 0;
  };
  Forward relay;
  host.serve(relay.source);
  std::array stars = {coarse(), coarse(), coarse()};
  host.serve(stars[1]);
  relay.serve(stars[2]);
  for (Envelope& star : stars) star.relax();
  EXPECT_GT(distance(stars[0], stars[1], "temperature"), 1e-4);
  EXPECT_LT(distance(stars[1], stars[2], "temperature"), 1e-6);
}

TEST(HostMatter, FailuresAreNamedAndChangeNothing) {
  Forward host;
  Envelope star = coarse();
  host.serve(star);
  star.relax();
  star.advance(1e3);
  const auto before = star.fetch("temperature");
  const auto expect_failure = [&](int status, const char* words, decltype(host.then) spoil) {
    host.then = std::move(spoil);
    EXPECT_EQ(twocol_advance(star.handle(), 1e3), status) << words;
    EXPECT_THAT(twocol_message(star.handle()), AllOf(HasSubstr(words), HasSubstr("temperature")));
    host.then = [](const twocol_matter&) { return 0; };
    EXPECT_EQ(star.fetch("temperature"), before);
    EXPECT_EQ(star.fetch_scalar("time"), 1e3);
  };
  expect_failure(TWOCOL_CALLBACK_ERROR, "code -17", [](auto&) { return -17; });
  expect_failure(TWOCOL_NOT_CONVERGED, "code 23", [](auto&) { return 23; });
  const auto spoil = [](double* twocol_matter::*array, double value) {
    return [=](const twocol_matter& cells) { return (cells.*array)[0] = value, 0; };
  };
  expect_failure(TWOCOL_NOT_CONVERGED, "pressure = nan", spoil(&twocol_matter::pressure, NAN));
  expect_failure(TWOCOL_NOT_CONVERGED, "opacity = -1", spoil(&twocol_matter::opacity, -1));
  expect_failure(TWOCOL_NOT_CONVERGED, "derivative", spoil(&twocol_matter::dlne_dlnt, INFINITY));
  expect_failure(TWOCOL_NOT_CONVERGED, "radiation alone", spoil(&twocol_matter::energy, 1e-9));

  int refusals = 2;  // a shorter step gets past these
  host.then = [&](const twocol_matter&) { return refusals-- > 0 ? 1 : 0; };
  star.advance(1e3);
  EXPECT_GT(star.fetch_scalar("steps"), 1);

  ASSERT_EQ(twocol_try_advance(star.handle(), 1), TWOCOL_OK);
  EXPECT_EQ(twocol_set_gas_callback(star.handle(), nullptr, 0, nullptr), TWOCOL_OUT_OF_ORDER);
  EXPECT_EQ(twocol_set_opacity_callback(star.handle(), nullptr, nullptr), TWOCOL_OUT_OF_ORDER);
}

TEST(HostMatter, EvaluatesIonisedHydrogenAndRefusesImpossibleCells) {
  const Envelope envelope;
  std::array<double, 4> in = {1e-5, 1e6, 1, 0};
  double pressure = 0;
  twocol_matter cells{};
  EXPECT_EQ(twocol_evaluate_matter(envelope.handle(), nullptr), TWOCOL_BAD_INPUT);
  EXPECT_EQ(twocol_evaluate_matter(envelope.handle(), &cells), TWOCOL_BAD_INPUT);
  cells.size = sizeof cells;
  cells.count = 1;
  EXPECT_EQ(twocol_evaluate_matter(envelope.handle(), &cells), TWOCOL_BAD_INPUT);
  cells.density = in.data();
  cells.temperature = &in[1];
  cells.x = &in[2];
  cells.z = &in[3];
  cells.pressure = &pressure;
  for (double& value : in) {
    for (const double bad : {-1.0, double{NAN}, double{INFINITY}}) {
      const double good = std::exchange(value, bad);
      EXPECT_EQ(twocol_evaluate_matter(envelope.handle(), &cells), TWOCOL_BAD_INPUT);
      value = good;
    }
  }
  EXPECT_EQ(pressure, 0);
  ASSERT_EQ(twocol_evaluate_matter(envelope.handle(), &cells), TWOCOL_OK);
  EXPECT_NEAR(pressure / (2 * 8.314463e7 / 1.008 * 10 + radiation_constant * 1e24 / 3), 1, 1e-3);
}

// Chandrasekhar (1939, Ch. 2), for an ideal gas that gives the share beta of the pressure.
TEST(HostMatter, IonisedHydrogenHasTheThermodynamicsOfAnIdealGasWithRadiation) {
  const Matter matter = Envelope().evaluate_matter({1e-4}, {1e6}, {1}, {0});
  const double gas_constant = 2 * 8.314463e7 / 1.008;
  const double beta = gas_constant * 1e-4 * 1e6 / matter.pressure[0];
  ASSERT_LT(beta, 0.97);
  const double gamma1 = beta + (4 - 3 * beta) * (4 - 3 * beta) / (1.5 * beta + 12 * (1 - beta));
  EXPECT_NEAR(matter.mu[0], 1.008 / 2, 1e-3);
  EXPECT_NEAR(matter.gamma1[0], gamma1, 1e-3);
  EXPECT_NEAR(matter.nabla_ad[0], (8 - 6 * beta) / (32 - 24 * beta - 3 * beta * beta), 1e-3);
  const double heat_capacity = gas_constant * (16 - 12 * beta - 1.5 * beta * beta) / (beta * beta);
  EXPECT_NEAR(matter.heat_capacity[0] / heat_capacity, 1, 3e-3);
}

TEST(HostMatter, NothingBeyondTheFirstReleasesStructsIsTouchedIfTheyHaveItsSize) {
  Envelope envelope;
  const std::array<double, 2> in = {1e-5, 1e6};
  std::array<double, 2> out{};
  twocol_matter cells{};
  cells.size = 152;
  cells.count = 1;
  cells.density = in.data();
  cells.temperature = &in[1];
  cells.pressure = out.data();
  cells.heat_capacity = &out[1];
  ASSERT_EQ(twocol_evaluate_matter(envelope.handle(), &cells), TWOCOL_OK);
  EXPECT_GT(out[0], 0);
  EXPECT_EQ(out[1], 0);

  envelope.set("points", 100);
  envelope.set("teff", 9000);
  envelope.relax();
  twocol_response response{};
  response.size = 152;
  ASSERT_EQ(twocol_fetch_response(envelope.handle(), &response), TWOCOL_OK);
  EXPECT_NEAR(response.teff, 9000, 1);
  EXPECT_EQ(response.dlnteff_dlnr, 0);
  response.size = 144;
  EXPECT_EQ(twocol_fetch_response(envelope.handle(), &response), TWOCOL_BAD_INPUT);
}

}  // namespace
}  // namespace twocol
