// A result belongs to the parameters that it is labelled with, and keeps its forebears' warnings.
#include <gmock/gmock.h>

#include <filesystem>

#include "support/base_trials.hpp"
#include "support/scratch_folder.hpp"

namespace twocol::testing {
namespace {

using ::testing::Contains;
using ::testing::Field;
using ::testing::Not;

auto warns_of(const char* name) { return Contains(Field(&Warning::name, name)); }

Envelope quick_cepheid() {
  Envelope star = calibrated(4.2, 1540, 5757);
  star.set("points", 100);
  star.set("steps_per_period", 60);
  star.relax();
  return star;
}

TEST(Labels, ANewTeffWaitsForARelax) {
  Envelope untouched = quick_cepheid();
  untouched.advance(1000);
  Envelope star = quick_cepheid();
  star.set("teff", 5600);
  star.try_advance(500);
  star.rollback();
  star.advance(1000);
  EXPECT_EQ(star.get_used("teff"), 5757);
  EXPECT_EQ(star.fetch("temperature"), untouched.fetch("temperature"));

  Envelope restored;
  restored.restore(star.save());
  EXPECT_EQ(restored.get_used("teff"), 5757);
  EXPECT_EQ(restored.get("teff"), 5600);
  restored.relax();
  EXPECT_EQ(restored.get_used("teff"), 5600);
  EXPECT_NEAR(restored.fetch_scalar("teff"), 5600, 0.01);
}

TEST(Labels, ARefusedRelaxChangesNone) {
  Envelope star = quick_cepheid();
  star.set("z", 0.9);
  EXPECT_THROW(star.relax(), Error);
  EXPECT_LT(star.get_used("z"), 0.1);
}

TEST(Labels, ARunWhosePhysicsChangesSaysSo) {
  Envelope star = quick_cepheid();
  star.kick(0, 1e5);
  star.set("steps_per_period", 70);
  star.pulsate(1);
  EXPECT_THAT(star.warnings(), Not(warns_of("changed_in_mid_run")));
  star.set("eddy_viscosity", 0.2);
  star.pulsate(1);
  star.pulsate(1);
  EXPECT_THAT(star.warnings(), warns_of("changed_in_mid_run"));
}

// This warning is raised of stationary states alone.
TEST(InheritedWarnings, LastThroughMotionAndFilesUntilTheNextRelax) {
  Envelope star;
  star.set("points", 120);
  star.set("steps_per_period", 60);
  star.set("paper_advection", 1);
  star.relax();
  ASSERT_THAT(star.warnings(), warns_of("flux_error"));

  Envelope advanced;
  advanced.restore(star.save());
  advanced.advance(100);
  advanced.advance(100);
  EXPECT_THAT(advanced.warnings(), warns_of("flux_error"));

  star.kick(0, 1e4);
  star.pulsate(1);
  star.set_band_table("");
  const ScratchFolder folder;
  star.write(folder.path() / "run.nc");
  Envelope read;
  read.read(folder.path() / "run.nc");
  read.pulsate(1);
  EXPECT_THAT(read.warnings(), warns_of("flux_error"));

  advanced.set("paper_advection", 0);
  advanced.relax();
  EXPECT_THAT(advanced.warnings(), Not(warns_of("flux_error")));
}

TEST(Outputs, NeverReplaceTheLoadedModelUnderAnyName) {
  const ScratchFolder folder;
  const auto model = folder.path() / "star.gyre";
  quick_cepheid().write_gyre(model);
  std::filesystem::create_symlink(model, folder.path() / "link");
  const auto size = std::filesystem::file_size(model);

  Envelope star = calibrated(1, 1, 5777);
  star.load_model(model);
  EXPECT_THROW(star.write(folder.path() / "link"), Error);
  EXPECT_THROW(star.write_gyre(folder.path() / "." / "star.gyre"), Error);
  EXPECT_THAT(star.message(), ::testing::HasSubstr("it is an input"));
  EXPECT_EQ(std::filesystem::file_size(model), size);

  star.write(folder.path() / "star.nc");
  Envelope read;
  read.read(folder.path() / "star.nc");
  EXPECT_NO_THROW(read.write(folder.path() / "star.nc"));  // a run may continue in its file
  EXPECT_EQ(read.host_length("density"), star.host_length("radius"));
}

}  // namespace
}  // namespace twocol::testing
