// Files as editors and spreadsheets save them must read like clean ones.
#include <gmock/gmock.h>

#include <algorithm>
#include <cctype>
#include <sstream>

#include "fuzz/sample_files.hpp"
#include "io/models/model_file.hpp"
#include "io/tables/gas_files.hpp"
#include "io/tables/opacity_files.hpp"
#include "io/text/strings.hpp"
#include "io/text/text_file.hpp"
#include "numerics/error.hpp"
#include "support/scratch_folder.hpp"
#include "support/shared_data.hpp"

namespace twocol {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

std::string squeezed(std::string text) {
  const auto idle = [](char a, char b) { return b == ' ' && (a == ' ' || a == '\n'); };
  text.erase(std::unique(text.begin(), text.end(), idle), text.end());
  return text;
}

std::vector<std::string> saved_forms(const std::string& text) {
  std::string little = "\xFF\xFE";
  std::string big;
  std::string upper;
  for (const char c : replaced(text, "\n", "\r\n")) {
    little += {c, 0};
    big += {0, c};
    upper += static_cast<char>(std::toupper(c));
  }
  return {"\ufeff" + text,
          little,
          big,
          upper,
          replaced(text, "\n", "\r"),
          replaced(text, "\n", "\n\n") + '\x1A',
          replaced(text, " ", "\t"),
          replaced(replaced(text, " ", "\u00a0"), "-", "\u2212"),
          replaced(replaced(text, "E-", "D-"), "E+", "d+"),
          "My table, caf\xE9\n\n" + text,
          replaced(text, ".", ","),
          replaced(squeezed(text), " ", ","),
          replaced(replaced(replaced(squeezed(text), " ", ";"), ".", ","), "\n", ";;\n")};
}

TEST(SavedText, OpacityTablesReadAlike) {
  const testing::ScratchFolder folder;
  for (const std::string& clean : testing::opacity_samples()) {
    const auto read = [&](const std::string& text) {
      const OpacityTables both = read_opacity_tables({folder.write("table", text)});
      const OpacityTable table = (both.hot.tables.empty() ? both.cool : both.hot).tables.back();
      return std::tuple(table.composition, table.log_r, table.log_temperature, table.log_opacity);
    };
    for (const std::string& text : saved_forms(clean)) {
      SCOPED_TRACE(text.substr(0, 200));
      EXPECT_EQ(read(text), read(clean));
    }
  }
}

TEST(SavedText, GasTablesReadAlike) {
  const testing::ScratchFolder folder;
  const auto pressure = [&](const std::string& text) {
    const auto gas = tabulated_gas(read_gas_tables({folder.write("table", text)}), {1, 0});
    return gas->at(conditions(2e-9, 3e6, {1, 0})).pressure.value;
  };
  for (const std::string& text : saved_forms(testing::gas_sample())) {
    SCOPED_TRACE(text.substr(0, 200));
    EXPECT_NEAR(pressure(text), 9.9e5, 1e-5);
  }
}

void expect_one_model(const std::string& clean) {
  const testing::ScratchFolder folder;
  const auto read = [&](const std::string& text) {
    const HostStructure model = read_model(folder.write("model", text));
    return std::tuple(model.total_mass, model.surface_luminosity, model.photosphere_radius,
                      model.radius, model.mass, model.density, model.temperature, model.cell_x);
  };
  const auto expected = read(clean);
  for (const std::string& text : saved_forms(clean)) {
    SCOPED_TRACE(text.substr(0, 100));
    EXPECT_NO_THROW(EXPECT_TRUE(read(text) == expected));
  }
}

TEST(SavedText, GyreModelsReadAlike) { expect_one_model(testing::model_samples().front()); }

TEST(SavedText, OtherCodesModelsReadAlike) {
  SKIP_WITHOUT_SHARED_DATA();
  for (const char* name : {"youngsun_1M.mod", "youngsun_1M.fgong", "youngsun_1M.profile"}) {
    std::ostringstream text;
    text << std::ifstream(testing::shared_path("data/models") / name).rdbuf();
    expect_one_model(squeezed(text.str()));
  }
}

TEST(SavedText, AmbiguousRowsAreRefusedWithTheirLine) {
  const testing::ScratchFolder folder;
  const TextFile file(
      folder.write("rows", "1,5;2\r1.5, 2\r\n\"1,5\",\"2\"\n1,500.0 2\n1;;2\n1,5;2.5\n"));
  for (const int line : {1, 2, 3}) EXPECT_THAT(file.numbers(line), ElementsAre(1.5, 2));
  for (const int line : {4, 5, 6}) {
    EXPECT_THAT([&] { return file.numbers(line); },
                ThrowsMessage<InputError>(HasSubstr(fmt::format("rows, line {}: ", line))));
  }
}

TEST(SavedText, EndlessFilesAreRefused) {
  const auto refused = ThrowsMessage<InputError>(HasSubstr("limit"));
  EXPECT_THAT([] { read_opacity_tables({"/dev/zero"}); }, refused);
  EXPECT_THAT([] { read_gas_tables({"/dev/zero"}); }, refused);
  const testing::ScratchFolder folder;
  const auto path = folder.write("lines", std::string(TextFile::line_limit + 1, '\n'));
  EXPECT_THAT([&] { return TextFile(path); }, refused);
}

}  // namespace
}  // namespace twocol
