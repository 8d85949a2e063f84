// Studies over whole stars, and tables of stars.
#include <gmock/gmock.h>

#include <fstream>

#include "support/base_trials.hpp"
#include "support/scratch_folder.hpp"

namespace twocol::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

std::vector<std::string> headings_of(const Findings& row) {
  std::vector<std::string> all;
  for (const Finding& cell : row.cells) all.push_back(cell.name);
  return all;
}

Envelope magellanic_cepheid() {
  Envelope star = calibrated(4.2, 1540, 5757);
  star.set("x", 0.736);
  star.set("z", 0.008);
  star.set("points", 100);
  return star;
}

TEST(Edges, AreFoundCloseToTheEndsOfTheRangeAndLeaveTheStateAlone) {
  Envelope star = magellanic_cepheid();
  const Findings found = star.find_edges(5400, 6200);
  EXPECT_FALSE(star.has_state());
  EXPECT_EQ(found.at("converged").value, 1);
  for (const char* edge : {"red_teff_0", "blue_teff_1"}) {
    star.set("teff", found.at(edge).value);
    star.relax();
    star.find_modes(2);
    EXPECT_NEAR(star.fetch("mode_growth").at(edge[0] == 'r' ? 0 : 1), 0, 1e-3) << edge;
  }
}

TEST(Edges, ThatLieOutsideTheRangeAreEmptyAndWarnedOf) {
  const Findings found = magellanic_cepheid().find_edges(5700, 5800);
  EXPECT_EQ(found.at("converged").value, 0);
  EXPECT_EQ(found.at("blue_teff_0").type, TWOCOL_EMPTY);
  EXPECT_GT(found.at("greatest_growth_0").value, 0);
  EXPECT_EQ(found.warnings.at(0).name, "edge_not_found");
  EXPECT_THAT([] { Envelope().find_edges(6000, 5000); }, ThrowsMessage<Error>(HasSubstr("range")));
}

TEST(Studies, EndWhenTheCallerStopsThem) {
  Envelope star = magellanic_cepheid();
  int calls = 0;
  star.set_progress_callback([&](const twocol_progress&) { return ++calls < 5; });
  EXPECT_THAT([&] { star.find_edges(4000, 9000); }, ThrowsMessage<Error>(HasSubstr("stopped")));
  EXPECT_EQ(calls, 5);
  EXPECT_THAT([&] { star.tabulate(); }, ThrowsMessage<Error>(HasSubstr("stopped")));
  EXPECT_FALSE(star.has_state());
}

TEST(StarRow, HoldsWhatTheSingleCallsGive) {
  Envelope alone = magellanic_cepheid();
  alone.relax();
  alone.find_modes(2);
  Envelope star = magellanic_cepheid();
  const Findings row = star.tabulate(2);
  EXPECT_EQ(row.at("converged").value, 1);
  EXPECT_EQ(row.at("max_updraft_kms").value, alone.fetch_scalar("max_updraft_speed") / 1e5);
  EXPECT_EQ(row.at("period_days_1").value, alone.fetch("mode_period")[1] / 86400);
  EXPECT_EQ(row.at("base").text, alone.fetch_text("base"));
  EXPECT_EQ(star.fetch("mode_growth"), alone.fetch("mode_growth"));
  EXPECT_EQ(alone.summarise(2).at("growth_0").value, row.at("growth_0").value);
}

TEST(StarRow, HasTheSameHeadingsWhateverBecomesOfTheStar) {
  const std::vector<std::string> headings = headings_of(Envelope().summarise(1, true));
  Envelope star = magellanic_cepheid();
  star.set("teff", 7000);
  const Findings damped = star.tabulate(1, true);
  EXPECT_EQ(headings_of(damped), headings);
  EXPECT_EQ(damped.at("cycle_exists").type, TWOCOL_BOOLEAN);
  EXPECT_EQ(damped.at("cycle_exists").value, 0);
  EXPECT_EQ(damped.at("cycle_period_days").type, TWOCOL_EMPTY);

  star.set("z", 0.5);
  const Findings impossible = star.tabulate(1, true);
  EXPECT_EQ(headings_of(impossible), headings);
  EXPECT_THAT(impossible.at("diagnosis").text, HasSubstr("X + Z"));
  EXPECT_EQ(impossible.at("photosphere_radius_rsun").type, TWOCOL_EMPTY);  // not the last star's
}

