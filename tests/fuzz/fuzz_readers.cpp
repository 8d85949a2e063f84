// Gives every reader damaged copies of good files. It must accept each or refuse it with its
// documented error. HDF5 itself does not survive this, so the code that reads through it is given
// classic netCDF files.
// Usage: fuzz_readers [CASES for each reader [SEED [READER]]]
#include <fmt/core.h>
#include <zlib.h>

#include <array>
#include <cstdio>
#include <functional>
#include <limits>
#include <random>

#include "command.hpp"
#include "fuzz/sample_files.hpp"
#include "input/run_file.hpp"
#include "io/bytes.hpp"
#include "io/checkpoint/checkpoint.hpp"
#include "io/models/model_file.hpp"
#include "io/netcdf/netcdf_file.hpp"
#include "io/stars/star_table.hpp"
#include "io/tables/band_file.hpp"
#include "io/tables/gas_files.hpp"
#include "io/tables/opacity_files.hpp"
#include "io/text/files.hpp"
#include "io/text/strings.hpp"
#include "numerics/error.hpp"
#include "physics/tabulated_opacity.hpp"
#include "support/scratch_folder.hpp"

namespace twocol {
namespace {

namespace fs = std::filesystem;
using namespace std::string_view_literals;

class Mutator {
 public:
  explicit Mutator(unsigned long seed) : random_(seed) {}

  std::size_t below(std::size_t end) { return end == 0 ? 0 : random_() % end; }

  std::string text(std::string bytes) {
    for (std::size_t count = 1 + below(3); count > 0; --count) change(bytes);
    return bytes;
  }

  /// Keeps every byte in its place, or else little would get past the header.
  std::string binary(std::string bytes) {
    if (below(10) == 0) return text(std::move(bytes));
    for (std::size_t count = 1 + below(4); count > 0; --count) bytes = one_byte(std::move(bytes));
    return bytes;
  }

  std::string one_byte(std::string bytes) {
    bytes[place_in(bytes)] = static_cast<char>(below(3) == 0 ? 255 : below(256));
    return bytes;
  }

  /// With a true length and checksum, so that the damage gets past them.
  std::string checkpoint(const std::string& good) {
    if (below(4) == 0) {
      constexpr std::size_t header = 20;
      const std::string body = text(good.substr(header, good.size() - header - checksum_width));
      std::string bytes = good.substr(0, header - 8);
      append_little_endian(bytes, header + body.size() + checksum_width, 8);
      append_checksum(bytes += body);
      return bytes;
    }
    constexpr double huge = std::numeric_limits<double>::infinity();
    constexpr std::array extremes{0.0,   -1.0,         0.5,
                                  7.0,   2147483647.0, -2147483647.0,
                                  1e300, huge,         std::numeric_limits<double>::quiet_NaN()};
    Record record = decode(good);
    std::vector<double>& values = any_of(record.numbers)->second;
    if (below(3) == 0) values.resize(below(2 * values.size() + 2));
    if (!values.empty()) values[below(values.size())] = *any_of(extremes);
    if (below(4) == 0) any_of(record.texts)->second = any_of(record.texts)->first;
    if (below(4) == 0) record.numbers.erase(any_of(record.numbers));
    return encode(record);
  }

 private:
  template <class Items>
  decltype(std::declval<Items&>().begin()) any_of(Items& items) {
    return std::next(items.begin(), static_cast<std::ptrdiff_t>(below(items.size())));
  }

  /// Headers are short and decide the most, so half of the changes fall near the start.
  std::size_t place_in(const std::string& bytes) {
    return below(below(2) == 0 ? bytes.size()
                               : 1 + below(std::min<std::size_t>(bytes.size(), 6000)));
  }

  void change(std::string& bytes) {
    constexpr std::array tokens{
        ""sv,    "0"sv,          "-1"sv,      "2"sv,  "1e308"sv,    "-1e308"sv,   "1e-320"sv,
        "nan"sv, "4294967296"sv, "0.1+100"sv, "1D"sv, "9.999"sv,    ","sv,        ";"sv,
        "."sv,   R"(")"sv,       "="sv,       "#"sv,  "["sv,        "("sv,        " "sv,
        "\t"sv,  "\n"sv,         "\r"sv,      "\0"sv, "\xFF\xFE"sv, "\xFE\xFF"sv, "\u00a0"sv};
    const std::size_t at = place_in(bytes);
    const auto replace_between = [&](const char* ends, std::string_view by) {
      const std::size_t first = bytes.find_last_of(ends, at) + 1;
      bytes.replace(first, bytes.find_first_of(ends, first) - first, by);
    };
    switch (below(10)) {
      case 0:
        bytes.resize(at);
        break;
      case 1:
        bytes.erase(at, below(20));
        break;
      case 2:
        bytes.replace(at, 1, 1, static_cast<char>(below(256)));
        break;
      case 3:
        bytes.insert(at, *any_of(tokens));
        break;
      case 4:
        bytes.insert(at, bytes.substr(below(bytes.size()), 200));
        break;
      case 5:
        replace_between("\n", *any_of(tokens));
        break;
      case 6:
        bytes = replaced(bytes, std::array{" ", ".", "\n"}[below(3)], *any_of(tokens));
        break;
      default:
        replace_between(" \n,=", *any_of(tokens));
    }
  }

