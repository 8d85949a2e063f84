#include "physics/tabulated_gas.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>
#include <map>
#include <utility>

#include "numerics/bicubic.hpp"
#include "numerics/error.hpp"
#include "physics/saha_gas.hpp"

namespace twocol {
namespace {

/// The first four are departures in the logarithm.
enum Quantity { pressure, energy, gamma1, nabla_ad, entropy, quantity_count };
using Departures = std::array<Response, quantity_count>;

// Widths of the hand-over to the built-in gas, in natural logarithms.
constexpr double density_margin = 2;
constexpr double temperature_margin = 1;
constexpr double crowding_margin = 3;

constexpr double atomic_temperature = 2750;  // K; the thinnest gas has neither H2 nor ions here
constexpr double largest_departure = 1;
constexpr Composition farthest_table{0.2 + 1e-9, 0.02 + 1e-9};  // OPAL's steps in X and Z

/// ln(rho / T6^2). The ragged dense edge of OPAL's tables lies beyond `crowding_margin`.
double crowding(double ln_density, double ln_temperature) {
  return ln_density - 2 * (ln_temperature - std::log(1e6));
}

std::vector<double> logarithms(std::vector<double> values) {
  for (double& value : values) value = std::log(value);
  return values;
}

/// Multiplies `weight` by a step from 1 at t = 0 to 0 at t = 1, with two continuous derivatives.
void fade(Response& weight, const Response& t) {
  if (t.value <= 0) return;
  const double u = std::min(t.value, 1.0);
  const double step = 1 - u * u * u * (10 - u * (15 - 6 * u));
  const double slope = -30 * u * u * (1 - u) * (1 - u) * weight.value;
  weight = {weight.value * step, weight.d_ln_density * step + slope * t.d_ln_density,
            weight.d_ln_temperature * step + slope * t.d_ln_temperature};
}

/// What must be added to the table's energies to give them the zero of the built-in gas.
double energy_offset(const GasTable& table, const Gas& built_in) {
  const std::vector<GasTable::Entry>& thinnest = table.isochores.front();
  const auto hotter =
      std::count_if(table.temperatures.begin(), table.temperatures.end(),
                    [](double temperature) { return temperature > atomic_temperature; });
  const auto row = std::min<std::size_t>(hotter, thinnest.size() - 1);
  const double temperature = table.temperatures[table.temperatures.size() - 1 - row];
  const Conditions cell = conditions(table.densities.front(), temperature, table.composition);
  return built_in.at(cell).energy.value - thinnest[row].energy;
}

/// The departures at the table's points. Past the end of an isochore the last ones continue.
std::array<Eigen::MatrixXd, quantity_count> sample_departures(const GasTable& table) {
  const auto built_in = saha_gas(table.composition);
  const double offset = energy_offset(table, *built_in);
  const auto columns = std::ssize(table.temperatures);
  std::array<Eigen::MatrixXd, quantity_count> values;
  values.fill(Eigen::MatrixXd(std::ssize(table.densities), columns));

  for (Eigen::Index i = 0; i < std::ssize(table.densities); ++i) {
    std::array<double, quantity_count> departure{};
    double hotter_excess = 0;
    for (Eigen::Index row = 0, j = columns - 1; j >= 0; ++row, --j) {
      const Conditions cell =
          conditions(table.densities[i], table.temperatures[j], table.composition);
      if (row < std::ssize(table.isochores[i]) &&
          crowding(cell.ln_density, cell.ln_temperature) < crowding_margin) {
        const GasTable::Entry& entry = table.isochores[i][row];
        const GasState gas = built_in->at(cell);
        const std::array ratios{
            entry.pressure / gas.pressure.value, (entry.energy + offset) / gas.energy.value,
            entry.gamma1 / gas.gamma1.value, entry.nabla_ad / gas.nabla_ad.value};
        for (std::size_t k = 0; k < ratios.size(); ++k) {
          if (!(ratios[k] > 0) || std::abs(std::log(ratios[k])) > largest_departure) {
            constexpr std::array names{"pressure", "energy", "Gamma1", "nabla_ad"};
            throw InputError(fmt::format(
                "{}: the {} at {:.4g} g/cm^3 and {:.4g} K is {:.3g} times that of the built-in "
                "gas: the table is damaged, or includes radiation",
                table.origin, names[k], cell.density, cell.temperature, ratios[k]));
          }
          departure[k] = std::log(ratios[k]);
        }
        // Tables print too few digits of the entropy, so it follows from T ds = de.
        const double excess = entry.energy + offset - gas.energy.value;
        if (row > 0) {
          departure[entropy] +=
              (excess - hotter_excess) / std::sqrt(cell.temperature * table.temperatures[j + 1]);
        }
        hotter_excess = excess;
      }
      for (int k = 0; k < quantity_count; ++k) values[k](i, j) = departure[k];
    }
  }
  return values;
}

/// How one table departs from the built-in gas of its composition.
class DepartureSplines {
 public:
  explicit DepartureSplines(const GasTable& table)
      : first_(conditions(table.densities.front(), table.temperatures.front(), {})),
        last_(conditions(table.densities.back(), table.temperatures.back(), {})),
        ln_density_(logarithms(table.densities), 0.3),
        ln_temperature_(logarithms(table.temperatures), 0.05) {
    const auto values = sample_departures(table);
    for (int k = 0; k < quantity_count; ++k) {
      splines_[k] = BicubicSpline(ln_density_, ln_temperature_, values[k]);
    }
  }

