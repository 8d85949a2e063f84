#include "io/netcdf_file.hpp"

#include <fmt/core.h>
#include <netcdf.h>
#include <netcdf_mem.h>

#include <cstdlib>
#include <memory>
#include <mutex>
#include <span>
#include <stdexcept>
#include <string_view>
#include <utility>

#include "io/replace_file.hpp"
#include "numerics/error.hpp"
#include "solver/parameter_table.hpp"

namespace twocol {
namespace {

void check(int status, std::string_view subject) {
  if (status != NC_NOERR) {
    throw FileError(fmt::format("netCDF failed on {}: {}", subject, nc_strerror(status)));
  }
}

struct Axis {
  const char* dimension;
  const char* coordinate;
};

Axis axis_of(Location location) {
  return location == Location::face ? Axis{"face", "radius"} : Axis{"cell", "cell_radius"};
}

/// A netCDF file built in memory. HDF5 cannot close a file on a full disk and then crashes the
/// host at exit, so it is never given the disk.
class MemoryFile {
 public:
  // netCDF-C is not thread-safe, even on separate files.
  MemoryFile() : lock_(library_mutex()) {
    check(nc_create_mem("twocol.nc", NC_NETCDF4, 0, &id_), "a new file");
  }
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
    const bool scalar = quantity.location == Location::scalar;
    const Axis axis = axis_of(quantity.location);
    int dimension = 0;
    std::size_t length = 1;
    if (!scalar) {
      if (nc_inq_dimid(id_, axis.dimension, &dimension) != NC_NOERR) {
        check(nc_def_dim(id_, axis.dimension, quantity.values.size(), &dimension), axis.dimension);
      }
      check(nc_inq_dimlen(id_, dimension, &length), axis.dimension);
    }
    if (quantity.values.size() != length) {
      throw std::logic_error(
          fmt::format("{} has {} values, not {}", quantity.name, quantity.values.size(), length));
    }
    int variable = 0;
    check(nc_def_var(id_, quantity.name.c_str(), NC_DOUBLE, scalar ? 0 : 1, &dimension, &variable),
          quantity.name);
    put({"units", quantity.units}, variable);
    put({"long_name", quantity.long_name}, variable);
    if (!scalar && quantity.name != axis.coordinate) {
      put({"coordinates", axis.coordinate}, variable);
    }
    check(nc_put_var_double(id_, variable, quantity.values.data()), quantity.name);
  }

  std::vector<char> finish() {
    NC_memio image{};
    check(nc_close_memio(std::exchange(id_, closed), &image), "closing the file");
    const std::unique_ptr<char, decltype(&std::free)> bytes(static_cast<char*>(image.memory),
                                                            &std::free);
    return {bytes.get(), bytes.get() + image.size};
  }

 private:
  static std::mutex& library_mutex() {
    static std::mutex mutex;
    return mutex;
  }

  static constexpr int closed = -1;
  std::scoped_lock<std::mutex> lock_;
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

std::vector<char> encode(const Results& results, const Parameters& parameters,
                         const std::vector<Attribute>& about) {
  MemoryFile file;
  file.put({"format", "twocol envelope"});
  file.put({"format_version", netcdf_format_version});
  for (const Attribute& attribute : about) file.put(attribute);
  put_parameters(file, parameters);
  for (const Quantity& quantity : results) file.put_variable(quantity);
  return file.finish();
}

}  // namespace

void write_netcdf(const std::filesystem::path& path, const Results& results,
                  const Parameters& parameters, const std::vector<Attribute>& about) {
  replace_file(path, encode(results, parameters, about));
}

}  // namespace twocol
