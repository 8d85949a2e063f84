#include "io/models/flawed_rows.hpp"

#include <fmt/core.h>

#include <cmath>

#include "solver/setup/static_envelope.hpp"

namespace twocol {
namespace {

/// A model's rows, numbered from the surface. Row i has a point and the matter just inside it.
class InwardRows {
 public:
  explicit InwardRows(HostArrays& host) : host_(host) {
    std::size_t falls = 0;
    std::size_t rises = 0;
    for (std::size_t k = 1; k < size(); ++k) {
      if (host.radius[k] < host.radius[k - 1]) ++falls;
      if (host.radius[k] > host.radius[k - 1]) ++rises;
    }
    inward_ = falls > rises;
  }

  [[nodiscard]] std::size_t size() const { return host_.radius.size(); }
  [[nodiscard]] std::size_t point(std::size_t row) const { return place(host_.radius, row); }
  [[nodiscard]] double radius(std::size_t row) const { return at(host_.radius, row); }

  /// Why the row cannot lie under the sound row `above`; empty if it can.
  [[nodiscard]] std::string unsound(std::size_t row, std::optional<std::size_t> above) const {
    const double mass = at(host_.mass, row);
    for (const auto& [name, value] : {std::pair{"radius", radius(row)}, {"mass", mass}}) {
      if (!(std::isfinite(value) && value >= 0)) return wrong(name, value);
    }
    for (const auto& [name, values] :
         {std::pair{"density", &host_.density}, {"temperature", &host_.temperature}}) {
      if (row >= values->size()) continue;
      const double value = at(*values, row);
      if (!(std::isfinite(value) && value > 0)) return wrong(name, value);
    }
    if (!above) return "";
    if (radius(*above) < radius(row) * (1 - round_off::radius)) return "radius is not monotonic";
    if (at(host_.mass, *above) < mass * (1 - round_off::mass)) {
      return "the enclosed mass falls outward";
    }
    return "";
  }

  [[nodiscard]] std::string unsound_motion(std::size_t row) const {
    for (const auto& [name, values] :
         {std::pair{"velocity", &host_.velocity}, {"luminosity", &host_.luminosity}}) {
      if (!values->empty() && !std::isfinite(at(*values, row))) return wrong(name, NAN);
    }
    return "";
  }

  /// Whether the row lies below the default base of the star whose outermost sound row is `top`.
  [[nodiscard]] bool is_deep(std::size_t row, std::size_t top) const {
    const Parameters usual;
    const double surface = host_.photosphere_radius > 0 ? host_.photosphere_radius : radius(top);
    return radius(row) < usual.base_fraction * surface ||
           at(host_.mass, row) < least_core_fraction * at(host_.mass, top) ||
           temperature(row) > usual.base_temperature;
  }

  /// Larger and much cooler than a row above it, as where a second model follows the first.
  [[nodiscard]] bool is_misplaced(std::size_t row, std::size_t above) const {
    return radius(row) > 2 * radius(above) && temperature(row) > 0 &&
           temperature(row) < temperature(above) / 2;
  }

  void mend_from(std::size_t above, std::size_t row) {
    const auto mend = [&](std::vector<double>& values, const auto& is_sound) {
      if (row < values.size() && !is_sound(at(values, row))) {
        values[place(values, row)] = at(values, above);
      }
    };
    const auto is_finite = [](double value) { return std::isfinite(value); };
    mend(host_.velocity, is_finite);
    mend(host_.luminosity, is_finite);
    mend(host_.x, is_fraction);
    mend(host_.z, is_fraction);
    if (row >= host_.x.size() || row >= host_.z.size()) return;
    const double x = at(host_.x, row);
    const double z = at(host_.z, row);
    const auto leaves_helium = [&](double) {
      return !is_fraction(x) || !is_fraction(z) || x + z <= 1 + round_off::fraction;
    };
    mend(host_.x, leaves_helium);
    mend(host_.z, leaves_helium);
  }

  void keep_only(const std::vector<std::size_t>& rows) {
    for (auto* values : {&host_.radius, &host_.mass, &host_.density, &host_.temperature,
                         &host_.velocity, &host_.luminosity, &host_.x, &host_.z}) {
      std::vector<double> kept;
      for (const std::size_t row : rows) {
        if (row < values->size()) kept.push_back(at(*values, row));
      }
      if (!inward_) std::ranges::reverse(kept);
      *values = std::move(kept);
    }
  }

 private:
  static std::string wrong(const char* name, double value) {
    if (!std::isfinite(value)) return fmt::format("the {} is missing or not a finite number", name);
    return fmt::format("the {} must be positive, but is {:g}", name, value);
  }

  [[nodiscard]] std::size_t place(const std::vector<double>& values, std::size_t row) const {
    return inward_ ? row : values.size() - 1 - row;
  }
  [[nodiscard]] double at(const std::vector<double>& values, std::size_t row) const {
    return values[place(values, row)];
  }
  /// The innermost point may have no cell inside it.
  [[nodiscard]] double temperature(std::size_t row) const {
    return at(host_.temperature, std::min(row, host_.temperature.size() - 1));
  }

  HostArrays& host_;
  bool inward_ = false;
};

}  // namespace

std::optional<Flaw> keep_sound_rows(HostArrays& host) {
  if (length_fault(host)) return std::nullopt;  // which host_structure() reports
  drop_round_off(host);
  InwardRows rows(host);
  std::vector<std::size_t> sound;
  bool is_below_base = false;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    const auto above = sound.empty() ? std::nullopt : std::optional(sound.back());
    std::string cause = rows.unsound(row, above);
    if (cause.empty() && is_below_base) rows.mend_from(*above, row);
    if (cause.empty()) cause = rows.unsound_motion(row);
    if (cause.empty()) {
      sound.push_back(row);
      // It takes two rows, since one may seem deep through a flaw of its own.
      is_below_base = is_below_base || (above && rows.is_deep(row, sound.front()) &&
                                        rows.is_deep(*above, sound.front()));
      continue;
    }
    const bool is_above_photosphere = !above && row + 1 < rows.size() &&
                                      host.photosphere_radius > 0 &&
                                      rows.radius(row + 1) >= host.photosphere_radius;
    const bool is_unused = is_below_base ? !rows.is_misplaced(row, *above) : is_above_photosphere;
    if (!is_unused) return Flaw{rows.point(row), cause};
  }
  rows.keep_only(sound);
  return std::nullopt;
}

}  // namespace twocol
