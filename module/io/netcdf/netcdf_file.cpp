#include "io/netcdf/netcdf_file.hpp"

#include <fmt/core.h>
#include <netcdf.h>
#include <netcdf_mem.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <memory>
#include <span>
#include <stdexcept>
#include <string_view>
#include <utility>

#include "io/checkpoint/record.hpp"
#include "io/netcdf/netcdf_library.hpp"
#include "io/netcdf/sealed_image.hpp"
#include "io/text/replace_file.hpp"
#include "numerics/error.hpp"
#include "solver/setup/parameter_table.hpp"

namespace twocol {
namespace {

void check(int status, std::string_view subject) {
  if (status != NC_NOERR) {
    throw FileError(fmt::format("netCDF failed on {}: {}", subject, nc_strerror(status)));
  }
}

constexpr const char* checkpoint_group = "checkpoint";
constexpr const char* checkpoint_variable = "record";

struct Axis {
  const char* dimension;
  const char* coordinate;
};

std::vector<Axis> axes_of(Location location) {
  const Axis face{"face", "radius"};
  const Axis mode{"mode", "mode_period"};
  const Axis phase{"phase", "phase_time"};
  switch (location) {
    case Location::scalar:
      return {};
    case Location::face:
      return {face};
    case Location::cell:
      return {{"cell", "cell_radius"}};
    case Location::mode:
      return {mode};
    case Location::mode_face:
      return {mode, face};
    case Location::sample:
      return {{"sample", "sample_time"}};
    case Location::cycle:
      return {{"cycle", "cycle_time"}};
    case Location::phase:
      return {phase};
    case Location::phase_face:
      return {phase, {"face", "phase_radius"}};
    case Location::multiplier:
      return {{"multiplier", "multiplier_real"}};
  }
  throw std::logic_error("a quantity has no location");
}

/// A netCDF file built in memory. HDF5 cannot close a file on a full disk and then crashes the
/// host at exit, so it is never given the disk.
class MemoryFile {
 public:
  MemoryFile() { check(nc_create_mem("twocol.nc", NC_NETCDF4, 0, &id_), "a new file"); }
  MemoryFile(const MemoryFile&) = delete;
  MemoryFile& operator=(const MemoryFile&) = delete;
  ~MemoryFile() {
    if (id_ != closed) nc_abort(id_);
  }

  void put(const Attribute& attribute, int variable = NC_GLOBAL) const {
    const char* name = attribute.name.c_str();
    if (const auto* text = std::get_if<std::string>(&attribute.value)) {
      check(nc_put_att_text(id_, variable, name, text->size(), text->data()), name);
    } else if (const auto* integer = std::get_if<int>(&attribute.value)) {
      check(nc_put_att_int(id_, variable, name, NC_INT, 1, integer), name);
    } else {
      check(nc_put_att_double(id_, variable, name, NC_DOUBLE, 1, &get<double>(attribute.value)),
            name);
    }
  }

  void put_variable(const Quantity& quantity) const {
    std::vector<int> dimensions;
    std::string coordinates;
    std::size_t length = 1;
    for (const Axis& axis : axes_of(quantity.location)) {
      int& dimension = dimensions.emplace_back();
      if (nc_inq_dimid(id_, axis.dimension, &dimension) != NC_NOERR) {
        check(nc_def_dim(id_, axis.dimension, quantity.values.size(), &dimension), axis.dimension);
      }
      std::size_t extent = 0;
      check(nc_inq_dimlen(id_, dimension, &extent), axis.dimension);
      length *= extent;
      if (quantity.name == axis.coordinate) continue;
      if (!coordinates.empty()) coordinates += ' ';
      coordinates += axis.coordinate;
    }
    if (quantity.values.size() != length) {
      throw std::logic_error(
          fmt::format("{} has {} values, not {}", quantity.name, quantity.values.size(), length));
    }
    int variable = 0;
    check(nc_def_var(id_, quantity.name.c_str(), NC_DOUBLE, static_cast<int>(dimensions.size()),
                     dimensions.data(), &variable),
          quantity.name);
    if (std::ranges::any_of(quantity.values, [](double value) { return std::isnan(value); })) {
      put({"_FillValue", std::nan("")}, variable);
    }
    put({"units", quantity.units}, variable);
    put({"long_name", quantity.long_name}, variable);
    if (!coordinates.empty()) put({"coordinates", coordinates}, variable);
    check(nc_put_var_double(id_, variable, quantity.values.data()), quantity.name);
  }

