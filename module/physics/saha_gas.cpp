#include "physics/saha_gas.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <mutex>
#include <utility>
#include <vector>

#include "numerics/b_spline_surface.hpp"
#include "numerics/error.hpp"
#include "physics/gas_thermodynamics.hpp"
#include "physics/saha_model.hpp"

namespace twocol {
namespace {

constexpr double composition_rounding = 1e-12;
constexpr std::size_t batch_size = 16;

BSplineAxis ln_density_axis() {
  std::vector<double> sites{std::log(1e-21)};
  while (sites.back() < std::log(1e5)) sites.push_back(sites.back() + 0.9);
  return BSplineAxis(sites);
}

/// An ionisation front is kT / chi wide in ln(T). The sites follow the sharpest that can occur:
/// chi / kT is near 55 at the lowest density, from H2 to the K shell of the metals.
BSplineAxis ln_temperature_axis() {
  std::vector<double> sites{std::log(200.0)};
  while (sites.back() < std::log(2e9)) {
    const double temperature = std::exp(sites.back());
    const double sharpness = std::min({temperature / 16, 55.0, 3 + 1.2e7 / temperature});
    sites.push_back(sites.back() + 0.9 / sharpness);
  }
  return BSplineAxis(sites);
}

BSplineGrid::Table tabulate(const BSplineGrid& grid, Composition composition) {
  BSplineGrid::Table free_energy(grid.x().size(), grid.y().size());
  Eigen::Index column = 0;
  for (const double ln_temperature : grid.y().sites()) {
    const SahaIsotherm isotherm(composition, std::exp(ln_temperature));
    double ln_electrons = 0;
    double trend = 0;
    Eigen::Index row = 0;
    for (const double ln_density : grid.x().sites()) {
      const auto equilibrium = isotherm.equilibrium(ln_density, ln_electrons + trend);
      trend = row > 0 ? equilibrium.ln_electrons - ln_electrons : 0;
      ln_electrons = equilibrium.ln_electrons;
      free_energy(row++, column) = equilibrium.free_energy;
    }
    ++column;
  }
  return grid.interpolate(std::move(free_energy));
}

/// Nodes for one mass fraction, crowded towards zero, where a trace changes the gas most.
class FractionNodes {
 public:
  struct Weight {
    std::size_t node;
    double weight;
  };

  /// The usual value is a node too, so that the gas is continuous as cells depart from it.
  FractionNodes(int intervals, double power, double usual) {
    nodes_.reserve(intervals + 2);
    for (int k = 0; k <= intervals; ++k) {
      nodes_.push_back(std::pow(static_cast<double>(k) / intervals, power));
    }
    const auto place = std::lower_bound(nodes_.begin(), nodes_.end(), usual);
    if (*place != usual) nodes_.insert(place, usual);
  }

  [[nodiscard]] std::size_t size() const { return nodes_.size(); }
  [[nodiscard]] double operator[](std::size_t node) const { return nodes_[node]; }

  /// Linear interpolation. Rounding errors in a fraction do not call up a second node.
  [[nodiscard]] std::array<Weight, 2> weights(double fraction) const {
    const auto upper = static_cast<std::size_t>(
        std::upper_bound(nodes_.begin() + 1, nodes_.end() - 1, fraction) - nodes_.begin());
    const double above = fraction - nodes_[upper - 1];
    const double below = nodes_[upper] - fraction;
    double weight = above / (nodes_[upper] - nodes_[upper - 1]);
    if (above < composition_rounding) weight = 0;
    if (below < composition_rounding) weight = 1;
    return {{{upper - 1, 1 - weight}, {upper, weight}}};
  }

 private:
  std::vector<double> nodes_;
};

/// X / (X + Y), which with Z maps all compositions onto a square.
double hydrogen_share(Composition composition) {
  return composition.z < 1 ? std::clamp(composition.x / (1 - composition.z), 0.0, 1.0) : 0;
}

bool possible(Composition composition) {
  return std::isfinite(composition.x) && std::isfinite(composition.z) && composition.x >= 0 &&
         composition.z >= 0 && composition.z <= 1 &&
         composition.x + composition.z <= 1 + composition_rounding;
}

/// Carries a state from the edge of the table to a cell beyond it, as an ideal gas whose
/// ionisation is frozen.
void extrapolate(GasState& state, const Conditions& edge, const Conditions& cell) {
  const double expansion = edge.ln_density - cell.ln_density;
  const double warming = cell.ln_temperature - edge.ln_temperature;
  state.entropy +=
      (state.energy.d_ln_temperature * warming + state.pressure.value / edge.density * expansion) /
      edge.temperature;

  const auto scale = [&](Response& f, double density_power, double temperature_power) {
    const double factor = std::exp(temperature_power * warming - density_power * expansion);
    f = {factor * f.value, factor * (expansion == 0 ? f.d_ln_density : density_power * f.value),
         factor * (warming == 0 ? f.d_ln_temperature : temperature_power * f.value)};
  };
  scale(state.pressure, 1, 1);
  scale(state.energy, 0, 1);
  scale(state.gamma1, 0, 0);
  scale(state.nabla_ad, 0, 0);
}

class SahaGas final : public Gas {
 public:
  explicit SahaGas(Composition usual)
      : usual_(usual),
        grid_(ln_density_axis(), ln_temperature_axis()),
        hydrogen_nodes_(20, 3, hydrogen_share(usual)),
        metal_nodes_(6, 3, usual.z),
        tables_(hydrogen_nodes_.size() * metal_nodes_.size()),
        usual_table_(grid_.expand(table(node_at(hydrogen_nodes_, hydrogen_share(usual)),
                                        node_at(metal_nodes_, usual.z)))) {}

