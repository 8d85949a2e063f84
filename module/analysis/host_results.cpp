#include "analysis/host_results.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "analysis/mixing.hpp"
#include "coupling/remap.hpp"
#include "numerics/error.hpp"
#include "numerics/monotone_cubic.hpp"

namespace twocol {
namespace {

template <class Function>
std::vector<double> mapped(std::vector<double> values, Function function) {
  std::transform(values.begin(), values.end(), values.begin(), function);
  return values;
}

/// Whether `name` is this mean quantity, or its value in one column.
bool is_kind(std::string_view name, std::string_view mean) {
  if (!name.starts_with(mean)) return false;
  name.remove_prefix(mean.size());
  return name.empty() || name == "_up" || name == "_down";
}

/// Results on the faces and cells of a HostStructure.
class HostMesh {
 public:
  HostMesh(const Results& results, const HostLink& link)
      : results_(results),
        host_(*link.host),
        ours_(mapped(values("mass_above"), std::negate())),
        theirs_(link.heights()),
        remap_(ours_, theirs_) {}

  /// Rounding must not put a face that is the base below it.
  [[nodiscard]] bool is_inside(std::size_t face) const {
    return theirs_[face] >= ours_[0] * (1 + 1e-6);
  }

  [[nodiscard]] std::vector<double> on_faces(std::string_view name) const {
    if (name == "enclosed_mass") return host_.mass;
    if (name == "mass_above") return host_.mass_above;
    if (name == "nabla") return nabla();
    if (name == "dlrad_dnabla") {
      std::vector<double> faces = nabla();
      const std::vector<double> luminosity = on_faces("radiative_luminosity");
      for (std::size_t k = 0; k < faces.size(); ++k) {
        faces[k] = is_inside(k) ? radiative_conductance(luminosity[k], faces[k]) : 0;
      }
      return faces;
    }
    return interpolated(name);
  }

  [[nodiscard]] std::vector<double> in_cells(std::string_view name) const {
    if (name == "cell_mass") return remap_.covered();
    const bool is_density = is_kind(name, "density");
    const auto per_gram = [&](double value) {
      return is_density && value != 0 ? 1 / value : value;
    };
    std::vector<double> cells =
        mapped(remap_.means(mapped(values(name), per_gram), Remap::Shape::conservative), per_gram);
    for (std::size_t k = 0; k < cells.size(); ++k) {
      if (remap_.covered()[k] > 0) continue;
      if (theirs_[k] >= ours_.back()) {
        cells[k] = values(name).back();
      } else if (is_density || is_kind(name, "temperature")) {
        cells[k] = (is_density ? host_.cell_density : host_.cell_temperature)[k];
      }
    }
    return cells;
  }

  [[nodiscard]] std::vector<double> interpolated(std::string_view name) const {
    const Quantity& quantity = find_result(results_, name);
    std::vector<double> places = ours_;
    if (quantity.location == Location::cell) {
      for (std::size_t i = 0; i + 1 < ours_.size(); ++i) places[i] = (ours_[i] + ours_[i + 1]) / 2;
      places.pop_back();
    }
    std::vector<double> faces = mapped(theirs_, MonotoneCubic(std::move(places), quantity.values));
    const std::vector<double>* own = hosts_own(name);
    for (std::size_t k = 0; k < faces.size() && !is_inside(k); ++k) faces[k] = own ? (*own)[k] : 0;
    return faces;
  }

 private:
  [[nodiscard]] const std::vector<double>& values(std::string_view name) const {
    return find_result(results_, name).values;
  }

  [[nodiscard]] const std::vector<double>* hosts_own(std::string_view name) const {
    if (name == "radius") return &host_.radius;
    if (is_kind(name, "density")) return &host_.density;
    if (is_kind(name, "temperature")) return &host_.temperature;
    if (is_kind(name, "velocity")) return &host_.velocity;
    if (is_kind(name, "radiative_luminosity") || name == "total_luminosity")
      return &host_.luminosity;
    return nullptr;
  }

  /// Between the host's cells, as the host would difference it: a front may lie inside one of them.
  [[nodiscard]] std::vector<double> nabla() const {
    const auto logarithms = [&](const char* name) {
      return remap_.means(mapped(values(name), [](double value) { return std::log(value); }),
                          Remap::Shape::smooth);
    };
    const std::vector<double> temperature = logarithms("temperature");
    const std::vector<double> pressure = logarithms("pressure");
    std::size_t top = pressure.size() - 1;
    while (top > 0 && remap_.covered()[top] == 0) --top;
    const std::vector<double> falls =
        hydrostatic_falls(host_.mass, host_.radius, remap_.covered(), std::exp(pressure[top]));
    std::vector<double> faces = interpolated("nabla");
    for (std::size_t k = 1; k + 1 < faces.size(); ++k) {
      if (!is_inside(k - 1) || falls[k] < 1e-6) continue;
      faces[k] = (temperature[k - 1] - temperature[k]) / falls[k];
    }
    return faces;
  }

  const Results& results_;
  const HostStructure& host_;
  std::vector<double> ours_;  // heights of the faces
  std::vector<double> theirs_;
  Remap remap_;
};

}  // namespace

std::vector<double> on_host(const Results& results, const HostLink& link, std::string_view name) {
  const Location location = find_result(results, name).location;
  if (location != Location::face && location != Location::cell) {
    throw InputError(fmt::format("{} is not a profile over faces or cells", name));
  }
  const HostMesh mesh(results, link);
  const HostOrder& order = link.host->order;
  const bool in_cells = location == Location::cell && !order.cell.empty();
  const std::vector<double> outward = in_cells ? mesh.in_cells(name) : mesh.on_faces(name);
  std::vector<double> ordered;
  for (const int k : in_cells ? order.cell : order.face) ordered.push_back(k < 0 ? 0 : outward[k]);
  return ordered;
}

FaceTable::FaceTable(const Results& results, const HostLink& link) {
  const std::optional<HostMesh> mesh =
      link.host ? std::optional<HostMesh>(std::in_place, results, link) : std::nullopt;
  mass_ = mesh ? link.host->mass : find_result(results, "enclosed_mass").values;
  rows_.resize(mass_.size());
  for (std::size_t k = 0; k < names.size(); ++k) {
    const std::vector<double> values =
        mesh ? mesh->on_faces(names[k]) : find_result(results, names[k]).values;
    for (std::size_t i = 0; i < rows_.size(); ++i) rows_[i][k] = values[i];
  }
  std::size_t outside = 0;
  while (mesh && outside < mass_.size() && !mesh->is_inside(outside)) ++outside;
  mass_.erase(mass_.begin(), mass_.begin() + outside);
  rows_.erase(rows_.begin(), rows_.begin() + outside);
}

std::optional<FaceTable::Row> FaceTable::at(double mass) const {
  if (mass_.empty() || mass < mass_.front() * (1 - 1e-14)) return std::nullopt;
  const std::size_t above = std::lower_bound(mass_.begin(), mass_.end(), mass) - mass_.begin();
  if (above == 0) return rows_.front();
  if (above == mass_.size()) return rows_.back();
  const double fraction = (mass - mass_[above - 1]) / (mass_[above] - mass_[above - 1]);
  Row row{};
  for (std::size_t k = 0; k < row.size(); ++k) {
    row[k] = std::lerp(rows_[above - 1][k], rows_[above][k], fraction);
  }
  return row;
}

}  // namespace twocol
