#include "io/models/mesa_files.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "io/models/named_columns.hpp"
#include "io/text/fields.hpp"
#include "io/text/gaps.hpp"
#include "io/text/numbers.hpp"
#include "io/text/strings.hpp"
#include "physics/constants.hpp"
#include "scheme/shells.hpp"

namespace twocol {
namespace {

/// Values by their names in lower case.
class Header {
 public:
  explicit Header(const TextFile& file) : file_(file) {}

  void add(std::string_view name, std::string_view value, std::size_t line) {
    entries_.emplace(lower_case(name), std::pair(value, line));
  }

  [[nodiscard]] double number(const std::string& name, double otherwise = 0) const {
    const auto entry = entries_.find(name);
    if (entry == entries_.end()) return otherwise;
    const auto& [text, line] = entry->second;
    if (const auto value = parse_number(text)) return *value;
    file_.fail(line, fmt::format("{} is \"{}\", not a finite number", name, printable(text)));
  }

  /// Releases were numbered up to 15140, the first with IAU 2015 units, and named after that.
  [[nodiscard]] bool has_iau_units() const {
    const auto entry = entries_.find("version_number");
    return entry != entries_.end() && parse_number(entry->second.first).value_or(15140) >= 15140;
  }

 private:
  const TextFile& file_;
  std::map<std::string, std::pair<std::string_view, std::size_t>> entries_;
};

struct Sun {
  double mass;
  double radius;
  double luminosity;
};

Sun sun_of(const Header& header) {
  using namespace constants;
  const Sun usual = header.has_iau_units() ? Sun{solar_mass, solar_radius, solar_luminosity}
                                           : Sun{1.9892e33, 6.9598e10, 3.8418e33};
  return {header.number("msun", usual.mass), header.number("rsun", usual.radius),
          header.number("lsun", usual.luminosity)};
}

struct Alias {
  const char* name;
  double unit = 1;
  Scale scale = Scale::linear;
};

/// Only the columns that are asked for are parsed, so the others may hold anything. A gap is NaN.
class Columns {
 public:
  /// Each row starts with `unnamed` fields.
  Columns(const TextFile& file, std::size_t names_line, std::vector<std::size_t> rows,
          std::size_t unnamed)
      : file_(file), names_line_(names_line), rows_(std::move(rows)), names_(unnamed) {
    for (const auto name : split(file.line(names_line))) names_.push_back(lower_case(name));
  }

  [[nodiscard]] const std::vector<std::size_t>& rows() const { return rows_; }
  [[nodiscard]] bool has(std::string_view name) const { return place(name) < names_.size(); }

  /// The first of these that is there, in cgs; else empty.
  [[nodiscard]] std::vector<double> find(std::initializer_list<Alias> aliases) const {
    for (const Alias& alias : aliases) {
      if (has(alias.name)) return read(alias);
    }
    return {};
  }

  [[nodiscard]] std::vector<double> need(std::initializer_list<Alias> aliases) const {
    std::vector<double> values = find(aliases);
    if (!values.empty()) return values;
    std::string names;
    for (const Alias& alias : aliases)
      names += (names.empty() ? "" : " or ") + std::string(alias.name);
    file_.fail(names_line_, fmt::format("a column is missing: {}", names));
  }

  /// Adds those of these isotopes that are there to `sum`, unless that is empty.
  [[nodiscard]] std::vector<double> plus(std::vector<double> sum,
                                         std::initializer_list<const char*> isotopes) const {
    for (const char* isotope : isotopes) {
      const std::vector<double> part = find({{isotope}});
      for (std::size_t k = 0; k < std::min(sum.size(), part.size()); ++k) {
        sum[k] += part[k];
      }
    }
    return sum;
  }

 private:
  [[nodiscard]] std::size_t place(std::string_view name) const {
    return std::find(names_.begin(), names_.end(), lower_case(name)) - names_.begin();
  }

  [[nodiscard]] std::vector<double> read(const Alias& alias) const {
    const std::size_t column = place(alias.name);
    std::vector<double> values;
    for (const std::size_t line : rows_) {
      const Fields row = split(file_.line(line));
      check_width(file_, line, row.size(), names_.size());
      const auto value =
          is_gap(row[column]) ? std::optional<double>(NAN) : parse_number(row[column]);
      if (!value) {
        file_.fail(line, fmt::format("{} is \"{}\", not a finite number", alias.name,
                                     printable(row[column])));
      }
      values.push_back(alias.unit * unscaled(*value, alias.scale));
    }
    return values;
  }

