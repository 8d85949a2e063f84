#include "io/tables/opacity_files.hpp"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <fstream>
#include <random>
#include <sstream>
#include <string>

#include "io/text/numbers.hpp"
#include "io/text/text_file.hpp"
#include "numerics/error.hpp"
#include "physics/tabulated_opacity.hpp"
#include "support/opacity_samples.hpp"

namespace twocol::testing {
namespace {

namespace fs = std::filesystem;
using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

constexpr Composition solar{0.7, 0.02};

fs::path published(const std::string& name) { return shared_path("data/opacity/" + name); }

std::string text_of(const std::string& name) {
  std::ostringstream text;
  text << std::ifstream(published(name), std::ios::binary).rdbuf();
  return text.str();
}

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  return text.replace(text.find(from), from.size(), to);
}

class TableFiles : public ::testing::Test {
 protected:
  void SetUp() override { fs::create_directories(folder); }
  void TearDown() override { fs::remove_all(folder); }

  fs::path write(const std::string& name, const std::string& text) {
    std::ofstream(folder / name, std::ios::binary) << text;
    return folder / name;
  }

  void expect_refused(const std::string& text, const std::string& cause) {
    const fs::path path = write("table", text);
    EXPECT_THAT(
        [&] { read_opacity_tables({path}); },
        ThrowsMessage<InputError>(AllOf(HasSubstr(path.string() + ", line "), HasSubstr(cause))));
  }