  /// 1 within the table and 0 far from it.
  [[nodiscard]] Response weight(const Conditions& cell) const {
    const double x = cell.ln_density;
    const double y = cell.ln_temperature;
    Response w{1, 0, 0};
    fade(w, {(first_.ln_density - x) / density_margin, -1 / density_margin, 0});
    fade(w, {(x - last_.ln_density) / density_margin, 1 / density_margin, 0});
    fade(w, {(first_.ln_temperature - y) / temperature_margin, 0, -1 / temperature_margin});
    fade(w, {(y - last_.ln_temperature) / temperature_margin, 0, 1 / temperature_margin});
    fade(w, {crowding(x, y) / crowding_margin, 1 / crowding_margin, -2 / crowding_margin});
    return w;
  }

  void add(double share, const Conditions& cell, Departures& sum) const {
    const Response w = weight(cell);
    if (w.value == 0) return;
    const auto x = ln_density_.locate(cell.ln_density);
    const auto y = ln_temperature_.locate(cell.ln_temperature);
    for (int k = 0; k < quantity_count; ++k) {
      const BicubicSpline::Point f = splines_[k].at(x, y);
      sum[k].value += share * w.value * f.value;
      sum[k].d_ln_density += share * (w.value * f.d_x + w.d_ln_density * f.value);
      sum[k].d_ln_temperature += share * (w.value * f.d_y + w.d_ln_temperature * f.value);
    }
  }

 private:
  Conditions first_;  // the corners of the table
  Conditions last_;
  BicubicAxis ln_density_;
  BicubicAxis ln_temperature_;
  std::array<BicubicSpline, quantity_count> splines_;
};

/// Calls visit(share, node) for linear interpolation in a map; beyond its ends, for the nearest.
template <class Nodes, class Visitor>
void visit_neighbours(const Nodes& nodes, double fraction, const Visitor& visit) {
  const auto upper = nodes.lower_bound(fraction);
  if (upper == nodes.end()) {
    visit(1.0, *nodes.rbegin());
  } else if (upper == nodes.begin() || upper->first == fraction) {
    visit(1.0, *upper);
  } else {
    const auto lower = std::prev(upper);
    const double share = (fraction - lower->first) / (upper->first - lower->first);
    visit(1 - share, *lower);
    visit(share, *upper);
  }
}

void scale(Response& f, const Response& ln_factor) {
  const double factor = std::exp(ln_factor.value);
  f = {factor * f.value, factor * (f.d_ln_density + f.value * ln_factor.d_ln_density),
       factor * (f.d_ln_temperature + f.value * ln_factor.d_ln_temperature)};
}

}  // namespace

struct GasTables {
  std::string name;
  std::map<double, std::map<double, DepartureSplines>> by_z_and_x;

  /// Calls visit(share, composition, splines) for each table that bears on a composition.
  template <class Visitor>
  void visit_tables(Composition composition, const Visitor& visit) const {
    visit_neighbours(by_z_and_x, composition.z, [&](double z_share, const auto& row) {
      visit_neighbours(row.second, composition.x, [&](double x_share, const auto& table) {
        visit(z_share * x_share, Composition{table.first, row.first}, table.second);
      });
    });
  }
};

namespace {

class TabulatedGas final : public Gas {
 public:
  TabulatedGas(std::shared_ptr<const GasTables> tables, Composition usual)
      : tables_(std::move(tables)), built_in_(saha_gas(usual)) {}

  void evaluate(std::span<const Conditions> cells, std::span<GasState> states) const override {
    built_in_->evaluate(cells, states);
    for (std::size_t i = 0; i < cells.size(); ++i) {
      Departures sum{};
      tables_->visit_tables(cells[i].composition,
                            [&](double share, Composition, const DepartureSplines& table) {
                              table.add(share, cells[i], sum);
                            });
      scale(states[i].pressure, sum[pressure]);
      scale(states[i].energy, sum[energy]);
      scale(states[i].gamma1, sum[gamma1]);
      scale(states[i].nabla_ad, sum[nabla_ad]);
      states[i].entropy += sum[entropy].value;
    }
  }

  [[nodiscard]] bool covers(const Conditions& cell) const override {
    bool within = true;
    tables_->visit_tables(cell.composition,
                          [&](double, Composition, const DepartureSplines& table) {
                            within = within && table.weight(cell).value == 1;
                          });
    return within || built_in_->covers(cell);
  }

  [[nodiscard]] std::string description() const override {
    return tables_->name + ", and the built-in gas beyond them";
  }

 private:
  std::shared_ptr<const GasTables> tables_;
  std::shared_ptr<const Gas> built_in_;
};

}  // namespace

std::shared_ptr<const GasTables> prepare_gas_tables(const std::vector<GasTable>& tables,
                                                    std::string name) {
  auto prepared = std::make_shared<GasTables>();
  prepared->name = std::move(name);
  for (const GasTable& table : tables) {
    prepared->by_z_and_x[table.composition.z].try_emplace(table.composition.x, table);
  }
  return prepared;
}

std::shared_ptr<const Gas> tabulated_gas(std::shared_ptr<const GasTables> tables,
                                         Composition usual) {
  Composition reached{0, 0};
  tables->visit_tables(usual, [&](double share, Composition own, const DepartureSplines&) {
    reached = {reached.x + share * own.x, reached.z + share * own.z};
  });
  if (std::abs(reached.x - usual.x) > farthest_table.x ||
      std::abs(reached.z - usual.z) > farthest_table.z) {
    throw InputError(
        fmt::format("X = {}, Z = {} is too far from the {}, which reach X = {:.4g}, Z = {:.4g}",
                    usual.x, usual.z, tables->name, reached.x, reached.z));
  }
  return std::make_shared<const TabulatedGas>(std::move(tables), usual);
}

}  // namespace twocol
