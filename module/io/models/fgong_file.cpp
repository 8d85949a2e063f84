#include "io/models/fgong_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/models/fgong_places.hpp"
#include "io/models/named_columns.hpp"
#include "io/text/gaps.hpp"

namespace twocol {
namespace {

namespace global = fgong::global;
namespace variable = fgong::variable;

/// A code leaves at zero what it does not know.
StarPoint fgong_point(const std::vector<double>& values, double total_mass) {
  const auto known = [&](std::size_t place) {
    return place < values.size() && values[place] != 0 ? values[place] : NAN;
  };
  const double radius = values[variable::radius];
  const bool centre = std::abs(radius) < 1e-20;  // some codes write 1e-49 for 0
  StarPoint point{.radius = centre ? 0 : radius,
                  .mass = total_mass * std::exp(values[variable::ln_q]),
                  .density = values[variable::density],
                  .temperature = values[variable::temperature],
                  .luminosity = values[variable::luminosity],
                  .pressure = known(variable::pressure),
                  .gamma1 = known(variable::gamma1),
                  .nabla_ad = known(variable::nabla_ad),
                  .expansion = known(variable::expansion),
                  .opacity = known(variable::opacity),
                  .burning = variable::burning < values.size() ? values[variable::burning] : 0,
                  .x = values[variable::x],
                  .z = variable::z < values.size() ? values[variable::z] : 0};
  if (variable::stratification < values.size() && !centre) {
    point.buoyancy = values[variable::stratification] * point.gravity() / radius;
  }
  return point;
}

/// Takes numbers from successive lines, however many each has.
class NumberStream {
 public:
  NumberStream(const TextFile& file, std::size_t header) : file_(file), line_(header) {}

  std::vector<double> take(std::size_t count) {
    std::vector<double> values;
    while (values.size() < count) {
      if (exhausted()) file_.fail(file_.line_count(), "the file is truncated");
      values.push_back(held_[used_++]);
    }
    return values;
  }

  bool exhausted() {
    while (used_ == held_.size()) {
      line_ = file_.next_filled_line(line_ + 1);
      if (line_ > file_.line_count()) return true;
      held_ = numbers_with_gaps(file_, line_);
      used_ = 0;
    }
    return false;
  }

  /// That of the number which comes next.
  std::size_t next_line() { return exhausted() ? file_.line_count() : line_; }

 private:
  const TextFile& file_;
  std::size_t line_;
  std::vector<double> held_;
  std::size_t used_ = 0;
};

}  // namespace

bool starts_fgong(const TextFile& file, std::size_t line) {
  const auto sizes = only_numbers(file.line(line));
  if (!sizes || sizes->size() != 4) return false;
  const auto counts_past = [](double count, std::size_t place) {
    return count == std::floor(count) && count > static_cast<double>(place) && count <= 1000;
  };
  return counts_past((*sizes)[1], global::z) && counts_past((*sizes)[2], variable::luminosity) &&
         file.line(line).find('.') == std::string_view::npos;
}

HostArrays read_fgong(const TextFile& file, std::size_t line) {
  const std::vector<double> sizes = file.numbers(line);
  const std::size_t points = point_count(file, line, sizes.at(0));
  NumberStream stream(file, line);
  const std::vector<double> globals = stream.take(static_cast<std::size_t>(sizes.at(1)));

  HostArrays host;
  host.total_mass = globals[global::mass];
  host.photosphere_radius = globals[global::radius];
  host.surface_luminosity = globals[global::luminosity];
  std::vector<std::size_t> first_lines;
  for (std::size_t k = 0; k < points; ++k) {
    first_lines.push_back(stream.next_line());
    const StarPoint& point = host.points.emplace_back(
        fgong_point(stream.take(static_cast<std::size_t>(sizes.at(2))), host.total_mass));
    host.radius.push_back(point.radius);
    host.mass.push_back(point.mass);
    host.temperature.push_back(point.temperature);
    host.density.push_back(point.density);
    host.luminosity.push_back(point.luminosity);
    host.x.push_back(point.x);
    host.z.push_back(point.z);
  }
  if (!stream.exhausted()) {
    file.fail(stream.next_line(),
              fmt::format("more numbers follow the header's {} points", points));
  }
  // Codes without diffusion may leave the variable unset.
  if (std::all_of(host.z.begin(), host.z.end(), [](double z) { return z == 0 || std::isnan(z); })) {
    host.z.assign(points, globals[global::z]);
    for (StarPoint& point : host.points) point.z = globals[global::z];
  }
  keep_sound_rows(file, first_lines, host);
  return host;
}

}  // namespace twocol
