// Stellar models in, netCDF out.
#include <gmock/gmock.h>
#include <netcdf.h>
#include <sys/resource.h>
#include <sys/stat.h>

#include <algorithm>
#include <cmath>
#include <csignal>
#include <fstream>
#include <random>
#include <sstream>
#include <thread>

#include "io/models/host_arrays.hpp"
#include "io/models/model_file.hpp"
#include "io/netcdf/netcdf_file.hpp"
#include "numerics/error.hpp"
#include "support/scratch_folder.hpp"

namespace twocol {
namespace {

namespace fs = std::filesystem;
using ::testing::AllOf;
using ::testing::HasSubstr;
using testing::ScratchFolder;

template <class Error = InputError, class Call>
std::string refusal(const Call& call) {
  try {
    call();
  } catch (const Error& error) {
    return error.what();
  }
  return "accepted";
}

// A uniform sphere, from the centre to the surface.
HostArrays sphere() {
  HostArrays host;
  host.total_mass = 8e33;
  host.surface_luminosity = 4e36;
  host.photosphere_radius = 2e12;
  for (int k = 0; k <= 20; ++k) {
    host.radius.push_back(k * 1e11);
    host.mass.push_back(k * k * k / 8000.0 * host.total_mass);
    host.density.push_back(2.4e-4);
    host.temperature.push_back(1e6 / (1 + k));
  }
  return host;
}

std::string gyre_text(int version) {
  const HostArrays host = sphere();
  std::ostringstream text;
  text.precision(17);
  text << "21 8e33 2e12 4D36 " << (version == 1 ? "" : std::to_string(version)) << "\n";
  for (int k = 0; k <= 20; ++k) {
    text << k + 1 << ' ' << host.radius[k] << ' ';
    if (version >= 100) {
      text << host.mass[k];
    } else if (k < 20) {
      text << host.mass[k] / (host.total_mass - host.mass[k]);
    } else {
      text << "0.100000000000+100";
    }
    text << " 4e36 1e9 " << host.temperature[k] << ' ' << host.density[k];
    for (int column = 7; column < (version == 120 ? 20 : 19); ++column) text << " 1";
    text << "\n";
  }
  return text.str();
}

TEST(HostArrays, OrderAndRepeatedPointsMakeNoDifference) {
  HostArrays untidy = sphere();
  for (auto* array : {&untidy.radius, &untidy.mass, &untidy.density, &untidy.temperature}) {
    array->insert(array->begin() + 7, (*array)[7]);
    std::reverse(array->begin(), array->end());
  }
  const HostStructure host = checked_host_structure(untidy);
  const auto without_centre = [](const std::vector<double>& values) {
    return std::vector<double>(values.begin() + 1, values.end());
  };
  EXPECT_EQ(host.radius, without_centre(sphere().radius));
  EXPECT_EQ(host.mass, without_centre(sphere().mass));
  EXPECT_EQ(host.temperature, without_centre(sphere().temperature));
}

TEST(HostArrays, NamesWhatIsWrongAndWhere) {
  const auto after = [](void (*damage)(HostArrays&)) {
    HostArrays host = sphere();
    damage(host);
    return refusal([&] { checked_host_structure(host); });
  };
  EXPECT_THAT(after([](HostArrays& h) { h.density[4] = std::nan(""); }),
              AllOf(HasSubstr("density"), HasSubstr("point 5")));
  EXPECT_THAT(after([](HostArrays& h) { h.temperature[0] = 0; }), HasSubstr("temperature"));
  EXPECT_THAT(after([](HostArrays& h) { h.radius[9] = 1; }), HasSubstr("monotonic at point 10"));
  EXPECT_THAT(after([](HostArrays& h) { h.mass[9] = 1; }), HasSubstr("falls outward"));
  EXPECT_THAT(after([](HostArrays& h) { h.mass.pop_back(); }), HasSubstr("mass has 20"));
  EXPECT_THAT(after([](HostArrays& h) { h.total_mass = 4; }), HasSubstr("exceeds the total"));
  EXPECT_THAT(after([](HostArrays& h) { h.total_mass *= 2; }), HasSubstr("far below"));
  EXPECT_THAT(after([](HostArrays& h) { h.photosphere_radius = 30; }), HasSubstr("misses"));
  EXPECT_THAT(after([](HostArrays& h) { h.surface_luminosity = -1; }), HasSubstr("luminosity"));
}

TEST(GyreFile, EveryVersionGivesTheSameStar) {
  const ScratchFolder folder;
  const HostStructure expected = checked_host_structure(sphere());
  for (const int version : {1, 19, 100, 101, 120}) {
    const HostStructure host = read_model(folder.write("star.gyre", gyre_text(version)));
    EXPECT_EQ(host.surface_luminosity, expected.surface_luminosity);
    EXPECT_EQ(host.radius, expected.radius);
    EXPECT_EQ(host.density, expected.density);
    EXPECT_EQ(host.temperature, expected.temperature);
    EXPECT_THAT(host.mass, ::testing::Pointwise(::testing::DoubleEq(), expected.mass)) << version;
  }
}

TEST(GyreFile, RefusesEveryTruncationAndOtherDamageByName) {
  const ScratchFolder folder;
  const auto reading = [&](const std::string& text) {
    return refusal([&] { read_model(folder.write("cut.gyre", text)); });
  };
  const std::string whole = gyre_text(101);
  for (std::size_t length = 0; length + 1 < whole.size(); ++length) {
    ASSERT_THAT(reading(whole.substr(0, length)), HasSubstr("cut.gyre")) << length;
  }
  EXPECT_THAT(reading(whole.substr(0, whole.size() / 2)), HasSubstr("truncated"));
  EXPECT_THAT(reading(whole + whole), HasSubstr("line 23: more rows"));
  EXPECT_THAT(reading(gyre_text(230)), HasSubstr("version 2.30"));
  EXPECT_THAT(reading("FGONG file\n"), HasSubstr("not a stellar model"));
  EXPECT_THAT(reading("1e30 8e33 2e12 4e36 101\n"), HasSubstr("number of points"));
}

TEST(GyreFile, RandomDamageIsRefusedOrLeavesAValidStar) {
  const ScratchFolder folder;
  std::mt19937 random(2008);
  int accepted = 0;
  for (int trial = 0; trial < 500; ++trial) {
    std::string text = gyre_text(19);
    const std::size_t place = random() % text.size();
    text[place] = "0159-+.eD \nx"[random() % 12];
    try {
      const HostStructure host = read_model(folder.write("star.gyre", text));
      ASSERT_TRUE(std::is_sorted(host.radius.begin(), host.radius.end())) << text;
      ASSERT_TRUE(std::is_sorted(host.mass.begin(), host.mass.end())) << text;
      ++accepted;
    } catch (const InputError& error) {
      ASSERT_THAT(error.what(), HasSubstr("star.gyre"));
    }
  }
  EXPECT_GT(accepted, 0);
  EXPECT_LT(accepted, 500);
}

void write_marked(const fs::path& path, double mark) {
  write_netcdf(path,
               {{"radius", "cm", "radius", Location::face, {1, 2, 3}},
                {"mark", "1", "a mark", Location::scalar, {mark}}},
               Parameters{}, {});
}

double read_mark(const fs::path& path) {
  int file = 0;
  int variable = 0;
  double mark = 0;
  EXPECT_EQ(nc_open(path.c_str(), NC_NOWRITE, &file), NC_NOERR);
  EXPECT_EQ(nc_inq_varid(file, "mark", &variable), NC_NOERR);
  EXPECT_EQ(nc_get_var_double(file, variable, &mark), NC_NOERR);
  nc_close(file);
  return mark;
}

TEST(NetcdfFile, AFailedWriteLeavesThePreviousFileAndNoOther) {
  const ScratchFolder folder;
  const fs::path path = folder.path() / "out.nc";
  write_marked(path, 1);

  rlimit usual{};
  getrlimit(RLIMIT_FSIZE, &usual);
  const rlimit nearly_full{1000, usual.rlim_max};
  std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &nearly_full);
  const std::string message = refusal<FileError>([&] { write_marked(path, 2); });
  setrlimit(RLIMIT_FSIZE, &usual);

