// What twocol.hpp adds to twocol.h: arrays that know their length, and exceptions.
#include <gmock/gmock.h>

#include <cmath>
#include <thread>

#include "support/scratch_folder.hpp"
#include "twocol.hpp"

namespace twocol {
namespace {

using ::testing::HasSubstr;

struct HostFault {};

Envelope relaxed() {
  Envelope envelope;
  envelope.set("points", 100);
  envelope.relax();
  return envelope;
}

Host cells_of(const Envelope& envelope) {
  Host host;
  host.total_mass = envelope.get("mass");
  host.surface_luminosity = envelope.get("luminosity");
  host.photosphere_radius = envelope.fetch_scalar("photosphere_radius");
  host.radius = envelope.fetch("radius");
  host.mass = envelope.fetch("enclosed_mass");
  host.density = envelope.fetch("density");
  host.temperature = envelope.fetch("temperature");
  host.in_cells = true;
  return host;
}

template <class Call>
void expect_error(int status, const char* words, const Call& call) {
  try {
    call();
    ADD_FAILURE() << "no error about " << words;
  } catch (const Error& error) {
    EXPECT_EQ(error.status(), status);
    EXPECT_THAT(error.what(), HasSubstr(words));
  }
}

MatterCallback grey(double opacity) {
  return [opacity](const twocol_matter& cells) {
    std::fill_n(cells.opacity, cells.count, opacity);
    return true;
  };
}

double opacity_of(const Envelope& envelope) {
  return envelope.evaluate_matter({1e-7}, {1e5}).opacity.at(0);
}

TEST(Wrapper, RefusesArraysOfTheWrongLength) {
  Envelope envelope = relaxed();
  for (auto array :
       {&Host::mass, &Host::temperature, &Host::velocity, &Host::luminosity, &Host::x, &Host::z}) {
    Host host = cells_of(envelope);
    (host.*array).resize(7);
    expect_error(TWOCOL_BAD_INPUT, "has 7 entries", [&] { envelope.set_profile(host); });
  }
  Host host = cells_of(envelope);
  host.in_cells = false;
  expect_error(TWOCOL_BAD_INPUT, "density", [&] { envelope.load_host(host); });
  expect_error(TWOCOL_BAD_INPUT, "temperature", [&] { return envelope.evaluate_matter({1}, {}); });

  std::vector<double> unknowns = envelope.fetch_unknowns();
  unknowns.push_back(0);
  expect_error(TWOCOL_BAD_INPUT, "whole number", [&] { return envelope.linearise(1, unknowns); });
  expect_error(TWOCOL_BAD_INPUT, "13", [] { return unknown_name(TWOCOL_BLOCK_SIZE); });
  expect_error(TWOCOL_BAD_INPUT, "-1", [] { return describe_parameter(-1); });
}

TEST(Wrapper, HandsOverAProfileAndFetchesOnItsMesh) {
  Envelope envelope = relaxed();
  const Host host = cells_of(envelope);
  const std::vector<double> own = envelope.fetch("convective_luminosity");
  envelope.set_profile(host);
  envelope.advance(100);
  EXPECT_THAT(envelope.fetch_on_host("convective_luminosity", host.radius.size()),
              ::testing::Pointwise(::testing::DoubleNear(0.02 * host.surface_luminosity), own));
  expect_error(TWOCOL_BAD_INPUT, "length", [&] { return envelope.fetch_on_host("density", 3); });
}

TEST(Wrapper, TriesRollsBackAndCommits) {
  Envelope envelope = relaxed();
  const twocol_response rest = envelope.fetch_response();
  const Base lifted{rest.mass, 0, 100, 1.01 * rest.luminosity};
  envelope.set_base(lifted);
  envelope.try_advance(50);
  envelope.rollback();
  EXPECT_EQ(envelope.fetch_response().radius, rest.radius);
  expect_error(TWOCOL_OUT_OF_ORDER, "no trial", [&] { envelope.commit(); });

  envelope.set_base(lifted);
  envelope.try_advance(50);
  envelope.commit();
  EXPECT_NEAR(envelope.fetch_response().velocity, lifted.velocity, 1e-6);
  EXPECT_DOUBLE_EQ(envelope.fetch_response().luminosity, lifted.luminosity);

  expect_error(TWOCOL_BAD_INPUT, "radius", [&] { envelope.try_relax(); });
  envelope.end_coupling();
  EXPECT_NO_THROW(envelope.try_relax());
}

TEST(Wrapper, EachArrayOfMatterHoldsWhatItsNameSays) {
  const Envelope envelope;
  const double up = 1 + 1e-6;
  const Matter m = envelope.evaluate_matter({1e-8, 1e-8 * up, 1e-8}, {2e4, 2e4, 2e4 * up});
  const auto expect_slopes = [&](const auto& value, const auto& by_density, const auto& by_t) {
    EXPECT_NEAR(std::log(value[1] / value[0]) / std::log(up), by_density[0], 1e-4);
    EXPECT_NEAR(std::log(value[2] / value[0]) / std::log(up), by_t[0], 1e-4);
  };
  expect_slopes(m.pressure, m.dlnp_dlnrho, m.dlnp_dlnt);
  expect_slopes(m.energy, m.dlne_dlnrho, m.dlne_dlnt);
  expect_slopes(m.opacity, m.dlnkappa_dlnrho, m.dlnkappa_dlnt);
  expect_slopes(m.planck_opacity, m.dlnplanck_dlnrho, m.dlnplanck_dlnt);
  EXPECT_NEAR(2e4 * (m.entropy[2] - m.entropy[0]) / (m.energy[2] - m.energy[0]), 1, 1e-3);
}

TEST(Wrapper, CallbacksSurviveAMoveAndCanBeReplaced) {
  Envelope first;
  const double built_in = opacity_of(first);
  first.set_opacity_callback(grey(3));
  Envelope second = std::move(first);
  EXPECT_DOUBLE_EQ(opacity_of(second), 3);
  second.set_opacity_callback(grey(5));
  EXPECT_DOUBLE_EQ(opacity_of(second), 5);
  second.set_opacity_callback([](const twocol_matter&) { return false; });
  EXPECT_THROW(opacity_of(second), Error);
  second.set_opacity_callback({});
  EXPECT_EQ(opacity_of(second), built_in);
}

TEST(Wrapper, AnExceptionOfACallbackReachesTheCallerAndChangesNothing) {
  Envelope envelope = relaxed();
  const std::vector<double> before = envelope.fetch_unknowns();
  const auto fail = [](const auto&) -> bool { throw HostFault{}; };
  const auto expect_fault = [&] {
    EXPECT_THROW(envelope.advance(1e4), HostFault);
    EXPECT_EQ(envelope.fetch_unknowns(), before);
  };
  envelope.set_gas_callback(fail, true);
  expect_fault();
  envelope.set_gas_callback({}, true);
  envelope.set_opacity_callback(fail);
  expect_fault();
  envelope.set_opacity_callback({});
  envelope.set_progress_callback(fail);
  expect_fault();
  envelope.set_progress_callback({});
  EXPECT_NO_THROW(envelope.advance(100));
}

TEST(Wrapper, AnExceptionOfTheLogStopsTheComputation) {
  Envelope envelope;
  envelope.set("points", 100);
  envelope.set_log_callback([](const std::string&) { throw HostFault{}; });
  EXPECT_THROW(envelope.relax(), HostFault);
  EXPECT_EQ(envelope.fetch_scalar("converged"), 0);
}

TEST(Wrapper, LooksUpFromSeveralThreads) {
  expect_error(TWOCOL_OUT_OF_ORDER, "no state", [] { return Envelope().look_up(1); });
  const Envelope envelope = relaxed();
  expect_error(TWOCOL_BAD_INPUT, "mass", [&] { return envelope.look_up(NAN); });
  const std::vector<double> mass = envelope.fetch("enclosed_mass");
  std::vector<double> found(mass.size());
  const auto look = [&](std::size_t first) {
    for (std::size_t i = first; i < mass.size(); i += 2) {
      found[i] = envelope.look_up(mass[i]).convective_luminosity;
    }
  };
  std::thread other(look, 1);
  look(0);
  other.join();
  EXPECT_THAT(found, ::testing::Pointwise(::testing::DoubleNear(1e-4 * envelope.get("luminosity")),
                                          envelope.fetch("convective_luminosity")));
}

TEST(Wrapper, RestoresFromBytesAndFromAFile) {
  Envelope original = relaxed();
  original.advance(100);
  const testing::ScratchFolder folder;
  original.write(folder.path() / "star.nc");
  Envelope from_file;
  from_file.read(folder.path() / "star.nc");
  Envelope from_bytes;
  from_bytes.restore(original.save());
  for (Envelope* envelope : {&original, &from_file, &from_bytes}) envelope->advance(100);
  EXPECT_EQ(from_file.fetch_unknowns(), original.fetch_unknowns());
  EXPECT_EQ(from_bytes.fetch_unknowns(), original.fetch_unknowns());
}

TEST(Wrapper, FollowsTheModeThatItKicks) {
  Envelope envelope = relaxed();
  envelope.find_modes(2);
  const double overtone = envelope.fetch("mode_period").at(1);
  expect_error(TWOCOL_OUT_OF_ORDER, "kick", [&] { envelope.pulsate(1); });
  envelope.set("steps_per_period", 60);
  envelope.kick(1, 1e3);
  envelope.pulsate(1);
  const std::vector<double> time = envelope.fetch("sample_time");
  EXPECT_NEAR((time.back() - time.front()) / overtone, 1, 1e-6);
}

}  // namespace
}  // namespace twocol
