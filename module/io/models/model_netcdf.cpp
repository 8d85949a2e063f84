#include "io/models/model_netcdf.hpp"

#include <cmath>

#include "io/checkpoint/record.hpp"
#include "io/models/named_columns.hpp"
#include "io/models/table_labels.hpp"
#include "io/netcdf/classic_header.hpp"
#include "io/netcdf/netcdf_library.hpp"
#include "io/netcdf/sealed_image.hpp"
#include "io/text/strings.hpp"

namespace twocol {
namespace {

[[noreturn]] void refuse_result() {
  throw InputError(
      "this is a twocol result, not a stellar model. Give it to 'twocol modes' or 'twocol "
      "pulsate', or load it with twocol_read(); 'twocol relax --gyre FILE' writes a model");
}

class HostFile {
 public:
  explicit HostFile(std::string& image) : image_(image) {}

  /// Empty if it is absent.
  [[nodiscard]] std::string text(const char* name, int variable = NC_GLOBAL) const {
    nc_type type = NC_NAT;
    std::size_t length = 0;
    if (nc_inq_att(id(), variable, name, &type, &length) != NC_NOERR) return {};
    if (type == NC_STRING && length == 1) {
      char* held = nullptr;
      check_reading(nc_get_att_string(id(), variable, name, &held));
      std::string value = held != nullptr ? held : "";
      nc_free_string(1, &held);
      return value;
    }
    if (type != NC_CHAR) throw InputError(fmt::format("the attribute {} must be text", name));
    std::string value(length, 0);
    check_reading(nc_get_att_text(id(), variable, name, value.data()));
    return std::string(trimmed(value.substr(0, value.find('\0'))));
  }

  [[nodiscard]] std::optional<double> number(const char* name, int variable = NC_GLOBAL) const {
    std::size_t length = 0;
    if (nc_inq_attlen(id(), variable, name, &length) != NC_NOERR) return std::nullopt;
    double value = 0;
    if (length != 1 || nc_get_att_double(id(), variable, name, &value) != NC_NOERR) {
      throw InputError(fmt::format("the attribute {} must be one number", name));
    }
    return value;
  }

  /// That of a variable; -1 for a scalar.
  [[nodiscard]] int dimension(const char* name) const {
    int rank = 0;
    int dimension = -1;
    check_reading(nc_inq_varndims(id(), variable(name), &rank));
    if (rank > 1) throw InputError(fmt::format("{} has {} dimensions, not one", name, rank));
    if (rank == 1) check_reading(nc_inq_vardimid(id(), variable(name), &dimension));
    return dimension;
  }

  /// In cgs, with NaN for values that were never set.
  [[nodiscard]] std::vector<double> values(const char* name, Meaning meaning) const {
    std::size_t length = 1;
    if (dimension(name) >= 0) check_reading(nc_inq_dimlen(id(), dimension(name), &length));
    if (length == 0 || length > max_host_points) {
      throw InputError(
          fmt::format("{} must have 1 to {} values, not {}", name, max_host_points, length));
    }
    const int place = variable(name);
    const std::string units = text("units", place);
    const double unit = unit_value(meaning, units).value_or(0);
    if (unit == 0) {
      throw InputError(fmt::format("'{}' is not a known unit for {}", printable(units), name));
    }
    std::vector<double> values(length);
    check_reading(nc_get_var_double(id(), place, values.data()));
    const double fill = number("_FillValue", place).value_or(NC_FILL_DOUBLE);
    const double scale = number("scale_factor", place).value_or(1);
    const double offset = number("add_offset", place).value_or(0);
    for (double& value : values) {
      value = value == fill ? NAN : (value * scale + offset) * unit;
    }
    return values;
  }

  [[nodiscard]] std::vector<double> if_present(const char* name, Meaning meaning) const {
    return has(name) ? values(name, meaning) : std::vector<double>();
  }

