// One star in every format and spelling, real models, and the GYRE files that we write.
#include <fmt/core.h>
#include <gmock/gmock.h>
#include <netcdf.h>

#include <algorithm>
#include <cmath>

#include "io/models/gyre_writer.hpp"
#include "io/models/model_file.hpp"
#include "io/netcdf/netcdf_file.hpp"
#include "io/text/strings.hpp"
#include "io/text/text_file.hpp"
#include "numerics/error.hpp"
#include "scheme/shells.hpp"
#include "support/relaxed_star.hpp"
#include "support/scratch_folder.hpp"
#include "support/shared_data.hpp"

namespace twocol {
namespace {

namespace fs = std::filesystem;
using namespace constants;
using ::testing::AllOf;
using ::testing::HasSubstr;
using testing::ScratchFolder;

// A uniform sphere of 2 Msun, 3 Rsun and 9 Lsun, whose surface is at Teff. Row 0 is outermost.
constexpr int rows = 20;
constexpr double surface_temperature = 5772.0034;
double radius_of(int k) { return 3.0 * (rows - k) / rows; }
double mass_of(int k) { return 2 * std::pow(radius_of(k) / 3, 3); }
double temperature_of(int k) { return surface_temperature * (1 + k); }
constexpr double density = 0.1045;

template <class Row>
std::string each_row(std::string text, const Row& row) {
  for (int k = 0; k < rows; ++k) text += row(k) + "\n";
  return text;
}

std::string table(const std::string& heading = "r/Rsun m/Msun rho T L/Lsun X Z\n") {
  return each_row(heading, [](int k) {
    return fmt::format("{:.6f} {:.9E} {} {:.4f} 9 0.7 0.02", radius_of(k), mass_of(k), density,
                       temperature_of(k));
  });
}

std::string profile(const std::string& header, const std::string& names) {
  return each_row("1 2 3 4\n" + header + "\n\n1 2 3 4 5 6 7\n" + names + "\n", [](int k) {
    return fmt::format("NaN {} {} {} {} 0.7 0.28", std::log10(temperature_of(k)), density,
                       std::log10(radius_of(k)), mass_of(k) / 2);
  });
}

HostStructure reading(const std::string& text) {
  return read_model(ScratchFolder().write("star", text));
}

std::string refusal(const fs::path& path) {
  try {
    read_model(path);
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

std::string refusing(const std::string& text) {
  return refusal(ScratchFolder().write("star", text));
}

void expect_sphere(const HostStructure& host, bool in_cells = false) {
  EXPECT_NEAR(host.total_mass / solar_mass, 2, 1e-6);
  EXPECT_NEAR(host.photosphere_radius / solar_radius, 3, 1e-5);
  EXPECT_NEAR(host.surface_luminosity / solar_luminosity, 9, 1e-4);
  ASSERT_EQ(host.radius.size(), rows);
  for (int k = 0; k + 1 < rows; ++k) {
    const int face = rows - 1 - k;
    EXPECT_NEAR(host.radius[face] / solar_radius, radius_of(k), 1e-6);
    EXPECT_NEAR(host.mass[face] / solar_mass, mass_of(k), 1e-6);
    EXPECT_NEAR(host.density[face], density, 1e-9);
    EXPECT_NEAR(in_cells ? host.cell_temperature[face - 1] : host.temperature[face],
                temperature_of(k), 1e-2);
    EXPECT_NEAR(host.cell_x.at(face - 1), 0.7, 1e-9);
    EXPECT_NEAR(host.cell_z.at(face - 1), 0.02, 1e-9);
  }
}

TEST(ModelTable, EverySpellingGivesTheSameStar) {
  const std::string semicolons = replaced(replaced(table(), " ", ";"), ".", ",");
  for (const std::string& text :
       {table(), replaced(table(), " ", "\t"), replaced(table(), " ", ", "), semicolons,
        "My star;;;\nM [Msun];2,0;;\nTeff;5772,0034;K\n;;;\n" + semicolons + ";;;;;;\n",
        replaced(table(), "E", "D"), replaced(table(), "\n", "\r\n\r\n"),
        "Radius and mass of a star\n\n" + table("# RADIUS_RSUN Mass (Msun) DENSITY [g cm^-3] "
                                                "Temp lum[L_sun] x z\n# -----\n"),
        "# Star: M = 2 Msun, R = 3 Rsun L=9 Lsun\n# initial mass = 5 Msun\n# X=0.7 Z=0.02\n" +
            table("r/Rsun m/Msun rho T a b c\n"),
        "Teff: 5772.0034 K\n" + table("r/Rsun m/Msun rho T a X Z\n"),
        each_row("R = 3 Rsun\nM = 2 Msun\nlog L/Lsun = 0.95424251\n"
                 "\"log T\",\"r/R\",\"m/M\",\"rho [kg/m^3]\",\"X\",\"Y\",\"note, if any\"\n",
                 [](int k) {
                   return fmt::format("{},{},{},104.5,0.7,0.28,", std::log10(temperature_of(k)),
                                      radius_of(k) / 3, mass_of(k) / 2);
                 })}) {
    SCOPED_TRACE(text.substr(0, 200));
    expect_sphere(reading(text));
  }
}

TEST(ModelTable, ThousandsAreReadAsTheCommandReadsThem) {
  expect_sphere(reading("Teff = 5,772.0034 K\n" + table("r/Rsun m/Msun rho T a X Z\n")));
  const std::string thousands = each_row("r;m;rho;T;L\n", [](int k) {
    return fmt::format("{}e10;{}e32;1;{},000;4e33", k + 1, k + 1, 30 - k);
  });
  EXPECT_THAT(refusing(thousands), HasSubstr("line 2: '30,000' may hold"));
}

TEST(ModelTable, AmbiguityIsRefusedWithFileAndLine) {
  const auto expect = [](const std::string& text, const char* place, const char* cause) {
    EXPECT_THAT(refusing(text), AllOf(HasSubstr(place), HasSubstr(cause)));
  };
  expect(table("\nr m/Msun rho T L/Lsun X Z\n"), "star, line 2", "unit of radius is ambiguous");
  expect(table("r/Rsun m/Msun rho T L/Lsun logT Z\n"), "line 2", "temperature is ambiguous");
  expect(table("r[au] m/Msun rho T L/Lsun X Z\n"), "line 1", "'au' is not a known unit");
  expect(table("r/R m/Msun rho T L/Lsun X Z\n"), "line 1", "must give the star's radius");
  expect(table("r/Rsun m/Msun a T L/Lsun X Z\n"), "line 1", "no column is named density");
  expect(table("r/Rsun m/Msun rho T a X Z\n"), "line 1", "luminosity is needed");
  expect("L = 1,000 Lsun\n" + table(), "line 3", "decimal mark is ambiguous");
  expect("M = 2\n" + table(), "line 1", "unit of mass is ambiguous");
  expect("M = 2 Msun\nM = 3 Msun\n" + table(), "line 2", "stated twice");
  expect("L = 0.01 Lsun\n" + table(), "line 2", "below its photosphere");
  expect("R = 3 Rsun\nL = 9 Lsun\nTeff = 5000\n" + table(), "line 4", "Teff is ambiguous");
  expect(each_row("r/Rsun m/Msun rho T L/Lsun x\n",
                  [](int k) {
                    return fmt::format("{} {} 1 {} 9 {}", radius_of(k), mass_of(k),
                                       temperature_of(k), radius_of(k) / 3);
                  }),
         "line 1", "holds r/R");
  expect(table() + "1 2\n", "line 22", "truncated");
  expect(replaced(table(), "0.1045", "abc"), "line 2", "rho is \"abc\"");
}

TEST(MesaProfile, ColumnsAreFoundByNameAndUnitsByRelease) {
  const std::string names = "other logT density logR q h1 he4";
  const auto with = [&](const std::string& name, const std::string& value) {
    return profile("num_zones star_mass photosphere_L " + name + "\n20 2 9 " + value, names);
  };
  const std::string recent = with("version_number", "\"r23.05.1\"");
  expect_sphere(reading(recent), true);
  EXPECT_EQ(reading(with("version_number", "\"12778\"")).total_mass, 2 * 1.9892e33);
  EXPECT_EQ(reading(with("msun", "2e33")).total_mass, 4e33);
  EXPECT_THAT(refusing(replaced(recent, "logR", "a")), HasSubstr("line 6: a column is missing"));
  EXPECT_THAT(refusing(replaced(recent, "other", "model_number")), HasSubstr("history"));
  EXPECT_THAT(refusing(replaced(recent, "20 2 9", "21 2 9")), HasSubstr("truncated"));
  EXPECT_THAT(refusing(replaced(recent, "20 2 9", "2e9 2 9")), HasSubstr("1 to 1000000"));
}

TEST(MesaSavedModel, AnEnvelopeSharesOnlyTheMassAboveItsCore) {
  const std::string header = fmt::format(
      "! comment\n\nversion_number 'r23.05.1'\nM/Msun 2D0\nxmstar {} ! above core\nn_shells 20\n\n"
      "lnd lnT lnR L dq h1 he3 he4\n",
      0.5 * solar_mass);
  const std::string text = each_row(header, [](int k) {
    return fmt::format("{} {} {} {} {} {} 0.7 0.01 0.27", k + 1, std::log(density),
                       std::log(temperature_of(k)), std::log(radius_of(k) * solar_radius),
                       9 * solar_luminosity, 2 * (mass_of(k) - mass_of(k + 1)));
  });
  expect_sphere(reading(text + "\n previous model\n"), true);
}

void write_host(const fs::path& path, int mode, int version, bool in_cells) {
  int file = 0;
  int face = 0;
  int cell = 0;
  ASSERT_EQ(nc_create(path.c_str(), mode, &file), NC_NOERR);
  nc_put_att_text(file, NC_GLOBAL, "format", 11, "twocol host");
  nc_put_att_int(file, NC_GLOBAL, "format_version", NC_INT, 1, &version);
  nc_def_dim(file, "face", rows, &face);
  nc_def_dim(file, "cell", rows - 1, &cell);
  const auto put = [&](const char* name, const int* dimension, std::string_view units, auto value) {
    int variable = 0;
    std::vector<double> values(rows);
    for (int k = 0; k < rows; ++k) values[k] = value(k);
    nc_redef(file);
    nc_def_var(file, name, NC_DOUBLE, dimension ? 1 : 0, dimension, &variable);
    nc_put_att_text(file, variable, "units", units.size(), units.data());
    nc_enddef(file);
    EXPECT_EQ(nc_put_var_double(file, variable, values.data()), NC_NOERR);
  };
  const int* matter = in_cells ? &cell : &face;
  put("total_mass", nullptr, "g", [](int) { return 2 * solar_mass; });
  put("surface_luminosity", nullptr, "erg s-1", [](int) { return 9 * solar_luminosity; });
  put("photosphere_radius", nullptr, "cm", [](int) { return 3 * solar_radius; });
  put("radius", &face, "Rsun", radius_of);
  put("mass", &face, "Msun", mass_of);
  put("density", matter, "g cm-3", [](int) { return density; });
  put("temperature", matter, "K", temperature_of);
  put("z", nullptr, "1", [](int) { return 0.02; });
  put("x", matter, "1", [](int) { return 0.7; });
  nc_close(file);
}

TEST(NetcdfModel, ReadsBothKindsAndRefusesOthers) {
  const ScratchFolder folder;
  const fs::path path = folder.path() / "host.nc";
  for (const int mode : {0, NC_64BIT_OFFSET, NC_NETCDF4}) {
    for (const bool in_cells : {false, true}) {
      write_host(path, mode, 1, in_cells);
      expect_sphere(read_model(path), in_cells);
    }
    fs::resize_file(path, fs::file_size(path) - 40);
    EXPECT_THAT(refusal(path), AllOf(HasSubstr("host.nc"), HasSubstr("damaged"))) << mode;
    write_host(path, mode, 2, false);
    EXPECT_THAT(refusal(path), HasSubstr("format_version must be 1, but is 2"));
  }
  write_netcdf(path, {}, Parameters{}, {});
  EXPECT_THAT(refusal(path), AllOf(HasSubstr("twocol result"), HasSubstr("twocol modes")));
  fs::resize_file(path, TextFile::default_size_limit + 1);
  EXPECT_THAT(refusal(path), HasSubstr("larger than the limit"));
}

HostStructure shared_model(const std::string& name) {
  return read_model(testing::shared_path("data/models") / name);
}

TEST(RealModels, HaveTheirListedMassLuminosityRadiusAndComposition) {
  SKIP_WITHOUT_SHARED_DATA();
  struct Star {
    const char* file;
    double mass, luminosity, teff, radius;
    double x = 0, z = 0;
  };
  for (const Star& star : {
           Star{"cepheid_4.2M_rsp_envelope.gyre", 4.165, 1439, 6058, 34.4},
           Star{"cepheid_8.5M_dcep.mesa", 8.5, 6787, 5001, 109.7},
           Star{"cepheid_9M_5068K.gyre", 9, 15416, 5068, 161},
           Star{"dscuti_2M.gyre", 2, 20.6, 7586, 2.63},
           Star{"stripped_0.29M_6052K_profile.data", 0.291, 139.37, 6052, 10.737, 0.538, 0.02},
           Star{"redgiant_2M_rgb.mesa", 1.99, 63.4, 4296, 14.4},
           Star{"sun_modelS.fgong", 1, 1.005, 5778, 1, 0.737, 0.0181},
           Star{"sun_1M_r23.mod", 1, 1.024, 5751, 1.019, 0.738, 0.0134},
           Star{"youngsun_1M.fgong", 1, 0.873, 5908, 0.892, 0.704, 0.0161},
           Star{"youngsun_1M.gyre", 1, 0.873, 5908, 0.892},
           Star{"youngsun_1M.profile", 1, 0.873, 5908, 0.892, 0.704, 0.0161},
           Star{"youngsun_1M.mod", 1, 0.873, 5908, 0.892, 0.704, 0.0161},
           Star{"fstar_1.2M_wide.fgong", 1.2, 1.68, 6225, 1.116, 0.713, 0.0186},
           Star{"spb_5M_v001.mesa", 5, 731, 15213, 3.89},
           Star{"spb_5M_v019.mesa", 5, 731, 15224, 3.89},
       }) {
    SCOPED_TRACE(star.file);
    const HostStructure host = shared_model(star.file);
    // In IAU 2015 units, and mostly to three digits.
    EXPECT_NEAR(host.total_mass / solar_mass / star.mass, 1, 2e-3);
    EXPECT_NEAR(host.surface_luminosity / solar_luminosity / star.luminosity, 1, 3e-3);
    EXPECT_NEAR(host.photosphere_radius / solar_radius / star.radius, 1, 3e-3);
    const double flux = host.surface_luminosity / sphere_area(host.photosphere_radius);
    EXPECT_NEAR(std::pow(flux / stefan_boltzmann, 0.25), star.teff, 1);
    EXPECT_NEAR(host.surface_composition({}).x, star.x, 5e-4);
    EXPECT_NEAR(host.surface_composition({}).z, star.z, 1e-4);

    // The columns are tied together: dm = 4 pi r^2 rho dr, and the surface is near Teff.
    double integral = 0;
    for (std::size_t k = 0; k < host.cell_density.size(); ++k) {
      integral += shell_volume(host.radius[k], host.radius[k + 1]) * host.cell_density[k];
    }
    EXPECT_NEAR(integral / (host.mass.back() - host.mass.front()), 1, 0.02);
    EXPECT_NEAR(host.temperature.back() / star.teff, 1, 0.25);
  }
}

/// The largest difference in ln(f), at those faces of `host` that lie inside `other`.
double difference(const HostStructure& host, const HostStructure& other,
                  std::vector<double> HostStructure::*f) {
  double largest = 0;
  int compared = 0;
  for (std::size_t i = 0; i < host.radius.size(); ++i) {
    const double r = host.radius[i];
    if (r <= other.radius.front() || r >= other.radius.back()) continue;
    const auto k = std::ranges::lower_bound(other.radius, r) - other.radius.begin();
    const double fraction = (r - other.radius[k - 1]) / (other.radius[k] - other.radius[k - 1]);
    const double there = std::lerp((other.*f)[k - 1], (other.*f)[k], fraction);
    largest = std::max(largest, std::abs(std::log((host.*f)[i] / there)));
    ++compared;
  }
  EXPECT_GT(compared, 500);
  return largest;
}

TEST(RealModels, FourFormatsOfTheYoungSunAgree) {
  SKIP_WITHOUT_SHARED_DATA();
  const HostStructure saved = shared_model("youngsun_1M.mod");
  // The first has the same cells. MESA interpolated the other two to the faces.
  for (const auto& [format, tolerance] :
       {std::pair{"profile", 1e-9}, std::pair{"gyre", 3e-3}, std::pair{"fgong", 3e-3}}) {
    SCOPED_TRACE(format);
    const HostStructure host = shared_model(std::string("youngsun_1M.") + format);
    EXPECT_NEAR(host.total_mass / saved.total_mass, 1, 1e-9);
    EXPECT_NEAR(host.surface_luminosity / saved.surface_luminosity, 1, 1e-9);
    EXPECT_NEAR(host.photosphere_radius / saved.photosphere_radius, 1, 1e-9);
    EXPECT_LT(difference(saved, host, &HostStructure::mass), 1e-6);
    EXPECT_LT(difference(saved, host, &HostStructure::density), tolerance);
    EXPECT_LT(difference(saved, host, &HostStructure::temperature), tolerance);
  }
}

TEST(GyreWriter, ReadsBackAndHasConsistentColumns) {
  const Parameters star = testing::star_of(4.75, 1000, 5400, {0.7, 0.02}, 300);
  const Envelope envelope = testing::relaxed(star);
  const Results results = analyse(envelope);
  const ScratchFolder folder;
  const fs::path path = folder.path() / "star.gyre";
  write_gyre(path, envelope.model(), results);

  const HostStructure host = read_model(path);
  EXPECT_EQ(host.total_mass, star.mass);
  EXPECT_NEAR(host.surface_luminosity / star.luminosity, 1, 1e-3);
  EXPECT_EQ(host.photosphere_radius, testing::scalar(results, "photosphere_radius"));
  ASSERT_EQ(host.radius, testing::profile(results, "radius"));
  EXPECT_EQ(host.mass, testing::profile(results, "enclosed_mass"));
  for (std::size_t k = 0; k < host.cell_density.size(); ++k) {
    EXPECT_NEAR(host.cell_density[k] / testing::profile(results, "density")[k], 1, 0.02);
    EXPECT_NEAR(host.cell_temperature[k] / testing::profile(results, "temperature")[k], 1, 0.02);
  }

  // Below the convection, N^2 = g^2 rho delta (nabla_ad - nabla) / P, radiation carries the flux,
  // and the opacity changes as its derivatives say.
  const TextFile file(path);
  int compared = 0;
  for (std::size_t line = 4; file.numbers(line)[5] > 2e5; ++line, ++compared) {
    enum : std::size_t {
      r = 1,
      m,
      l,
      p,
      t,
      rho,
      nabla,
      n2,
      nabla_ad = 10,
      delta,
      kappa,
      by_t,
      by_rho
    };
    const std::vector<double> v = file.numbers(line);
    const double g = gravitation * v[m] / (v[r] * v[r]);
    EXPECT_NEAR(g * g * v[rho] * v[delta] * (v[nabla_ad] - v[nabla]) / v[p] / v[n2], 1, 0.03);
    const double radiative = 3 * v[kappa] * v[l] * v[p] /
                             (64 * pi * stefan_boltzmann * gravitation * v[m] * std::pow(v[t], 4));
    EXPECT_NEAR(radiative / v[nabla], 1, 0.03);
    const std::vector<double> next = file.numbers(line + 1);
    const auto change = [&](std::size_t slope, std::size_t by) {
      return (v[slope] + next[slope]) / 2 * std::log(next[by] / v[by]);
    };
    EXPECT_NEAR(change(by_t, t) + change(by_rho, rho), next[kappa] - v[kappa],
                0.03 * std::abs(change(by_t, t)));
  }
  EXPECT_GT(compared, 20);
}

}  // namespace
}  // namespace twocol