  const TextFile& file_;
  std::size_t names_line_;
  std::vector<std::size_t> rows_;
  std::vector<std::string> names_;
};

void take_composition(const Header& header, const Columns& columns, HostArrays& host) {
  host.x = columns.find({{"x_mass_fraction_H"}, {"x"}});
  if (host.x.empty()) host.x = columns.plus(columns.find({{"h1"}}), {"h2", "prot"});
  host.z = columns.find({{"z_mass_fraction_metals"}, {"z"}});
  if (!host.z.empty()) return;
  std::vector<double> y = columns.find({{"y_mass_fraction_He"}, {"y"}});
  if (y.empty()) y = columns.plus(columns.find({{"he4"}}), {"he3"});
  host.z = metals(host.x, y);
  if (const double initial = header.number("initial_z", -1); host.z.empty() && initial >= 0) {
    host.z.assign(host.radius.size(), initial);
    host.notes.z_is_initial = true;
  }
}

/// After the totals are known.
void take_rotation(const Columns& columns, HostArrays& host) {
  const double critical =
      std::sqrt(constants::gravitation * host.total_mass / std::pow(host.photosphere_radius, 3));
  host.notes.spin = spin_of(host, columns.find({{"omega"},
                                                {"log_omega", 1, Scale::log10},
                                                {"omega_div_omega_crit", critical},
                                                {"w_div_w_crit_roche", critical},
                                                {"v_rot", 1e5 / host.photosphere_radius}}));
}

/// The mass inside each outer face, from the masses of the cells.
std::vector<double> enclosed(double total, std::vector<double> masses) {
  double above = 0;
  for (double& mass : masses) above += std::exchange(mass, std::max(total - above, 0.0));
  return masses;
}

/// In an envelope, q and its kin are shares of the mass above the core.
std::vector<double> profile_masses(const Columns& columns, const Sun& sun, double total,
                                   double core) {
  const auto stated = [&] {
    return columns.need({{"mass", sun.mass},
                         {"mass_grams"},
                         {"logM", sun.mass, Scale::log10},
                         {"log_mass", sun.mass, Scale::log10}});
  };
  if (total <= 0 || columns.has("mass") || columns.has("mass_grams")) return stated();
  const double shared = total - core;
  std::vector<double> masses = columns.find({{"q", shared}});
  for (double& mass : masses) mass += core;
  if (!masses.empty()) return masses;
  masses = columns.find({{"xq", shared}, {"logxq", shared, Scale::log10}});
  for (double& mass : masses) mass = total - mass;
  if (masses.empty()) {
    masses =
        enclosed(total, columns.find({{"dm"}, {"dq", shared}, {"logdq", shared, Scale::log10}}));
  }
  return masses.empty() ? stated() : masses;
}

bool numbers_columns(std::string_view line) {
  const auto numbers = only_numbers(line);
  if (!numbers) return false;
  double expected = 0;
  return std::all_of(numbers->begin(), numbers->end(), [&](double n) { return n == ++expected; });
}

}  // namespace

bool starts_mesa_profile(const TextFile& file, std::size_t line) {
  std::size_t later = line;
  for (int i = 0; i < 3; ++i) later = file.next_filled_line(later + 1);
  return numbers_columns(file.line(line)) && numbers_columns(file.line(later));
}

HostArrays read_mesa_profile(const TextFile& file, std::size_t line) {
  const auto next = [&] { return line = file.next_filled_line(line + 1); };
  const Fields names = split(file.line(next()));
  const Fields values = split(file.line(next()));
  const std::size_t values_line = line;
  next();
  const std::size_t names_line = next();
  if (Columns(file, names_line, {}, 0).has("model_number")) {
    file.fail(names_line, "this is a MESA history, not a stellar model; give a profile");
  }
  if (values.size() > names.size()) check_width(file, values_line, values.size(), names.size());
  Header header(file);
  for (std::size_t i = 0; i < values.size(); ++i) header.add(names[i], values[i], values_line);

  std::size_t filled = 0;
  while (filled <= max_host_points && next() <= file.line_count()) ++filled;
  const std::size_t points =
      point_count(file, values_line, header.number("num_zones", static_cast<double>(filled)));
  if (filled > points) {
    file.fail(values_line, fmt::format("more rows follow than the header's {} zones", points));
  }
  // max_num_profile_zones thins the rows out, but they still end with the last zone.
  const Columns written(file, names_line, rows_after(file, names_line, filled), 0);
  const bool is_thinned = filled < points && filled > 0 && written.has("zone") &&
                          written.find({{"zone"}}).back() == static_cast<double>(points);
  const Columns columns(file, names_line,
                        rows_after(file, names_line, is_thinned ? filled : points), 0);

  const Sun sun = sun_of(header);
  HostArrays host;
  host.in_cells = !is_thinned;  // a cell no longer fills the gap to the next row
  host.total_mass = header.number("star_mass") * sun.mass;
  host.surface_luminosity = header.number("photosphere_l") * sun.luminosity;
  host.photosphere_radius = header.number("photosphere_r") * sun.radius;
  host.radius = columns.need({{"radius", sun.radius},
                              {"logR", sun.radius, Scale::log10},
                              {"radius_cm"},
                              {"radius_km", 1e5},
                              {"logR_cm", 1, Scale::log10}});
  host.mass = profile_masses(columns, sun, host.total_mass, header.number("m_center"));
  host.density = columns.need(
      {{"logRho", 1, Scale::log10}, {"density"}, {"rho"}, {"log_density", 1, Scale::log10}});
  host.temperature = columns.need(
      {{"logT", 1, Scale::log10}, {"temperature"}, {"log_temperature", 1, Scale::log10}});
  host.luminosity = columns.find(
      {{"luminosity", sun.luminosity}, {"lum_erg_s"}, {"logL", sun.luminosity, Scale::log10}});
  host.velocity = columns.find({{"velocity"}, {"vel_km_per_s", 1e5}});
  take_composition(header, columns, host);
  keep_sound_rows(file, columns.rows(), host);
  derive_totals(file, values_line, header.number("teff"), host);
  take_rotation(columns, host);
  return host;
}

std::optional<std::size_t> find_mesa_saved_model(const TextFile& file) {
  bool has_shells = false;
  for (std::size_t line = 1; line <= std::min(file.line_count(), max_header_lines); ++line) {
    const Fields fields = split(file.line(line));
    const std::string first = fields.empty() ? "" : lower_case(fields.front());
    if (has_shells && (first == "lnd" || first == "lnpgas")) return line;
    has_shells = has_shells || first == "n_shells";
  }
  return std::nullopt;
}

HostArrays read_mesa_saved_model(const TextFile& file, std::size_t names_line) {
  Header header(file);
  for (std::size_t line = 1; line < names_line; ++line) {
    const Fields fields = split(file.line(line));
    if (fields.size() >= 2) header.add(fields[0], fields[1], line);
  }
  const std::size_t points = point_count(file, names_line, header.number("n_shells"));
  const std::vector<std::size_t> rows = rows_after(file, names_line, points);
  if (const std::size_t next = file.next_filled_line(rows.back() + 1);
      only_numbers(file.line(next))) {
    file.fail(next, fmt::format("more rows follow the header's {} shells", points));
  }
  const Columns columns(file, names_line, rows, 1);

  HostArrays host;
  host.in_cells = true;
  host.total_mass = header.number("m/msun") * sun_of(header).mass;
  if (host.total_mass <= 0) file.fail(names_line, "the header gives no positive M/Msun");
  // An envelope's cells share only the mass above its core.
  const double shared = header.number("xmstar", host.total_mass);
  const std::vector<double> cell_masses = columns.need({{"dq", shared}});
  host.mass = enclosed(host.total_mass, cell_masses);
  host.radius = columns.need({{"lnR", 1, Scale::ln}});
  host.density = columns.find({{"lnd", 1, Scale::ln}});
  for (std::size_t k = host.density.size(); k < points; ++k) {  // a model in lnPgas has no density
    const double inner = k + 1 < points ? host.radius[k + 1] : header.number("r_center");
    host.density.push_back(cell_masses[k] / shell_volume(inner, host.radius[k]));
  }
  host.temperature = columns.need({{"lnT", 1, Scale::ln}});
  host.luminosity = columns.need({{"L"}});
  host.velocity = columns.find({{"v"}});
  take_composition(header, columns, host);
  keep_sound_rows(file, rows, host);
  derive_totals(file, names_line, header.number("teff"), host);
  take_rotation(columns, host);
  return host;
}

}  // namespace twocol