  std::mt19937_64 random_;
};

std::string gzipped(std::string plain) {
  z_stream stream{};
  deflateInit2(&stream, 1, Z_DEFLATED, 16 + MAX_WBITS, 8, Z_DEFAULT_STRATEGY);
  std::string packed(deflateBound(&stream, plain.size()), 0);
  stream.next_in = reinterpret_cast<Bytef*>(plain.data());
  stream.avail_in = plain.size();
  stream.next_out = reinterpret_cast<Bytef*>(packed.data());
  stream.avail_out = packed.size();
  deflate(&stream, Z_FINISH);
  packed.resize(stream.total_out);
  deflateEnd(&stream);
  return packed;
}

struct Reader {
  std::string name;
  std::vector<std::string> samples;
  std::function<void(const fs::path&)> read;
  std::function<std::string(Mutator&, const std::string&)> damage = &Mutator::text;
};

std::string content(const fs::path& path) { return read_bytes(path, std::size_t{1} << 26U); }

void read_opacity(const fs::path& path) {
  static_cast<void>(tabulated_opacity(read_opacity_tables({path}), {0.7, 0.02}));
}

void read_output(const fs::path& path) { from_record(decode(read_netcdf_checkpoint(path))); }

void read_stars(const fs::path& path) {
  const StarTable table = read_star_table(path, "", {});
  for (const auto& row : table.rows) static_cast<void>(table.parameters_of(row));
}

std::vector<Reader> readers() {
  constexpr std::size_t seal_size = 12;  // which copies by other programs lack
  const std::string output = content(TWOCOL_OUTPUT);
  std::vector<Reader> all{
      {"opacity", testing::opacity_samples(), read_opacity},
      {"gas", {testing::gas_sample()}, [](const fs::path& path) { read_gas_tables({path}); }},
      {"bands",
       {"Teff logg MH V I\n5000 1 0 0.1 0.5\n6000 1 0 0.3 0.4\n5000 2 0 0.5 0.5\n7000 2 0 0.9 "
        "0.1\n"},
       [](const fs::path& path) {
         static_cast<void>(read_band_table(path)->corrections({5500, 1.5, 0}));
       }},
      {"model", testing::model_samples(), read_model},
      {"checkpoint",
       {content(TWOCOL_CHECKPOINT)},
       [](const fs::path& path) { from_record(decode(content(path))); },
       &Mutator::checkpoint},
      {"packed model", {gzipped(testing::model_samples()[0])}, read_model, &Mutator::binary},
      {"classic netCDF model",
       {testing::netcdf_model_sample(0), testing::netcdf_model_sample(NC_64BIT_OFFSET),
        testing::netcdf_model_sample(NC_64BIT_DATA)},
       read_model,
       &Mutator::binary},
      {"GSM in a classic file",
       {testing::netcdf_model_sample(0, true)},
       read_model,
       &Mutator::binary},
      {"netCDF output", {output}, read_output, &Mutator::binary},
      // Damage to both its checkpoint and the rest would leave such a copy to HDF5.
      {"copy of netCDF output",
       {output.substr(0, output.size() - seal_size)},
       read_output,
       &Mutator::one_byte},
      {"run file",
       {"# star\nformat_version = 1\nmass = 4.75 # Msun\npaper_advection = true\n"
        "opacity = [\"a\",\n \"b\"]\ngas = 'c'\nmodel = \"d\"\n"},
       command::read_run_file},
      {"star table",
       {"Stars\nname,mass [Msun],teff,x\n\"a, b\",4.75,5400,0.7\nc,5,6e3,0.71\n",
        "mass;teff\nMsun;K\n4,75;5 400\n", "# mass teff\n4.75 5400\n5 6000\n"},
       read_stars}};
  for (const std::string name : {"data/models/sun_modelS.fgong", "data/models/youngsun_1M.mod",
                                 "data/models/youngsun_1M.profile", "faults/commas_in_names.txt",
                                 "faults/envelope_with_q.data", "faults/lnPgas.mod",
                                 "faults/rotating.data", "faults/subsampled.data"}) {
    const fs::path path = fs::path(TWOCOL_SHARED_DIR) / name;
    if (fs::exists(path)) {
      all.push_back({name, {content(path)}, read_model});
    } else {
      fmt::print("skipped: needs {}\n", path.string());
    }
  }
  return all;
}

/// Any other exception ends the program and leaves the file in place, as a sanitizer does.
bool accepts(const Reader& reader, const fs::path& path) {
  try {
    reader.read(path);
    return true;
  } catch (const InputError&) {
    return false;
  }
}

void fuzz(std::size_t cases, unsigned long seed, std::string_view only) {
  const testing::ScratchFolder folder;
  fmt::print(stderr, "After a failure, the input is in {}\n", folder.path().string());
  for (const Reader& reader : readers()) {
    if (reader.name.find(only) == std::string::npos) continue;
    for (const std::string& sample : reader.samples) reader.read(folder.write("input", sample));
    Mutator mutate(seed);
    const std::size_t count = cases / (1 + reader.samples.front().size() / 50'000);
    std::size_t accepted = 0;
    for (std::size_t k = 0; k < count; ++k) {
      const std::string& good = reader.samples[k % reader.samples.size()];
      accepted += accepts(reader, folder.write("input", reader.damage(mutate, good))) ? 1 : 0;
    }
    fmt::print("{}: {} of {} accepted\n", reader.name, accepted, count);
  }
}

}  // namespace
}  // namespace twocol

int main(int argc, char** argv) {  // NOLINT(bugprone-exception-escape): see accepts()
  twocol::fuzz(argc > 1 ? std::stoul(argv[1]) : 300, argc > 2 ? std::stoul(argv[2]) : 1,
               argc > 3 ? argv[3] : "");
}