  fs::path folder =
      fs::path(::testing::TempDir()) / fmt::format("twocol_{}", std::random_device()());
};

TEST(TextFile, ParsesNumbersAsFortranWritesThem) {
  EXPECT_EQ(parse_number(" +1.5D3 "), 1500);
  EXPECT_EQ(parse_number("-.25e-1"), -0.025);
  EXPECT_EQ(parse_number("0.100000000000+100"), 1e99);
  EXPECT_EQ(parse_number("2.5-101"), 2.5e-101);
  EXPECT_EQ(parse_number("1e-999"), 0);
  for (const char* bad :
       {"", "-", ".", "D3", "1e", "1e999", "nan", "inf", "1,5", "1 2", "+-1", "0x10"}) {
    EXPECT_FALSE(parse_number(bad)) << bad;
  }
}

TEST_F(TableFiles, TextComesInNumberedLines) {
  const TextFile file(write("text", "a\r\n \r\n-10.098-10.096\t1E+00-2D0-100.5\n1 2.3.4"));
  EXPECT_EQ(file.line_count(), 4);
  EXPECT_EQ(file.line(1), "a");
  EXPECT_EQ(file.line(5), "");
  EXPECT_EQ(file.next_filled_line(2), 3);
  EXPECT_THAT(file.numbers(3), ElementsAre(-10.098, -10.096, 1, -2, -100.5));
  EXPECT_THAT([&] { return file.numbers(4); },
              ThrowsMessage<InputError>(HasSubstr("line 4: field 2 is \"2.3.4\"")));
  EXPECT_EQ(TextFile(write("old", "a\rb\r")).line(2), "b");
  EXPECT_THROW(TextFile(file.path(), 10), InputError);
  EXPECT_THROW(TextFile{folder}, FileError);
}

TEST_F(TableFiles, RefusesWhatIsNoTable) {
  EXPECT_THAT([&] { read_opacity_tables({folder / "absent"}); },
              ThrowsMessage<FileError>(HasSubstr("absent")));
  expect_refused("", "empty");
  expect_refused("some notes\n1 2 3\n", "not an opacity table");
  EXPECT_THAT([&] { read_opacity_tables({folder}); },
              ThrowsMessage<InputError>(HasSubstr("holds no opacity tables")));
}

TEST(OpacityFiles, GiveThePrintedValues) {
  SKIP_WITHOUT_SHARED_DATA();
  const auto printed = [](const char* name, double log_t, double log_r, Composition c = solar) {
    return log_kappa(*tabulated_opacity(read_opacity_tables({published(name)}), c), log_t, log_r,
                     c);
  };
  EXPECT_NEAR(printed("opal/GN93hz", 4, -3), 1.262, 1e-9);
  EXPECT_NEAR(printed("opal/GN93hz", 8.7, -1.5, {0, 0}), -1.180, 1e-9);  // the end of a short row
  EXPECT_NEAR(printed("opal/GS98hz", 4, -3), 1.264, 1e-9);
  EXPECT_NEAR(printed("op/GS98.OP17", 4, -3), 1.263, 1e-9);
  EXPECT_NEAR(printed("f05_gn93", 4, -3), 1.270, 1e-9);
  EXPECT_NEAR(printed("f05_gs98", 4, -3), 1.272, 1e-9);
  EXPECT_NEAR(printed("f05_gn93", 2.7, -7.5, {0.7, 0}), -9.632, 1e-9);  // a row with spaces added
  EXPECT_NEAR(printed("mesa_kap", 2.75, -5.6), -0.128, 1e-9);
  EXPECT_NEAR(printed("mesa_kap", 5.3, -4), 0.886, 1e-9);
  EXPECT_EQ(gn93_tables().hot.tables.size(), 126);
  EXPECT_EQ(gn93_tables().cool.tables.size(), 41);
}

TEST_F(TableFiles, NamesOrderAndRepeatsDoNotMatter) {
  SKIP_WITHOUT_SHARED_DATA();
  write("README", "Tables for X= 0.7 and Z= 0.02\n");
  const fs::path renamed = write("cool.txt", text_of("f05_gn93/g7.02.tron"));
  const OpacityTables tables = read_opacity_tables({renamed, published("opal/GN93hz"), folder});
  EXPECT_EQ(tables.cool.tables.size(), 1);
  EXPECT_NEAR(log_kappa(*tabulated_opacity(tables, solar), 4, -3, solar), (1.262 + 1.270) / 2,
              1e-9);
  write("g7.03.tron", "");
  EXPECT_THROW(read_opacity_tables({folder}), InputError);
}

TEST(OpacityFiles, RefuseClashingMixtures) {
  SKIP_WITHOUT_SHARED_DATA();
  for (const auto& pair : {std::pair{"opal/GN93hz", "opal/GS98hz"},
                           {"f05_gn93", "f05_gs98"},
                           {"f05_gn93/g7.02.tron", "f05_gs98/g98.8.02.tron"}}) {
    EXPECT_THAT(
        [&] {
          read_opacity_tables({published(pair.first), published(pair.second)});
        },
        ThrowsMessage<InputError>(
            AllOf(HasSubstr(pair.first), HasSubstr(pair.second), HasSubstr("mixture"))));
  }
}

TEST_F(TableFiles, EveryTruncationIsNoticed) {
  SKIP_WITHOUT_SHARED_DATA();
  std::mt19937 generator(3);
  for (const char* name : {"opal/GN93hz", "f05_gn93/g5.0.tron", "mesa_kap/gs98_z2m2_x70.data"}) {
    const std::string text = text_of(name);
    const std::size_t length = text.find_last_not_of(" \r\n") + 1;
    EXPECT_NO_THROW(read_opacity_tables({write("whole", text.substr(0, length))}));
    for (std::size_t lost = 1; lost < 18; ++lost) expect_refused(text.substr(0, length - lost), "");
    for (int i = 0; i < 20; ++i) expect_refused(text.substr(0, generator() % length), "");
    expect_refused(text.substr(0, text.rfind('\n', length - 1) + 1), "truncated");
  }
  const std::string opal = text_of("opal/GN93hz");
  expect_refused(opal.substr(0, opal.rfind("TABLE #126")), "before table 126 of 126");
}

TEST_F(TableFiles, DamageIsNamedWithItsLine) {
  SKIP_WITHOUT_SHARED_DATA();
  const std::string cool = text_of("f05_gn93/g7.02.tron");
  expect_refused(replaced(cool, "-0.410", "******"), "line 5: field 3");
  expect_refused(replaced(cool, "-0.410", "   NaN"), "line 5: field 3");
  expect_refused(replaced(cool, "-0.410", "      "), "line 5: the row has 18");
  expect_refused(replaced(cool, "-0.410", " -0410"), "line 5: log kappa = -410");
  expect_refused(replaced(cool, "4.450", "4.550"), "line 6: log T = 4.55 is out of order");
  expect_refused(replaced(cool, "X= 0.7", "X= 1.7"), "line 1: X = 1.7");
  expect_refused(cool + cool, "after the last row");
  const std::string hot = text_of("opal/GN93hz");
  expect_refused(replaced(hot, "-6.025", "      "), "line 248: the row has 18");
  expect_refused(replaced(hot, "dXc=0.0000 dXo=0.0000\n\n   ", "dXc=0.1000 dXo=0.0000\n\n   "),
                 "Type 2");
}

}  // namespace
}  // namespace twocol::testing