  /// A scalar variable, or else a global attribute.
  [[nodiscard]] double total(const char* name, Meaning meaning) const {
    if (const auto stated = has(name) ? std::nullopt : number(name)) return *stated;
    const std::vector<double> one = values(name, meaning);
    if (one.size() != 1) throw InputError(fmt::format("{} must be one number", name));
    return one.front();
  }

  [[nodiscard]] bool has(const char* name) const {
    int variable = 0;
    return nc_inq_varid(id(), name, &variable) == NC_NOERR;
  }

 private:
  [[nodiscard]] int id() const { return image_.id(); }

  [[nodiscard]] int variable(const char* name) const {
    int variable = 0;
    if (nc_inq_varid(id(), name, &variable) == NC_NOERR) return variable;
    throw InputError(fmt::format("the variable {} is missing", name));
  }

  NetcdfImage image_;
};

/// GYRE's "GSM" format. Before version 1.00 it had w = m / (M - m) in place of m.
HostArrays read_gsm(const HostFile& file) {
  HostArrays host;
  host.total_mass = file.total("M_star", Meaning::mass);
  host.surface_luminosity = file.total("L_star", Meaning::luminosity);
  host.photosphere_radius = file.total("R_star", Meaning::radius);
  host.radius = file.values("r", Meaning::radius);
  host.density = file.values("rho", Meaning::density);
  host.temperature = file.values("T", Meaning::temperature);
  const bool has_ratio = file.has("w") && !file.has("M_r");
  host.mass = file.values(has_ratio ? "w" : "M_r", Meaning::mass);
  if (has_ratio) {
    for (double& mass : host.mass) mass = host.total_mass * (mass / (1 + mass));
  }
  host.notes.spin = spin_of(host, file.if_present("Omega_rot", Meaning::velocity));
  return host;
}

void check_format(const HostFile& file) {
  const std::string format = file.text("format");
  if (format == "twocol envelope") refuse_result();
  if (format != "twocol host") {
    throw InputError("a netCDF model needs the global attribute format = \"twocol host\"");
  }
  const auto version = file.number("format_version");
  if (version != host_format_version) {
    throw InputError(fmt::format("the global attribute format_version must be {}, but is {}",
                                 host_format_version,
                                 version ? fmt::format("{}", *version) : "missing"));
  }
}

}  // namespace

bool starts_netcdf(std::string_view first_bytes) {
  const std::string_view mark = first_bytes.substr(0, 4);
  return mark == "\x89HDF" || mark == "CDF\1" || mark == "CDF\2" || mark == "CDF\5";
}

HostArrays read_netcdf_model(std::string image) {
  if (image.starts_with("CDF")) {
    check_classic_header(image);
  } else {
    drop_padding(image);
    check_sealed(image);
  }
  if (!find_record(image).empty()) refuse_result();
  const HostFile file(image);
  if (file.text("format").empty() && file.number("M_star")) return read_gsm(file);
  check_format(file);
  HostArrays host{.total_mass = file.total("total_mass", Meaning::mass),
                  .surface_luminosity = file.total("surface_luminosity", Meaning::luminosity),
                  .photosphere_radius = file.total("photosphere_radius", Meaning::radius),
                  .in_cells = file.dimension("density") != file.dimension("radius"),
                  .radius = file.values("radius", Meaning::radius),
                  .mass = file.values("mass", Meaning::mass),
                  .density = file.values("density", Meaning::density),
                  .temperature = file.values("temperature", Meaning::temperature),
                  .velocity = file.if_present("velocity", Meaning::velocity),
                  .luminosity = file.if_present("luminosity", Meaning::luminosity),
                  .x = file.if_present("x", Meaning::x),
                  .z = file.if_present("z", Meaning::z)};
  if (file.dimension("temperature") != file.dimension("density")) {
    throw InputError("density and temperature must have the same dimension");
  }
  for (std::vector<double>* fraction : {&host.x, &host.z}) {
    if (fraction->size() == 1) fraction->resize(host.density.size(), fraction->front());
  }
  return host;
}

}  // namespace twocol
