// The checkpoints of the releases, alone and inside their netCDF files.
#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>
#include <sstream>

#include "io/checkpoint/record.hpp"
#include "twocol.hpp"

namespace twocol {
namespace {

const std::filesystem::path folder = TWOCOL_RELEASED;

std::string content(const std::string& name) {
  std::ostringstream text;
  text << std::ifstream(folder / name, std::ios::binary).rdbuf();
  return text.str();
}

Envelope restored(const std::string& name) {
  Envelope star;
  if (name.ends_with(".nc")) {
    star.read(folder / name);
  } else {
    const std::string bytes = content(name);
    const auto* first = reinterpret_cast<const std::byte*>(bytes.data());
    star.restore({first, first + bytes.size()});
  }
  return star;
}

TEST(Files, EveryStoredValueComesBack) {
  for (const char* name :
       {"0.1.0/star.checkpoint", "0.1.0/star.nc", "0.1.0/run.nc",
        "0.1.0/grid/M4.75_L1000_T5500_f1338ab4dbeac497.nc", "0.2.0/star.checkpoint",
        "0.2.0/star.nc", "0.2.0/cycle.nc", "0.2.0/grid/M1_L1_T5777_70f140200d037d15.nc"}) {
    SCOPED_TRACE(name);
    const Record then = decode(find_record(content(name)));
    const auto bytes = restored(name).save();
    const Record now = decode({reinterpret_cast<const char*>(bytes.data()), bytes.size()});
    EXPECT_GT(then.numbers.size(), 100);
    for (const auto& [path, values] : then.numbers) {
      ASSERT_TRUE(now.numbers.contains(path)) << path;
      // The sample of gas and opacity is computed again, and rounded as this machine rounds.
      EXPECT_TRUE(path.starts_with("/sample/") || now.numbers.at(path) == values) << path;
    }
    for (const auto& [path, text] : then.texts) {
      ASSERT_TRUE(now.texts.contains(path)) << path;
      EXPECT_EQ(now.texts.at(path), text) << path;
    }
  }
}

// Two values that swapped places would come back unharmed, but would not continue alike. This star
// was advanced from rest; test_released_files.py continues one that pulsates.
TEST(Files, TheCheckpointContinuesAsInTheRelease) {
  Envelope star = restored("0.1.0/star.checkpoint");
  EXPECT_EQ(star.get("points"), 120);
  EXPECT_EQ(star.get("teff"), 5500);
  EXPECT_EQ(star.fetch_scalar("time"), 1e4);
  EXPECT_EQ(star.fetch_scalar("stationary"), 0);
  star.advance(3e4);
  const std::pair<const char*, double> then[] = {
      {"time", 40000},
      {"photosphere_radius", 2.42297975388e+12},
      {"surface_luminosity", 3.828e+36},
      {"peak_convective_flux", 0.394309301195},
      {"min_convective_flux", -0.24607469806},
      {"min_kinetic_flux", -0.0912365570008},
      {"max_updraft_speed", 564946.359447},
      {"max_downdraft_speed", 1486965.94525},
      {"total_energy", -2.68618937795e+48},
      {"energy_received", 1.5312e+41},
      {"energy_radiated", 1.5312e+41},
  };
  for (const auto& [name, value] : then) {
    EXPECT_NEAR(star.fetch_scalar(name) / value, 1, 1e-7) << name;
  }
}

TEST(Files, TheCalibratedCheckpointContinuesAsInTheRelease) {
  Envelope star = restored("0.2.0/star.checkpoint");
  EXPECT_EQ(star.get("teff"), 5757);
  EXPECT_EQ(star.fetch_scalar("stationary"), 1);
  star.advance(3e4);
  const std::pair<const char*, double> then[] = {
      {"photosphere_radius", 2.74437254367e+12}, {"peak_convective_flux", 0.493085974384},
      {"min_convective_flux", -0.0306640338912}, {"min_kinetic_flux", -0.00257268113113},
      {"max_updraft_speed", 1127206.05124},      {"max_downdraft_speed", 771202.142955},
      {"total_energy", -1.48308648187e+48},
  };
  for (const auto& [name, value] : then) {
    EXPECT_NEAR(star.fetch_scalar(name) / value, 1, 1e-7) << name;
  }
}

}  // namespace
}  // namespace twocol
