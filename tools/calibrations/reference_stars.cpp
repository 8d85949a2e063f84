#include "reference_stars.hpp"

#include <algorithm>
#include <atomic>
#include <future>
#include <map>
#include <sstream>
#include <thread>

#include "io/text/fields.hpp"
#include "io/text/files.hpp"
#include "io/text/numbers.hpp"
#include "numerics/error.hpp"
#include "physics/formula_opacity.hpp"
#include "physics/gas_with_radiation.hpp"
#include "physics/saha_gas.hpp"
#include "pulsation/linear_modes.hpp"
#include "pulsation/mode_grid.hpp"
#include "solver/setup/deep_adiabat.hpp"
#include "solver/setup/presets.hpp"
#include "solver/setup/star.hpp"

namespace twocol::calibration {
namespace {

using Row = std::map<std::string, std::string>;

double number(const Row& row, const char* column) { return parse_number(row.at(column)).value(); }

std::vector<Row> read_table(const std::filesystem::path& path) {
  std::istringstream text(read_bytes(path, 1 << 20));
  std::vector<std::string> headings;
  std::vector<Row> rows;
  for (std::string line; std::getline(text, line);) {
    if (line.empty() || line[0] == '#') continue;
    const Fields fields = split(line, '\t');
    if (headings.empty()) {
      headings.assign(fields.begin(), fields.end());
      continue;
    }
    Row& row = rows.emplace_back();
    for (std::size_t k = 0; k < fields.size(); ++k) row[headings.at(k)] = fields[k];
  }
  return rows;
}

Parameters star_of(double mass, double luminosity, double teff, Composition composition) {
  Parameters star{.mass = mass * constants::solar_mass,
                  .luminosity = luminosity * constants::solar_luminosity,
                  .teff = teff,
                  .x = composition.x,
                  .z = composition.z};
  use_preset(star, "calibrated");
  return star;
}

/// The simulations are plane, so the mass hardly matters. Their metal-poor gas is rich in oxygen.
ReferenceStar simulation(const Row& row) {
  const double teff = number(row, "Teff");
  const double iron = number(row, "FeH");
  const double z = 0.015 * std::pow(10, iron) * (iron <= -1 ? 2 : 1);
  const Composition composition{0.753 - z, z};
  const double area = 4 * constants::pi * constants::gravitation * constants::solar_mass /
                      std::pow(10, number(row, "logg"));
  const double luminosity = area * constants::stefan_boltzmann * std::pow(teff, 4);
  return {row.at("model"), star_of(1, luminosity / constants::solar_luminosity, teff, composition),
          false, conditions(number(row, "rho_bot"), number(row, "T_bot"), composition)};
}

void fit_every_other(std::vector<ReferenceStar>& stars) {
  for (std::size_t k = 0; k < stars.size(); k += 2) stars[k].is_fitted = true;
}

/// From the models that lie nearest to it, with the slope of the 7 Msun sequence.
std::vector<ReferenceStar> red_edges(const std::filesystem::path& folder) {
  constexpr double growth_per_kelvin = 1.55e-4;
  std::vector<ReferenceStar> edges{{"7 Msun, Z = 0.008", star_of(7, 5378, 5047, {0.736, 0.008})}};
  for (const Row& row : read_table(folder / "rsp_linear_cepheids_z006.tsv")) {
    const std::string& mass = row.at("M_init");
    const std::array chosen{"4", "4.3", "4.8", "6", "6.9", "8.2", "8.7", "9"};
    if (row.at("table") != "2" || std::count(chosen.begin(), chosen.end(), mass) == 0) continue;
    const double teff = number(row, "Teff") - number(row, "rsp_growth") / growth_per_kelvin;
    edges.push_back(
        {mass + " Msun", star_of(number(row, "M"), number(row, "L"), teff, {0.7365, 0.006})});
  }
  return edges;
}

}  // namespace

References read_references(const std::filesystem::path& data) {
  const std::filesystem::path folder = data / "calibration";
  References all;
  for (const Row& row : read_table(folder / "stagger_bottom.tsv")) {
    const bool is_sun = number(row, "Teff") == 5777 && number(row, "FeH") == 0;
    all.simulations.insert(is_sun ? all.simulations.begin() : all.simulations.end(),
                           simulation(row));
  }
  for (const Row& row : read_table(folder / "galactic_cepheids.tsv")) {
    all.pulsators.push_back({row.at("name"), star_of(number(row, "mass"), number(row, "luminosity"),
                                                     number(row, "teff"), {0.7, 0.018})});
  }
  for (const Row& row : read_table(folder / "binary_cepheids.tsv")) {
    all.pulsators.push_back({row.at("name"), star_of(number(row, "M"), number(row, "L"),
                                                     number(row, "Teff"), {0.73, 0.007})});
  }
  all.pulsators.push_back({"FN Lyr", star_of(0.65, 49.1, 6728, {0.75, 0.0004})});
  all.red_edges = red_edges(folder);
  all.rr_lyrae = {"RSP's RR Lyrae", star_of(0.65, 60, 6500, {0.75, 0.0004}), true};
  for (auto* stars : {&all.simulations, &all.pulsators, &all.red_edges}) fit_every_other(*stars);
  return all;
}

Microphysics matter_of(const Parameters& star) {
  return {saha_gas({star.x, star.z}), formula_opacity({star.x, star.z})};
}

bool Follower::relax(const Parameters& star) {
  Envelope next = envelope_ ? *envelope_ : Envelope(star, matter_of(star));
  next.set_parameters(star, next.microphysics());
  if (!next.relax().converged()) return false;
  envelope_ = std::move(next);
  return true;
}

double Follower::deep_entropy(const Parameters& star) {
  if (!relax(star)) return NAN;
  const Model& model = envelope_->model();
  const auto gas = deep_updraft(model);
  return gas ? with_radiation(model.problem.microphysics.gas->at(*gas), *gas).entropy : NAN;
}

double Follower::growth(const Parameters& star) try {
  if (!relax(star) || envelope_->model().state[0][unknown::radius] > 0.5 * Star(star).radius)
    return NAN;
  const Envelope grid = star.refine_modes ? on_mode_grid(*envelope_, {}) : *envelope_;
  return linear_modes(grid.parameters(), grid.model(), 0, 0).front().growth();
} catch (const ConvergenceError&) {
  return NAN;
}

double entropy_of(const ReferenceStar& simulation) {
  const Conditions& gas = simulation.bottom;
  return with_radiation(saha_gas(gas.composition)->at(gas), gas).entropy;
}

void on_all_cores(std::size_t count, const std::function<void(std::size_t)>& work) {
  std::atomic<std::size_t> next = 0;
  std::vector<std::future<void>> workers(std::max(1U, std::thread::hardware_concurrency()));
  for (auto& worker : workers) {
    worker = std::async(std::launch::async, [&] {
      for (std::size_t k = next++; k < count; k = next++) work(k);
    });
  }
  for (auto& worker : workers) worker.get();
}

}  // namespace twocol::calibration
