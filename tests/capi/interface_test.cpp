// The promises of twocol.h and twocol.hpp, through the shared library.
#include <gmock/gmock.h>

#include <array>
#include <cfenv>
#include <cmath>

#include "support/scratch_folder.hpp"
#include "twocol.hpp"

namespace twocol {
namespace {

using ::testing::HasSubstr;

Envelope coarse_cepheid() {
  Envelope envelope;
  envelope.set("points", 150);
  return envelope;
}

bool stop(const twocol_progress& /*progress*/) { return false; }

// The present state as a host would hold it, with density and temperature moved to the faces.
Host host_from(const Envelope& envelope) {
  const auto radius = envelope.fetch("radius");
  const auto density = envelope.fetch("density");
  const auto temperature = envelope.fetch("temperature");
  Host host;
  host.total_mass = envelope.get("mass");
  host.surface_luminosity = envelope.get("luminosity");
  host.photosphere_radius = envelope.fetch_scalar("photosphere_radius");
  double mass = host.total_mass;
  for (std::size_t k = density.size() - 1; k > 0; --k) {
    mass -= 4 * M_PI / 3 * (std::pow(radius[k + 1], 3) - std::pow(radius[k], 3)) * density[k];
    host.radius.push_back(radius[k]);
    host.mass.push_back(mass);
    host.density.push_back(std::sqrt(density[k] * density[k - 1]));
    host.temperature.push_back(std::sqrt(temperature[k] * temperature[k - 1]));
  }
  return host;
}

TEST(Interface, RefusesNullPointers) {
  const Envelope envelope;
  double value = 0;
  const char* no_path = nullptr;
  for (twocol_envelope* handle : {envelope.handle(), static_cast<twocol_envelope*>(nullptr)}) {
    for (const int status :
         {twocol_set(handle, nullptr, 1), twocol_get(handle, nullptr, &value),
          twocol_get(handle, "x", nullptr), twocol_set_opacity_tables(handle, nullptr, 1),
          twocol_set_opacity_tables(handle, &no_path, 1), twocol_load_host(handle, nullptr),
          twocol_load_model(handle, nullptr), twocol_write_gyre(handle, nullptr),
          twocol_result_count(handle, nullptr), twocol_fetch_text(handle, "gas", nullptr),
          twocol_write(handle, nullptr)}) {
      EXPECT_EQ(status, TWOCOL_BAD_INPUT);
    }
  }
  EXPECT_EQ(twocol_create(nullptr), TWOCOL_BAD_INPUT);
  EXPECT_EQ(twocol_relax(nullptr), TWOCOL_BAD_INPUT);
  EXPECT_EQ(twocol_describe_parameter(0, nullptr), TWOCOL_BAD_INPUT);
}

TEST(Interface, RefusesCallsThatNeedAState) {
  const Envelope envelope;
  double value = 0;
  EXPECT_EQ(twocol_advance(envelope.handle(), 1), TWOCOL_OUT_OF_ORDER);
  EXPECT_EQ(twocol_fetch(envelope.handle(), "time", &value, 1), TWOCOL_OUT_OF_ORDER);
  EXPECT_EQ(twocol_write(envelope.handle(), "never.nc"), TWOCOL_OUT_OF_ORDER);
  EXPECT_THAT(twocol_message(envelope.handle()), HasSubstr("relax"));
  EXPECT_EQ(twocol_get(envelope.handle(), "x", &value), TWOCOL_OK);
  EXPECT_STREQ(twocol_message(envelope.handle()), "");
}

TEST(Interface, ChecksTheCompositionOnlyOnceItIsWhole) {
  Envelope envelope;
  envelope.set("x", 0.99);
  EXPECT_EQ(twocol_relax(envelope.handle()), TWOCOL_BAD_INPUT);
  EXPECT_THAT(twocol_message(envelope.handle()), HasSubstr("X + Z"));
  EXPECT_FALSE(envelope.has_state());
}

TEST(Interface, StructsFromLaterVersionsAreSafe) {
  struct LaterInfo {
    twocol_parameter_info known;
    double added;
  } info{{}, 7};
  EXPECT_EQ(twocol_describe_parameter(0, &info.known), TWOCOL_BAD_INPUT);
  info.known.size = sizeof info;
  ASSERT_EQ(twocol_describe_parameter(0, &info.known), TWOCOL_OK);
  EXPECT_STREQ(info.known.name, "mass");
  EXPECT_EQ(info.added, 7);
  EXPECT_EQ(twocol_describe_parameter(twocol_parameter_count(), &info.known), TWOCOL_BAD_INPUT);

  struct LaterHost {
    twocol_host known;
    double added;
  } host{{}, 7};
  host.known.size = sizeof host;
  const Envelope envelope;
  EXPECT_EQ(twocol_load_host(envelope.handle(), &host.known), TWOCOL_BAD_INPUT);
  EXPECT_THAT(twocol_message(envelope.handle()), HasSubstr("does not know"));
}

TEST(Interface, AFailedCallChangesNothing) {
  Envelope envelope = coarse_cepheid();
  envelope.relax();
  const auto before = envelope.fetch("velocity_down");
  const double time = envelope.fetch_scalar("time");

  Host damaged = host_from(envelope);
  damaged.total_mass *= 1.01;
  damaged.density[5] = std::nan("");
  EXPECT_THROW(envelope.load_host(damaged), Error);
  EXPECT_THROW(envelope.load_model("no such model"), Error);
  EXPECT_THROW(envelope.set_opacity_tables({"no such table"}), Error);
  EXPECT_THROW(envelope.set("teff", -1), Error);
  EXPECT_THROW(envelope.advance(std::nan("")), Error);
  envelope.set_progress_callback(stop);
  EXPECT_EQ(twocol_advance(envelope.handle(), 1e7), TWOCOL_NOT_CONVERGED);
  std::array<double, 2> too_short{7, 7};
  EXPECT_EQ(twocol_fetch(envelope.handle(), "radius", too_short.data(), 2), TWOCOL_BAD_INPUT);
  EXPECT_EQ(too_short[0], 7);

  EXPECT_EQ(envelope.get("mass"), Envelope().get("mass"));
  EXPECT_EQ(envelope.get("teff"), Envelope().get("teff"));
  EXPECT_EQ(envelope.fetch("velocity_down"), before);
  EXPECT_EQ(envelope.fetch_scalar("time"), time);
  EXPECT_EQ(envelope.fetch_scalar("converged"), 1);
}

TEST(Interface, AStationaryStateStaysAsTimeAdvances) {
  Envelope envelope = coarse_cepheid();
  envelope.relax();
  const double peak = envelope.fetch_scalar("peak_convective_flux");
  const double time = envelope.fetch_scalar("time");
  envelope.advance(1e5);
  EXPECT_NEAR(envelope.fetch_scalar("time") - time, 1e5, 1);
  EXPECT_NEAR(envelope.fetch_scalar("peak_convective_flux"), peak, 1e-3 * peak);

  for (const twocol_result_info& result : envelope.results()) {
    const std::size_t length = result.location == TWOCOL_AT_FACE   ? 150
                               : result.location == TWOCOL_AT_CELL ? 149
                                                                   : 1;
    EXPECT_EQ(envelope.fetch(result.name).size(), length) << result.name;
  }
}

TEST(Interface, HostArraysLeadBackToTheStarThatTheyCameFrom) {
  Envelope original = coarse_cepheid();
  original.relax();
  Envelope loaded = coarse_cepheid();
  loaded.set("mass", TWOCOL_SOLAR_MASS);
  loaded.load_host(host_from(original));
  EXPECT_EQ(loaded.get("mass"), original.get("mass"));
  EXPECT_EQ(loaded.fetch_scalar("converged"), 0);

  loaded.relax();
  EXPECT_NEAR(
      loaded.fetch_scalar("peak_convective_flux") / original.fetch_scalar("peak_convective_flux"),
      1, 0.05);
}

TEST(Interface, ACallbackCanStopTheSecondGridOfTheModes) {
  Envelope envelope = coarse_cepheid();
  envelope.relax();
  envelope.set_progress_callback(stop);
  EXPECT_EQ(twocol_find_modes(envelope.handle(), 1), TWOCOL_NOT_CONVERGED);
  EXPECT_NE(envelope.message().find("stopped by the caller"), std::string::npos);
}

TEST(Interface, ACallbackCanStopARunButNotReenterIt) {
  Envelope envelope = coarse_cepheid();
  int reentry = TWOCOL_OK;
  envelope.set_progress_callback([&](const twocol_progress& progress) {
    reentry = twocol_relax(envelope.handle());
    return progress.steps < 3;
  });
  EXPECT_EQ(twocol_relax(envelope.handle()), TWOCOL_NOT_CONVERGED);
  EXPECT_EQ(reentry, TWOCOL_BAD_INPUT);
  EXPECT_EQ(envelope.fetch_scalar("converged"), 0);
  EXPECT_NE(envelope.fetch_text("diagnosis"), "");

  envelope.set_progress_callback(
      [](const twocol_progress&) -> bool { throw std::domain_error("the host's own"); });
  EXPECT_THROW(envelope.relax(), std::domain_error);

  envelope.set_progress_callback({});
  envelope.relax();
  EXPECT_EQ(envelope.fetch_text("diagnosis"), "");
}

TEST(Interface, LeavesTheFloatingPointFlagsAlone) {
  const testing::ScratchFolder folder;
  const std::string path = folder.path() / "out.nc";
  Envelope envelope = coarse_cepheid();
  envelope.set_progress_callback(stop);
  std::feclearexcept(FE_ALL_EXCEPT);
  EXPECT_THROW(envelope.relax(), Error);
  envelope.write(path);
  EXPECT_EQ(std::fetestexcept(FE_ALL_EXCEPT), 0);
}

TEST(Interface, ARelaxThatWasStoppedEndsAsAFreshOneDoes) {
  const auto cool_star = [](int max_steps) {
    Envelope envelope;
    envelope.set("teff", 4400);  // whose search sets out from a hotter star
    envelope.set("points", 150);
    envelope.set("max_steps", max_steps);
    return envelope;
  };
  Envelope fresh = cool_star(20000);
  fresh.relax();
  Envelope stopped = cool_star(10);
  EXPECT_THROW(stopped.relax(), Error);
  EXPECT_THROW(stopped.relax(), Error);
  Envelope resumed;
  resumed.restore(stopped.save());
  resumed.set("max_steps", 20000);
  resumed.relax();
  for (const char* name : {"cells", "peak_convective_flux", "total_energy"}) {
    EXPECT_NEAR(resumed.fetch_scalar(name) / fresh.fetch_scalar(name), 1, 1e-6) << name;
  }
}

}  // namespace
}  // namespace twocol