  EXPECT_THAT(message, HasSubstr("out.nc"));
  EXPECT_EQ(read_mark(path), 1);
  EXPECT_EQ(std::distance(fs::directory_iterator(folder.path()), {}), 1);
}

TEST(NetcdfFile, FollowsLinksAndReplacesOnlyRegularFiles) {
  const ScratchFolder folder;
  write_marked(folder.path() / "real.nc", 1);
  fs::create_symlink("real.nc", folder.path() / "link.nc");
  write_marked(folder.path() / "link.nc", 2);
  EXPECT_EQ(read_mark(folder.path() / "real.nc"), 2);

  const fs::path pipe = folder.path() / "pipe";
  ASSERT_EQ(mkfifo(pipe.c_str(), 0600), 0);
  EXPECT_THAT(refusal<FileError>([&] { write_marked(pipe, 1); }), HasSubstr("regular file"));
}

TEST(NetcdfFile, ThreadsMayWriteAtOnce) {
  const ScratchFolder folder;
  const auto path = [&](int writer) { return folder.path() / std::to_string(writer); };
  const auto write_often = [&](int writer) {
    for (int i = 0; i < 10; ++i) write_marked(path(writer), writer);
  };
  std::thread other(write_often, 1);
  write_often(2);
  other.join();
  EXPECT_EQ(read_mark(path(1)), 1);
  EXPECT_EQ(read_mark(path(2)), 2);
}

}  // namespace
}  // namespace twocol