TEST(StarTable, ACellOverridesAnOptionWhichOverridesTheRowsPreset) {
  Envelope star;
  star.set("cells", 5000);
  star.set("lambda", 0.1);
  star.set("x", 0.75);
  star.set_stars({"Mass (Msun)", "Teff [K]", "preset", "cell-size", "name"},
                 {{"2", "6000", "calibrated", "7", "a"}, {"3", "6100", "", "", "b"}});
  EXPECT_THAT(star.findings().warnings.at(0).text,
              ::testing::AllOf(HasSubstr("luminosity; using 1000"), HasSubstr("z; using 0.02"),
                               ::testing::Not(HasSubstr("gives x"))));
  star.use_row(0);
  EXPECT_EQ(star.get("mass"), 2 * TWOCOL_SOLAR_MASS);
  EXPECT_EQ(star.get("open_base"), 1);
  EXPECT_EQ(star.get("lambda"), 0.1);
  EXPECT_EQ(star.get("cell_size"), 7);
  EXPECT_EQ(star.get("cells"), 0);
  star.use_row(1);
  EXPECT_EQ(star.get("open_base"), 0);  // nothing stays from the row before
  EXPECT_EQ(star.get("cells"), 5000);
  EXPECT_THAT([&] { star.use_row(2); }, ThrowsMessage<Error>(HasSubstr("2 rows")));
}

TEST(StarTable, RefusesWhatOnlyLooksLikeAParameter) {
  for (const auto& [heading, meant] : {std::pair{"star_mass", "mass"},
                                       {"M/Msun", "mass"},
                                       {"lum", "luminosity"},
                                       {"log(L/Lsun)", "luminosity"},
                                       {"temperature", "teff"},
                                       {"T_eff", "teff"},
                                       {"[Fe/H]", "z"},
                                       {"Fe/H", "z"},
                                       {"[M/H]", "z"},
                                       {"presets", "preset"}}) {
    const std::vector<std::string> headings{"x", heading};
    EXPECT_THAT([&] { Envelope().set_stars(headings, {}); },
                ThrowsMessage<Error>(HasSubstr(std::string("did you mean '") + meant)));
  }
  EXPECT_THAT([] { Envelope().set_stars({"mass [g]"}, {}); },
              ThrowsMessage<Error>(HasSubstr("must be in Msun")));
  EXPECT_THAT(
      [] {
        Envelope().set_stars({"teff", "converged", "cells", "file"}, {});
      },
      ThrowsMessage<Error>(HasSubstr("a result of the earlier run")));
}

TEST(StarTable, FromAFileKnowsItsLinesAndAnEarlierRunsResults) {
  const ScratchFolder folder;
  const std::string path = folder.path() / "stars.csv";
  std::ofstream(path) << "My stars\n\nmass;converged;growth_3;P\n4,5;true;0,1;3\nheavy;;;\n";
  Envelope star;
  const TableSize size = star.read_stars(path);
  EXPECT_EQ(std::pair(size.rows, size.columns), std::pair(2, 4));
  EXPECT_EQ(star.describe_cell(0, 0).value, 4.5);
  EXPECT_EQ(star.describe_cell(1, 0).line, 5);
  EXPECT_STREQ(star.describe_column(2).label, "input_growth_3");
  EXPECT_STREQ(star.describe_column(3).label, "P");
  EXPECT_THAT([&] { star.use_row(1); }, ThrowsMessage<Error>(HasSubstr("not 'heavy'")));
}

}  // namespace
}  // namespace twocol::testing
