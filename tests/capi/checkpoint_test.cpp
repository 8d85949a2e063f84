// Checkpoints, as bytes and in netCDF files.
#include <gmock/gmock.h>
#include <sys/resource.h>

#include <cmath>
#include <csignal>
#include <random>
#include <sstream>
#include <thread>

#include "io/bytes.hpp"
#include "io/checkpoint/record.hpp"
#include "support/scratch_folder.hpp"
#include "support/shared_data.hpp"
#include "twocol.hpp"

namespace twocol {
namespace {

namespace fs = std::filesystem;
using ::testing::AllOf;
using ::testing::HasSubstr;
using testing::ScratchFolder;

std::string saved(const Envelope& envelope) {
  const auto bytes = envelope.save();
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

int restore(const Envelope& envelope, const std::string& bytes) {
  return twocol_restore(envelope.handle(), bytes.data(), bytes.size());
}

int read(const Envelope& envelope, const fs::path& path) {
  return twocol_read(envelope.handle(), path.c_str());
}

std::string message(const Envelope& envelope) { return twocol_message(envelope.handle()); }

std::string content(const fs::path& path) {
  std::ostringstream text;
  text << std::ifstream(path, std::ios::binary).rdbuf();
  return text.str();
}

Envelope relaxed() {
  Envelope envelope;
  envelope.set("points", 100);
  envelope.set("cells", 9000);
  envelope.relax();
  return envelope;
}

/// The present state as a host would hold it, with less hydrogen at depth.
Host host_from(const Envelope& envelope, double hydrogen = 0.7) {
  Host host;
  host.total_mass = envelope.get("mass");
  host.surface_luminosity = envelope.get("luminosity");
  host.photosphere_radius = envelope.fetch_scalar("photosphere_radius");
  host.in_cells = true;
  host.radius = envelope.fetch("radius");
  host.density = envelope.fetch("density");
  host.temperature = envelope.fetch("temperature");
  host.mass.assign(host.radius.size(), host.total_mass);
  for (std::size_t k = host.density.size(); k-- > 0;) {
    const double shell = std::pow(host.radius[k + 1], 3) - std::pow(host.radius[k], 3);
    host.mass[k] = host.mass[k + 1] - 4 * M_PI / 3 * shell * host.density[k];
  }
  for (const double kelvin : host.temperature) host.x.push_back(hydrogen - (kelvin > 1e6) * 1e-4);
  return host;
}

void expect_same_results(const Envelope& a, const Envelope& b) {
  for (const twocol_result_info& result : a.results()) {
    EXPECT_TRUE(a.fetch(result.name) == b.fetch(result.name)) << result.name;
  }
  EXPECT_TRUE(saved(a) == saved(b));
}

/// `prepare` sets what step n needs. Restarts fall both before and after it.
void expect_exact_restarts(Envelope& star, const std::function<void(Envelope&, int)>& prepare) {
  const ScratchFolder folder;
  const fs::path path = folder.path() / "star.nc";
  Envelope from_bytes;
  Envelope from_file;
  for (int n = 0; n < 5; ++n) {
    if (n == 0 || n == 3) {
      from_bytes = {};
      ASSERT_EQ(restore(from_bytes, saved(star)), TWOCOL_OK) << message(from_bytes);
      expect_same_results(star, from_bytes);
    }
    prepare(star, n);
    prepare(from_bytes, n);
    if (n == 2) {
      star.write(path);
      from_file.read(path);
    }
    if (n > 2) prepare(from_file, n);
    star.advance(2e3);
    from_bytes.advance(2e3);
    if (n >= 2) from_file.advance(2e3);
    expect_same_results(star, from_bytes);
  }
  expect_same_results(star, from_file);
}

class Restart : public ::testing::TestWithParam<double> {
 protected:
  Restart() { star.set("time_centring", GetParam()); }
  Envelope star = relaxed();
};

TEST_P(Restart, Standalone) {
  star.set("luminosity", 1.01 * star.get("luminosity"));
  expect_exact_restarts(star, [](Envelope& each, int n) {
    if (n == 2) each.set("step_tolerance", 0.01);
  });
}

TEST_P(Restart, OnABase) {
  const auto start = star.fetch_response();
  for (const bool by_velocity : {false, true}) {
    expect_exact_restarts(star, [&](Envelope& each, int n) {
      each.set_base({start.mass, by_velocity ? 0 : start.radius + 1e5 * n * n,
                     by_velocity ? 100.0 * n : 0, start.luminosity * (1 + 1e-3 * n)});
    });
    Envelope copy;
    ASSERT_EQ(restore(copy, saved(star)), TWOCOL_OK);
    EXPECT_NE(star.fetch_response().dlnt_dlnl, 0);
    EXPECT_EQ(copy.fetch_response().dlnt_dlnl, star.fetch_response().dlnt_dlnl);
  }
}

TEST_P(Restart, OnAProfile) {
  Host host = host_from(star, 0.6999);  // not the composition for which the laws were set up
  expect_exact_restarts(star, [&](Envelope& each, int n) {
    host.luminosity.assign(host.radius.size(), host.surface_luminosity * (1 + 1e-3 * n));
    if (n != 3) each.set_profile(host);
  });
  Envelope copy;
  ASSERT_EQ(restore(copy, saved(star)), TWOCOL_OK);
  EXPECT_EQ(copy.fetch_on_host("velocity_up", 100), star.fetch_on_host("velocity_up", 100));
}

INSTANTIATE_TEST_SUITE_P(TimeCentring, Restart, ::testing::Values(1.0, 0.55));

TEST(Checkpoint, RefusesBadCalls) {
  Envelope star;
  std::size_t length = 0;
  EXPECT_EQ(twocol_checkpoint_length(star.handle(), &length), TWOCOL_OUT_OF_ORDER);
  star = relaxed();
  std::string bytes = saved(star);
  const ScratchFolder folder;
  twocol_envelope* handle = star.handle();
  for (const int status :
       {twocol_checkpoint_length(handle, nullptr), twocol_save(handle, nullptr, bytes.size()),
        twocol_save(handle, bytes.data(), bytes.size() - 1), twocol_restore(handle, nullptr, 9),
        twocol_restore(handle, bytes.data(), 0), twocol_read(handle, nullptr),
        read(star, folder.write("bytes.nc", bytes))}) {
    EXPECT_EQ(status, TWOCOL_BAD_INPUT);
  }
  EXPECT_EQ(read(star, folder.path()), TWOCOL_FILE_ERROR);
  EXPECT_EQ(read(star, folder.path() / "absent.nc"), TWOCOL_FILE_ERROR);
  ASSERT_EQ(twocol_try_advance(handle, 1), TWOCOL_OK);
  EXPECT_EQ(twocol_save(handle, bytes.data(), bytes.size()), TWOCOL_OUT_OF_ORDER);
  EXPECT_EQ(restore(star, bytes), TWOCOL_OUT_OF_ORDER);
}

TEST(Checkpoint, RefusesEveryDamageAndChangesNothing) {
  const Envelope star = relaxed();
  const ScratchFolder folder;
  star.write(folder.path() / "whole.nc");
  const std::string bytes = saved(star);
  const std::string image = content(folder.path() / "whole.nc");
  std::mt19937 random(1);
  const auto damage = [&](std::string whole, int n) {
    // Headers and checksums lie at the ends.
    const std::size_t near = random() % 64;
    const std::size_t at = n % 5 == 0   ? near
                           : n % 5 == 1 ? whole.size() - 1 - near % 11
                                        : random() % whole.size();
    if (n % 3 == 0) return whole.substr(0, at);
    whole[at] = static_cast<char>(whole[at] ^ (1 << random() % 8));
    return whole;
  };
  for (int n = 0; n < 400; ++n) {
    EXPECT_EQ(restore(star, damage(bytes, n)), TWOCOL_BAD_INPUT) << n;
    EXPECT_EQ(read(star, folder.write("damaged.nc", damage(image, n))), TWOCOL_BAD_INPUT) << n;
  }
  EXPECT_THAT(message(star), HasSubstr("damaged.nc"));
  EXPECT_TRUE(saved(star) == bytes);
}

TEST(Checkpoint, SurvivesNccopy) {
  if (!fs::exists(TWOCOL_NCCOPY)) GTEST_SKIP() << "nccopy is not installed";
  const Envelope star = relaxed();
  const ScratchFolder folder;
  const std::string original = folder.path() / "star.nc";
  const std::string copy = folder.path() / "copy.nc";
  star.write(original);
  const auto nccopy = [&](const std::string& options) {
    const std::string command = TWOCOL_NCCOPY " " + options + " " + original + " " + copy;
    return std::system(command.c_str());  // NOLINT(cert-env33-c, concurrency-mt-unsafe)
  };
  Envelope other;
  for (const char* options : {"", "-d 5"}) {
    ASSERT_EQ(nccopy(options), 0);
    ::testing::internal::CaptureStderr();  // HDF5 is silenced on one thread at a time
    std::thread([&] { EXPECT_EQ(read(other, copy), TWOCOL_OK) << message(other); }).join();
    EXPECT_EQ(::testing::internal::GetCapturedStderr(), "");
    expect_same_results(star, other);
  }

  ASSERT_EQ(nccopy(""), 0);
  const std::string image = content(copy);
  const std::string bytes = saved(star);
  const std::size_t start = image.find(bytes);
  std::mt19937 random(2);
  for (int n = 0; n < 100; ++n) {
    std::string flipped = image;
    const std::size_t at = 64 + random() % (image.size() - 64);
    flipped[at] = static_cast<char>(flipped[at] ^ (1 << random() % 8));
    const bool spoilt = at >= start && at < start + bytes.size();
    EXPECT_EQ(read(other, folder.write("flipped.nc", flipped)),
              spoilt ? TWOCOL_BAD_INPUT : TWOCOL_OK);
    EXPECT_EQ(read(other, folder.write("cut.nc", image.substr(0, at))), TWOCOL_BAD_INPUT);
  }
  EXPECT_TRUE(saved(other) == bytes);

  ASSERT_EQ(nccopy("-V radius"), 0);
  EXPECT_EQ(read(other, copy), TWOCOL_BAD_INPUT);
  EXPECT_THAT(message(other), HasSubstr("no twocol checkpoint"));
}

TEST(Checkpoint, AKillOrAFullDiskLeavesThePreviousFile) {
  Envelope star = relaxed();
  const ScratchFolder folder;
  const fs::path path = folder.path() / "star.nc";
  star.write(path);
  const std::string before = saved(star);
  star.advance(1e3);
  const auto write_until_full = [&](void (*on_full)(int)) {
    const rlimit room{20000, 20000};
    setrlimit(RLIMIT_FSIZE, &room);
    std::signal(SIGXFSZ, on_full);
    std::_Exit(twocol_write(star.handle(), path.c_str()));
  };
  EXPECT_EXIT(write_until_full([](int) { std::raise(SIGKILL); }),
              ::testing::KilledBySignal(SIGKILL), "");
  EXPECT_EXIT(write_until_full(SIG_IGN), ::testing::ExitedWithCode(TWOCOL_FILE_ERROR), "");
  star.read(path);
  EXPECT_TRUE(saved(star) == before);
}

TEST(Checkpoint, FindsItsTablesOrSaysHowToGiveThem) {
  SKIP_WITHOUT_SHARED_DATA();
  const ScratchFolder folder;
  const fs::path tables = testing::shared_path("data/opacity/opal/GN93hz");
  const fs::path link = folder.path() / "tables";
  fs::create_symlink(fs::absolute(tables), link);
  Envelope star = relaxed();
  const std::string with_formula = saved(star);
  star.set_opacity_tables({link});

  Envelope other;
  ASSERT_EQ(restore(other, saved(star)), TWOCOL_OK);  // the tables are set but not yet used
  for (Envelope* each : {&star, &other}) each->relax();
  expect_same_results(star, other);
  const std::string with_tables = saved(star);
  ASSERT_EQ(restore(other, with_formula), TWOCOL_OK);
  ASSERT_EQ(restore(other, with_tables), TWOCOL_OK);
  expect_same_results(star, other);
  EXPECT_EQ(restore(star, with_formula), TWOCOL_BAD_INPUT);
  EXPECT_THAT(message(star), HasSubstr("another opacity"));

  fs::remove(link);
  EXPECT_EQ(restore(other, with_tables), TWOCOL_FILE_ERROR);
  EXPECT_THAT(message(other), AllOf(HasSubstr(link), HasSubstr("twocol_set_opacity_tables")));
  other.set_opacity_tables({tables});
  EXPECT_EQ(restore(other, with_tables), TWOCOL_OK);
}

/// An ideal gas with a fixed opacity, which no later version of the library can change.
struct PlainMatter {
  double gas_constant = 1.3e8;  // erg/g/K
  double opacity = 0.34;

  static int evaluate(const twocol_matter* cells, void* user_data) {
    const auto& self = *static_cast<PlainMatter*>(user_data);
    for (std::size_t i = 0; i < cells->count; ++i) {
      cells->pressure[i] = self.gas_constant * cells->density[i] * cells->temperature[i];
      cells->energy[i] = 1.5 * self.gas_constant * cells->temperature[i];
      cells->dlnp_dlnrho[i] = cells->dlnp_dlnt[i] = cells->dlne_dlnt[i] = 1;
      cells->opacity[i] = self.opacity;
    }
    return 0;
  }

  Envelope envelope() {
    Envelope star;
    twocol_set_gas_callback(star.handle(), evaluate, 0, this);
    twocol_set_opacity_callback(star.handle(), evaluate, this);
    return star;
  }
};

/// A run that uses every part of the format.
Envelope example_run(PlainMatter& matter) {
  Envelope star = matter.envelope();
  star.set("points", 50);
  star.set("base_fraction", 0.5);  // deeper down, this gas would convect
  star.set("time_centring", 0.55);
  star.relax();
  const auto base = star.fetch_response();
  Host host = host_from(star);
  host.luminosity.assign(host.radius.size(), 1.01 * host.surface_luminosity);
  star.set_profile(host);
  star.advance(1e4);
  star.set_base({base.mass, 0, 100, base.luminosity});
  star.set("max_steps", 999);
  return star;
}

// Makes the test data; run it with --gtest_also_run_disabled_tests. A released file never changes.
TEST(CheckpointFormat, DISABLED_WriteTheExample) {
  PlainMatter matter;
  const fs::path path = fs::path(TWOCOL_CHECKPOINTS) /
                        ("version_" + std::to_string(record_format_version) + ".checkpoint");
  const std::string bytes = saved(example_run(matter));
  EXPECT_TRUE(std::ofstream(path, std::ios::binary) << bytes);
}

std::string version_1() { return content(fs::path(TWOCOL_CHECKPOINTS) / "version_1.checkpoint"); }

TEST(CheckpointFormat, Version1LosesNothingAndContinues) {
  PlainMatter matter;
  Envelope star = matter.envelope();
  ASSERT_EQ(restore(star, version_1()), TWOCOL_OK) << message(star);
  Record again = decode(saved(star));
  for (const auto& [name, values] : decode(version_1()).numbers) {
    EXPECT_TRUE(name.starts_with("/sample") || again.numbers[name] == values) << name;
  }
  EXPECT_EQ(star.get("max_steps"), 999);
  EXPECT_EQ(star.fetch_scalar("time"), 1e4);
  const double radius = star.fetch_response().radius;
  star.advance(1e3);
  EXPECT_EQ(star.get("points"), 50);
  EXPECT_NEAR(star.fetch_response().velocity, 100, 1e-3);
  EXPECT_NEAR(star.fetch_response().radius / radius, 1, 1e-5);
}

TEST(CheckpointFormat, NamesAnotherGasOrOpacity) {
  PlainMatter matter;
  const Envelope star = matter.envelope();
  matter.gas_constant *= 1 + 1e-11;
  EXPECT_EQ(restore(star, version_1()), TWOCOL_OK);
  matter.opacity *= 1 + 1e-8;
  EXPECT_EQ(restore(star, version_1()), TWOCOL_BAD_INPUT);
  EXPECT_THAT(message(star), HasSubstr("another opacity: \"the host's opacity\""));
  const Envelope built_in;
  EXPECT_EQ(restore(built_in, version_1()), TWOCOL_BAD_INPUT);
  EXPECT_THAT(message(built_in), HasSubstr("another gas: \"the host's gas law\""));
  EXPECT_FALSE(built_in.has_state());
}

TEST(CheckpointFormat, ToleratesOtherNamesButNotANewerVersion) {
  EXPECT_EQ(checksum("123456789"), 0xcbf43926U);  // the standard check value of CRC-32
  PlainMatter matter;
  const Envelope star = matter.envelope();
  Record record = decode(version_1());
  record.numbers["/of/a/later/version"] = {1, 2};
  ASSERT_EQ(record.numbers.erase("/next/parameters/max_steps"), 1);
  std::string bytes = encode(record);
  ASSERT_EQ(restore(star, bytes), TWOCOL_OK);
  EXPECT_EQ(star.get("max_steps"), Envelope().get("max_steps"));

  bytes[8] = record_format_version + 1;
  bytes.resize(bytes.size() - checksum_width);
  append_checksum(bytes);
  EXPECT_EQ(restore(star, bytes), TWOCOL_BAD_INPUT);
  EXPECT_THAT(message(star), HasSubstr("newer"));
}

TEST(CheckpointFormat, RefusesOneThatLacksAFieldOfVersion1) {
  PlainMatter matter;
  const Envelope star = matter.envelope();
  const Record whole = decode(version_1());
  std::vector<std::string> names{"/origin", "/outcome/diagnosis", "/sample/gas", "/sample/opacity"};
  for (const auto& [name, values] : whole.numbers) {
    if (name.find("/parameters/") == std::string::npos) names.push_back(name);
  }
  for (const std::string& name : names) {
    Record record = whole;
    ASSERT_EQ(record.numbers.erase(name) + record.texts.erase(name), 1);
    EXPECT_EQ(restore(star, encode(record)), TWOCOL_BAD_INPUT) << name;
    EXPECT_THAT(message(star), HasSubstr(name + " is missing"));
  }
}

TEST(CheckpointFormat, RefusesAnyArrayOfTheWrongLength) {
  PlainMatter matter;
  const Envelope star = matter.envelope();
  const Record whole = decode(version_1());
  for (const auto& [name, values] : whole.numbers) {
    if (values.empty() || name.find("/order/") != std::string::npos) continue;  // free in length
    Record record = whole;
    record.numbers[name].pop_back();
    EXPECT_EQ(restore(star, encode(record)), TWOCOL_BAD_INPUT) << name;
  }
}

}  // namespace
}  // namespace twocol
