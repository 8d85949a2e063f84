// Tables of bolometric corrections, in the layouts that people have.
#include "io/tables/band_file.hpp"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <array>

#include "io/text/strings.hpp"
#include "numerics/error.hpp"
#include "support/scratch_folder.hpp"
#include "support/shared_data.hpp"

namespace twocol::band_tables {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

/// Linear, so that interpolation is exact.
double correction(const Photosphere& at) {
  return 4 - at.teff / 2000 + 0.02 * at.log_g + 0.1 * at.metals;
}

constexpr Photosphere cepheid{5757, 1.7, -0.35};

/// In the format, {0} is Teff, {1} log g, {2} [M/H], {3} the correction and {4} log Teff.
std::string rows(const std::string& format) {
  std::string text;
  for (const double metals : {-1.0, 0.0}) {
    for (const double log_g : {1.0, 2.0, 3.0}) {
      for (int teff = 4500; teff <= 7500; teff += 500) {
        const double value = correction({1.0 * teff, log_g, metals});
        text +=
            fmt::format(fmt::runtime(format + "\n"), teff, log_g, metals, value, std::log10(teff));
      }
    }
  }
  return text;
}

std::shared_ptr<const Bands> reading(const std::string& text) {
  return read_band_table(testing::ScratchFolder().write("bands", text));
}

std::string refusing(const std::string& text) {
  try {
    reading(text);
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

void expect_only_k(const std::string& text) {
  SCOPED_TRACE(text.substr(0, 150));
  const auto table = reading(text);
  ASSERT_THAT(table->names(), ElementsAre("K"));
  EXPECT_NEAR(table->corrections(cepheid)[0], correction(cepheid), 1e-12);
  EXPECT_TRUE(table->covers(cepheid));
}

TEST(BandTable, ColumnsAreFoundByNameInAnyOrder) {
  const std::array names{"Teff", "logg", "log(Z/Zsun)", "K"};
  std::array order{0, 1, 2, 3};
  do {
    std::string heading;
    std::string format;
    for (const int column : order) {
      heading += fmt::format("{} ", names.at(column));
      format += fmt::format("{{{}}} ", column);
    }
    expect_only_k(heading + "\n" + rows(format));
  } while (std::ranges::next_permutation(order).found);
}

TEST(BandTable, EverySpellingOfTheHeadingsGivesTheSameTable) {
  const std::string plain = rows("{} {} {} {}");
  for (const char* heading :
       {"#Teff logg M_div_H BC_K", "T_eff [K] log g (cgs) [Fe/H] K (mag)", "TEFF g Z K",
        "Teff, log g, metallicity, K", "Teff logg MH K\nK cm/s2 dex mag\n--- --- --- ---",
        "Sorted by Teff first\n3 7 2\nTeff logg FeH K\n# Teff is in K, g in cgs"}) {
    expect_only_k(heading + ("\n" + plain));
  }
  expect_only_k("Teff;log g;[M/H];K\n" + replaced(rows("{};{};{};{}"), ".", ","));
  expect_only_k(",Teff,log g,[M/H],K,V-K\n" + rows("7,{},{},{},{},1.5"));
  expect_only_k("model Teff logg MH K note\n" + rows("p00 {} {} {} {} checked"));
  expect_only_k("lgTef logg Fe_H K\n" + rows("{4} {1} {2} {3}"));
}

TEST(BandTable, OnlyTheUnreddenedRowsOfOrdinaryStarsAreRead) {
  expect_only_k("Teff logg Av [M/H] K\n" + rows("{} {} 0 {} {}"));
  expect_only_k("# 1 2 3\n# Teff logg [Fe/H] Av Rv K\n" + rows("{} {} {} 0.5 3.1 -1") +
                rows("{} {} {} 0 3.1 {}") + rows("{} {} {} 0 5 {}"));
  expect_only_k("Teff logg [Fe/H] [a/Fe] E(B-V) K\n" + rows("{} {} {} 0.4 0 -1") +
                rows("{} {} {} 0 0 {}") + rows("{} {} {} 0 0.1 -1"));
  EXPECT_THAT(refusing("Teff logg MH Av K\n" + rows("{} {} {} 0.2 {}")), HasSubstr("Av = 0"));
}

TEST(BandTable, APlaceholderIsAHoleInItsOwnBandThatIsSpannedButNotCovered) {
  const std::string sound = "Teff logg MH K J\n" + rows("{0} {1} {2} {3} {3}");
  const std::string row = fmt::format("6000 2 0 {}", correction({6000, 2, 0}));
  ASSERT_THAT(sound, HasSubstr(row));
  for (const char* mark : {"99.999", "-99.99", "-9.999", "9.99", "-99", "-999.0", "-9999", "100",
                           "-1e30", "88.888", "NaN", "-inf", "*******", "--"}) {
    SCOPED_TRACE(mark);
    const auto table = reading(replaced(sound, row, "6000 2 0 " + std::string(mark)));
    for (const double value : table->corrections(cepheid)) {
      EXPECT_NEAR(value, correction(cepheid), 1e-12);
    }
    EXPECT_FALSE(table->covers(cepheid));
    EXPECT_TRUE(table->covers({5400, 1.7, -0.35}));
    EXPECT_TRUE(table->covers({5757, 1.7, -1}));
  }
  const std::string emptied = replaced(replaced(sound, row, "6000 2 0 "), " ", ",");
  EXPECT_NEAR(reading(emptied)->corrections(cepheid)[0], correction(cepheid), 1e-12);
  EXPECT_FALSE(reading(emptied)->covers(cepheid));
  EXPECT_THAT(refusing(replaced(sound, row, "6000 2 0 unsure")), HasSubstr("'K' holds"));
  // A cold black body is this faint in the ultraviolet.
  const auto cold = reading(replaced(sound, row, "6000 2 0 -409.151"));
  EXPECT_EQ(cold->corrections({6000, 2, 0})[0], -409.151);
  EXPECT_THAT(refusing("Teff logg MH K J\n" + rows("{} {} {} {} 99.99")), HasSubstr("band J"));
}

TEST(BandTable, JohnsonsVAndCousinsIAreKnownByTheirOtherNames) {
  const auto with = [](const std::string& names) {
    return reading("Teff logg MH " + names + "\n" + rows("{} {} {} {} 0.5"));
  };
  const auto mist = with("Bessell_V Bessell_I");
  ASSERT_THAT(mist->names(), ElementsAre("Bessell_V", "Bessell_I", "V", "I"));
  const std::vector<double> values = mist->corrections(cepheid);
  EXPECT_THAT(values, ElementsAre(values[2], 0.5, values[0], 0.5));
  EXPECT_THAT(with("Ic Vmag")->names(), ElementsAre("Ic", "Vmag", "I", "V"));
  EXPECT_THAT(with("Johnson_V V")->names(), ElementsAre("Johnson_V", "V"));
  for (const char* others : {"Tycho_V SDSS_i", "v i", "Johnson_I imag"}) {
    EXPECT_EQ(with(others)->names().size(), 2) << others;
  }
}

TEST(BandTable, AnAxisThatIsMissingOrInOtherUnitsIsRefused) {
  EXPECT_THAT(refusing("Teff logg z K\n" + rows("{0} {1} {3} {3}")), HasSubstr("named [M/H]"));
  EXPECT_THAT(refusing("Teff logg He K\n" + rows("{} {} {} {}")), HasSubstr("named [M/H]"));
  EXPECT_THAT(refusing("Teff MH V K\n" + rows("{0} {2} {3} {3}")), HasSubstr("named logg"));
  EXPECT_THAT(refusing("Teff logg Z K\n" + rows("{0} {1} 0.008 {3}")), HasSubstr("Z itself"));
  EXPECT_THAT(refusing("Teff logg MH K\n" + rows("{0} {1}00 {2} {3}")),
              AllOf(HasSubstr("line 2"), HasSubstr("log g must")));
}

TEST(BandTable, MistsCorrectionsAreNearTheBuiltInOnesAndItsExtinctionsAreRefused) {
  SKIP_WITHOUT_SHARED_DATA();
  const auto folder = testing::shared_path("data/observations/bolometric");
  const auto table = read_band_table(folder / "mist_bc.tsv");
  const std::vector<std::string> names = table->names();
  ASSERT_EQ(names.size(), 19 + 2);
  for (std::size_t band = 0; band < 2; ++band) {
    EXPECT_EQ(names[19 + band], built_in_bands().names()[band]);
    EXPECT_NEAR(table->corrections(cepheid)[19 + band], built_in_bands().corrections(cepheid)[band],
                0.1);
  }
  EXPECT_THAT([&] { read_band_table(folder / "mist_extinction.tsv"); },
              ::testing::ThrowsMessage<InputError>(HasSubstr("Av = 0")));
}

}  // namespace
}  // namespace twocol::band_tables