  void put_checkpoint(std::string_view bytes) const {
    int group = 0;
    int dimension = 0;
    int variable = 0;
    check(nc_def_grp(id_, checkpoint_group, &group), checkpoint_group);
    check(nc_def_dim(group, "byte", bytes.size(), &dimension), checkpoint_group);
    check(nc_def_var(group, checkpoint_variable, NC_UBYTE, 1, &dimension, &variable),
          checkpoint_group);
    check(nc_put_var(group, variable, bytes.data()), checkpoint_group);
  }

  std::string finish() {
    NC_memio image{};
    check(nc_close_memio(std::exchange(id_, closed), &image), "closing the file");
    const std::unique_ptr<char, decltype(&std::free)> bytes(static_cast<char*>(image.memory),
                                                            &std::free);
    return {bytes.get(), bytes.get() + image.size};
  }

 private:
  static constexpr int closed = -1;
  NetcdfLock lock_;
  int id_ = closed;
};

void put_parameters(const MemoryFile& file, const Parameters& parameters) {
  for (const ParameterRow& row : parameter_table()) {
    const double value = row.value_in(parameters);
    if (row.is_integer() || row.is_boolean()) {
      file.put({row.name, static_cast<int>(value)});
    } else {
      file.put({row.name, value});
    }
    if (std::string_view(row.units.cgs) != "1") {
      file.put({fmt::format("{}_units", row.name), row.units.cgs});
    }
  }
}

std::string encode(const Results& results, const Parameters& parameters,
                   const std::vector<Attribute>& about, std::string_view checkpoint) {
  MemoryFile file;
  file.put({"format", "twocol envelope"});
  file.put({"format_version", netcdf_format_version});
  for (const Attribute& attribute : about) file.put(attribute);
  put_parameters(file, parameters);
  for (const Quantity& quantity : results) file.put_variable(quantity);
  if (!checkpoint.empty()) file.put_checkpoint(checkpoint);
  return file.finish();
}

std::string checkpoint_in(int file) {
  int group = 0;
  int variable = 0;
  if (nc_inq_grp_ncid(file, checkpoint_group, &group) != NC_NOERR ||
      nc_inq_varid(group, checkpoint_variable, &variable) != NC_NOERR) {
    throw InputError("the file holds no twocol checkpoint");
  }
  nc_type type = NC_NAT;
  int rank = 0;
  check_reading(nc_inq_var(group, variable, nullptr, &type, &rank, nullptr, nullptr));
  if (type != NC_UBYTE || rank != 1) check_reading(NC_EBADTYPE);
  int dimension = 0;
  std::size_t length = 0;
  check_reading(nc_inq_vardimid(group, variable, &dimension));
  check_reading(nc_inq_dimlen(group, dimension, &length));
  constexpr std::size_t implausible = 1U << 31;
  if (length > implausible) check_reading(NC_EDIMSIZE);
  std::string bytes(length, 0);
  check_reading(nc_get_var(group, variable, bytes.data()));
  return bytes;
}

}  // namespace

void write_netcdf(const std::filesystem::path& path, const Results& results,
                  const Parameters& parameters, const std::vector<Attribute>& about,
                  std::string_view checkpoint) {
  std::string image = encode(results, parameters, about, checkpoint);
  seal(image);
  replace_file(path, image);
}

std::string read_netcdf_checkpoint(const std::filesystem::path& path) {
  std::string image = read_sealed(path);
  // One flipped bit in a copy without a seal can crash HDF5, so it gets only what must be unpacked.
  if (const std::string_view plain = find_record(image); !plain.empty()) return std::string(plain);
  return checkpoint_in(NetcdfImage(image).id());
}

}  // namespace twocol