  void evaluate(std::span<const Conditions> cells, std::span<GasState> states) const override {
    if (cells.size() != states.size()) {
      throw InputError(
          fmt::format("the gas got {} cells but room for {} states", cells.size(), states.size()));
    }
    for (std::size_t first = 0; first < cells.size(); first += batch_size) {
      const std::size_t count = std::min(batch_size, cells.size() - first);
      evaluate_batch(cells.subspan(first, count), states.subspan(first, count));
    }
  }

  /// The limits on density are where the pressure departs from OPAL's by about 3 per cent.
  [[nodiscard]] bool covers(const Conditions& cell) const override {
    if (!possible(cell.composition) || cell.temperature < 1000 || cell.temperature > 1e8)
      return false;
    const double t6 = cell.temperature / 1e6;
    const double coupled = (t6 < 0.02 ? 100 : 10) * t6 * t6 * t6;
    const double degenerate = 30 * t6 * std::sqrt(t6);
    return cell.density >= 1e-20 && cell.density <= std::min(coupled, degenerate);
  }

  [[nodiscard]] std::string description() const override {
    return "built-in Saha gas: H2, H, He and metals, with Coulomb, degeneracy and "
           "pressure-ionisation terms";
  }

 private:
  struct LazyTable {
    std::once_flag built;
    BSplineGrid::Table coefficients;
  };

  static std::size_t node_at(const FractionNodes& nodes, double fraction) {
    const auto [lower, upper] = nodes.weights(fraction);
    return lower.weight > upper.weight ? lower.node : upper.node;
  }

  [[nodiscard]] const BSplineGrid::Table& table(std::size_t hydrogen, std::size_t metals) const {
    LazyTable& lazy = tables_[hydrogen * metal_nodes_.size() + metals];
    std::call_once(lazy.built, [&] {
      const double z = metal_nodes_[metals];
      lazy.coefficients = tabulate(grid_, {hydrogen_nodes_[hydrogen] * (1 - z), z});
    });
    return lazy.coefficients;
  }

  /// A mean of free energies with positive weights is as stable as each of them.
  [[nodiscard]] BSplineGrid::Patch blend(const BSplineGrid::Point& point,
                                         Composition composition) const {
    BSplineGrid::Patch patch = BSplineGrid::Patch::Zero();
    const auto metal_weights = metal_nodes_.weights(composition.z);
    for (const auto& hydrogen : hydrogen_nodes_.weights(hydrogen_share(composition))) {
      for (const auto& metals : metal_weights) {
        const double weight = hydrogen.weight * metals.weight;
        if (weight != 0)
          patch += weight * BSplineGrid::patch(table(hydrogen.node, metals.node), point);
      }
    }
    return patch;
  }

  /// One cell is a long chain of dependent operations. Three short loops let the processor overlap
  /// the chains of neighbouring cells.
  [[gnu::flatten]] void evaluate_batch(std::span<const Conditions> cells,
                                       std::span<GasState> states) const {
    std::array<BSplineGrid::Point, batch_size> points;
    std::array<Partials, batch_size> free_energies;
    for (std::size_t i = 0; i < cells.size(); ++i) {
      points[i] = grid_.point(grid_.x().clamp(cells[i].ln_density),
                              grid_.y().clamp(cells[i].ln_temperature));
    }
    for (std::size_t i = 0; i < cells.size(); ++i) {
      const Composition composition = cells[i].composition;
      free_energies[i] = composition == usual_
                             ? grid_.partials(usual_table_, points[i])
                             : grid_.partials(blend(points[i], composition), points[i]);
    }
    for (std::size_t i = 0; i < cells.size(); ++i) {
      const Conditions& cell = cells[i];
      const double x = grid_.x().clamp(cell.ln_density);
      const double y = grid_.y().clamp(cell.ln_temperature);
      if (x == cell.ln_density && y == cell.ln_temperature) [[likely]] {
        states[i] = gas_state(free_energies[i], cell.density, cell.temperature);
      } else {
        const Conditions edge{std::exp(x), std::exp(y), x, y, cell.composition};
        states[i] = gas_state(free_energies[i], edge.density, edge.temperature);
        extrapolate(states[i], edge, cell);
      }
    }
  }

  Composition usual_;
  BSplineGrid grid_;  // ln(rho), ln(T)
  FractionNodes hydrogen_nodes_;
  FractionNodes metal_nodes_;
  mutable std::vector<LazyTable> tables_;  // of the free energy, one for each pair of nodes
  BSplineGrid::Expanded usual_table_;
};

}  // namespace

std::shared_ptr<const Gas> saha_gas(Composition usual) {
  if (!possible(usual)) {
    throw InputError(fmt::format(
        "impossible composition X = {}, Z = {}: neither may be negative, nor X + Z exceed 1",
        usual.x, usual.z));
  }
  return std::make_shared<const SahaGas>(usual);
}

}  // namespace twocol
