// Round-off, flaws in rows that twocol does not use, and tables that are no models.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "io/models/flawed_rows.hpp"
#include "io/models/model_file.hpp"
#include "numerics/error.hpp"
#include "support/scratch_folder.hpp"

namespace twocol::model_flaws {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;

enum Field : std::size_t { r, m, rho, t, l, x, z };
using Row = std::array<std::string, 7>;
using Rows = std::vector<Row>;

constexpr std::size_t points = 40;
constexpr std::size_t in_envelope = 8;
constexpr std::size_t in_core = 30;  // at 0.25 R, with 1.6 % of the mass inside

/// A uniform sphere of 4e33 g, 2e11 cm and 4e34 erg/s, from the surface inward.
Rows sphere() {
  Rows rows;
  for (std::size_t k = 0; k < points; ++k) {
    const double share = 1 - 1.0 * k / points;
    rows.push_back({fmt::format("{:.9e}", 2e11 * share),
                    fmt::format("{:.9e}", 4e33 * std::pow(share, 3)), "0.1194",
                    fmt::format("{}.0", 6000 * (1 + k)), "4e34", "0.7", "0.02"});
  }
  return rows;
}

Rows with(std::size_t row, Field field, const std::string& value, Rows rows = sphere()) {
  rows[row][field] = value;
  return rows;
}

std::string lines(std::string text, const Rows& rows, const std::string& format) {
  for (const Row& v : rows) {
    const double ln_q = std::log(std::atof(v[m].c_str()) / 4e33);
    text += fmt::format(fmt::runtime(format + "\n"), v[r], v[m], v[rho], v[t], v[l], v[x], v[z],
                        v[m].starts_with('*') ? NAN : ln_q);
  }
  return text;
}

constexpr const char* all_fields = "{} {} {} {} {} {} {}";

std::string table(const Rows& rows) {
  return lines("R = 2e11\nr m rho T L X Z\n", rows, all_fields);
}

std::string outward_table(const Rows& rows) { return table({rows.rbegin(), rows.rend()}); }

std::string profile(const Rows& rows) {
  return lines(fmt::format("1 2\nphotosphere_r rsun\n1 2e11\n\n1 2 3 4 5 6 7\n{}\n",
                           "radius_cm mass_grams rho temperature lum_erg_s x z"),
               rows, all_fields);
}

/// GYRE's N^2, here in the ninth column, is not used.
std::string gyre(const Rows& rows) {
  return lines("40 4e33 2e11 4e34 101\n", rows,
               "1 {0} {1} {4} 1 {3} {2} 1 NaN 1 1 1 1 1 1 1 1 1 0");
}

std::string fgong(const Rows& rows) {
  return lines("a\nb\nc\nd\n40 4 7 300\n4e33 2e11 4e34 0.02\n", rows, "{0} {7} {3} 1 {2}\n{5} {4}");
}

constexpr std::array formats{table, outward_table, profile, gyre, fgong};

HostStructure reading(const std::string& text) {
  HostStructure host = read_model(testing::ScratchFolder().write("star", text));
  static_cast<void>(host.layers({0.7, 0.02}));
  return host;
}

std::string refusing(const std::string& text) {
  try {
    reading(text);
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

/// Above half of the radius.
std::vector<double> envelope_of(const HostStructure& host) {
  std::vector<double> all{host.total_mass, host.surface_luminosity, host.photosphere_radius};
  for (const auto* values :
       {&host.radius, &host.mass_above, &host.density, &host.temperature, &host.luminosity}) {
    all.insert(all.end(), values->end() - points / 2, values->end());
  }
  return all;
}

TEST(ModelFlaws, AnyFlawInTheCoreLeavesTheEnvelopeAsItIs) {
  for (const auto format : formats) {
    const HostStructure sound = reading(format(sphere()));
    for (const Field field : {r, m, rho, t, l, x, z}) {
      for (const char* flaw : {"NaN", "-Infinity", "********", "-1.0", "0.0", "0.9", "1e38"}) {
        for (const std::size_t row : {in_core, points - 1}) {
          SCOPED_TRACE(fmt::format("{} in field {} of row {}", flaw, std::size_t{field}, row));
          const HostStructure host = reading(format(with(row, field, flaw)));
          EXPECT_EQ(envelope_of(host), envelope_of(sound));
          EXPECT_TRUE(std::ranges::is_sorted(host.radius) && std::ranges::is_sorted(host.mass));
        }
      }
    }
  }
}

TEST(ModelFlaws, TheSameFlawsInTheEnvelopeAreRefusedWithTheirLine) {
  for (const auto& [field, name] :
       {std::pair{r, "radius"}, {m, "mass"}, {rho, "density"}, {t, "temperature"}}) {
    for (const char* flaw : {"NaN", "********", "-1e33"}) {
      const Rows rows = with(in_envelope, field, flaw, with(in_core, field, flaw));
      for (const auto format : formats) EXPECT_THAT(refusing(format(rows)), HasSubstr(name));
      EXPECT_THAT(refusing(table(rows)), HasSubstr("star, line 11"));
    }
  }
  EXPECT_THAT(refusing(table(with(0, r, "#DIV/0!", with(1, r, "1.9e11")))), HasSubstr("line 3"));
  // These make their row look like one of the core.
  EXPECT_THAT(refusing(table(with(in_envelope, r, "1.0"))), HasSubstr("not monotonic"));
  EXPECT_THAT(refusing(table(with(in_envelope, m, "1.0"))), HasSubstr("falls outward"));
  EXPECT_THAT(refusing(table(with(in_envelope, l, "NaN"))), HasSubstr("luminosity is missing"));
  EXPECT_THAT(refusing(lines(table(sphere()), sphere(), all_fields)), HasSubstr("line 43"));
}

TEST(ModelFlaws, AnEmptyTopOfTheAtmosphereIsDropped) {
  Rows rows = sphere();
  rows.insert(rows.begin(), {"2.1e11", "4e33", "0", "0", "4e34", "0.7", "0.02"});
  EXPECT_EQ(envelope_of(reading(table(rows))), envelope_of(reading(table(sphere()))));
}

TEST(ModelFlaws, AnImpossibleCompositionIsRefusedOnlyIfItIsUsed) {
  for (const char* flaw : {"-0.1", "70.0", "NaN"}) {
    const std::string text = table(with(in_envelope, x, flaw));
    EXPECT_THAT(refusing(text), HasSubstr("X must be between 0 and 1"));
    HostStructure host = read_model(testing::ScratchFolder().write("star", text));
    host.cell_x.clear();  // as when X is given
    EXPECT_EQ(host.layers({0.7, 0.02}), nullptr);
  }
}

TEST(ModelFlaws, RoundOffInTheEnvelopeIsTakenForWhatItStandsFor) {
  for (const auto format : {table, outward_table, profile}) {
    const auto layers = [&](const char* hydrogen, const char* metals) {
      const HostStructure host = reading(format(with(0, x, hydrogen, with(0, z, metals))));
      return std::pair(host.cell_x, host.cell_z);
    };
    EXPECT_EQ(layers("-2e-46", "0.02"), layers("0", "0.02"));
    EXPECT_EQ(layers("1.0000001", "-1e-9"), layers("1", "0"));
    EXPECT_EQ(refusing(format(with(0, x, "0.9801"))), "accepted");

    // A row twice, as at a seam, the second time with a little more mass or radius.
    for (const auto& [field, excess] : {std::pair{m, 3e-6}, {r, 1e-7}}) {
      Rows rows = sphere();
      rows.insert(rows.begin() + in_envelope, Row(rows[in_envelope]));
      std::string& value = rows[in_envelope + 1][field];
      value = fmt::format("{:.9e}", std::stod(value) * (1 + excess));
      const HostStructure host = reading(format(rows));
      ASSERT_EQ(host.radius.size(), points);
      for (std::size_t k = 0; k < points; ++k) {
        EXPECT_NEAR(host.mass_above[k] / 4e33, 1 - std::pow(host.radius[k] / 2e11, 3), 1e-5);
      }
    }
  }
}

TEST(ModelFlaws, AHostsCellsStayWithTheirPoints) {
  for (const bool inward : {false, true}) {
    HostArrays host;
    host.in_cells = true;
    for (int k = 1; k <= 20; ++k) {
      host.radius.push_back(k);
      host.mass.push_back(k == 1 || k == 3 ? NAN : k * k * k);
      if (k > 1) host.density.push_back(k);  // that of the cell inside radius k
    }
    if (inward) {
      for (auto* values : {&host.radius, &host.mass, &host.density}) std::ranges::reverse(*values);
    }
    host.temperature = host.density;
    ASSERT_FALSE(keep_sound_rows(host));
    EXPECT_EQ(host.radius.size(), 18);
    EXPECT_EQ(host.density, host.radius);
  }
}

TEST(NoModel, ATrackOrAnIsochroneIsNamedAsSuch) {
  const std::string rows = "1e8 5.0 3.2 3.70 1.72\n2e8 5.0 3.3 3.71 1.71\n";
  for (const char* heading :
       {"# MIST\n# 1 2 3 4 5\n# star_age star_mass log_L log_Teff log_R\n",
        "# log10_isochrone_age_yr mass log_L log_Teff log_R\n", "AGE MASS LOG_L LOG_TE LOG_R\n",
        "model_number,M,logL,logTeff,logR\n"}) {
    EXPECT_THAT(refusing(heading + rows), HasSubstr("evolutionary track")) << heading;
  }
  EXPECT_EQ(refusing(lines("age Teff r m rho T L\n", sphere(), "1e8 6000 {} {} {} {} {}")),
            "accepted");
}

TEST(NoModel, AMesaFileWithoutItsHeaderIsNamedAsSuch) {
  const std::string rows = "1 5.0 1.60 3.69 -9.9\n2 4.9 1.59 3.70 -9.8\n";
  for (const char* heading :
       {"zone mass logR logT logRho\n", "1 2 3 4 5\nzone q logR logT logRho\n",
        "! end of the header\nlnd lnT lnR L\n"}) {
    EXPECT_THAT(refusing(heading + rows), AllOf(HasSubstr("MESA"), HasSubstr("header is missing")));
  }
}

}  // namespace
}  // namespace twocol::model_flaws
