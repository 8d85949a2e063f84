#include "analysis/mixing.hpp"

#include <algorithm>

#include "physics/constants.hpp"
#include "physics/gas_with_radiation.hpp"
#include "scheme/shells.hpp"
#include "scheme/term_value.hpp"

namespace twocol {
namespace {

struct MeanCell {
  double pressure = 0;
  double temperature = 0;
  double heat = 0;  // c_p T
};

MeanCell mean_cell(const Assembler& terms, const Coefficients& constants, const State& state,
                   int i) {
  MeanCell mean;
  for (const Column c : {up, down}) {
    const Conditions& cell = terms.conditions(i, c);
    const double share = constants.fraction[c];
    mean.pressure += share * (terms.gas(i, c).pressure.value +
                              constants.eddington_factor * state[i][unknown::radiation + c]);
    mean.temperature += share * cell.temperature;
    mean.heat += share * with_radiation(terms.gas(i, c), cell).heat_capacity * cell.temperature;
  }
  return mean;
}

/// On a face, in cm^2 s^-1: eddies spread a tracer as they do the entropy. Without small ones, the
/// conduction only gives fronts a thickness, and is left out.
double eddy_diffusivity(const Assembler& terms, const Coefficients& constants, int face) {
  if (constants.small_eddies.length == 0 || face + 1 == terms.zones()) return 0;
  const auto on_face = [&]<class Term>(Term) {
    return (term_value<Term>(terms, face) + term_value<Term>(terms, face + 1)) / 2;
  };
  double speed = 0;
  for (const Column c : {up, down}) {
    speed +=
        constants.fraction[c] * std::max(term_value<equations::EddySpeed>(terms, face, c), 0.0);
  }
  return equations::eddy_flux_constant * on_face(equations::EddyLength{}) * speed +
         constants.viscosity.conduction * on_face(equations::ConductionShare<up>{}) *
             on_face(equations::ScaleHeight{}) * std::abs(term_value<equations::Slip>(terms, face));
}

}  // namespace

std::vector<double> exchange_lengths(const std::vector<double>& radii,
                                     const std::vector<double>& circulation) {
  const int faces = static_cast<int>(radii.size());
  std::vector<double> lengths(faces);
  for (const int direction : {1, -1}) {
    double travelled = 0;  // by the gas that moves in this direction
    for (int i = direction > 0 ? 1 : faces - 2; i >= 0 && i < faces; i += direction) {
      const double before = circulation[i - direction];
      const double old_share =
          before * circulation[i] > 0 ? std::min(1.0, before / circulation[i]) : 0;
      const double width = std::abs(radii[i] - radii[i - direction]);
      travelled = old_share * (travelled + width) + (1 - old_share) * width / 2;
      lengths[i] += travelled;
    }
  }
  return lengths;
}

std::vector<double> hydrostatic_falls(const std::vector<double>& enclosed_mass,
                                      const std::vector<double>& radii,
                                      const std::vector<double>& cell_mass, double top_pressure) {
  std::vector<double> falls(radii.size());
  double pressure = top_pressure;
  for (std::size_t i = cell_mass.size(); i-- > 0;) {
    if (cell_mass[i] == 0) continue;
    const double mass = (cell_mass[i] + (i > 0 ? cell_mass[i - 1] : 0)) / 2;
    const double gravity = constants::gravitation * enclosed_mass[i] / (radii[i] * radii[i]);
    const double load = gravity * mass / sphere_area(radii[i]);
    falls[i] = std::log1p(load / pressure);
    pressure += load;
  }
  return falls;
}

double radiative_conductance(double luminosity, double nabla) {
  constexpr double isothermal = 1e-4;
  return std::abs(luminosity) / std::max(std::abs(nabla), isothermal);
}

std::vector<Mixing> mixing(const Assembler& terms, const Coefficients& constants,
                           const State& state, const std::vector<Transport>& transport) {
  const int faces = terms.zones();
  std::vector<Mixing> all(faces);
  std::vector<double> radii(faces);
  std::vector<double> density(faces);
  std::vector<double> circulation(faces);
  for (int i = 0; i < faces; ++i) {
    radii[i] = state[i][unknown::radius];
    for (const Column c : {up, down}) {
      const double share =
          constants.fraction[c] * term_value<equations::CarriedDensity>(terms, i, c);
      const double speed = state[i][unknown::velocity + c] - transport[i].mean_velocity;
      density[i] += share;
      all[i].turbulent_pressure += share * speed * speed;
      if (c == up) circulation[i] = share * speed * sphere_area(radii[i]);
    }
    all[i].speed = std::sqrt(all[i].turbulent_pressure / density[i]);
    for (const int cell : {i, std::min(i + 1, faces - 1)}) {
      all[i].turbulent_pressure += term_value<equations::EddyPressure>(terms, cell) / 2;
    }
  }

  std::vector<double> enclosed_mass(faces);
  std::vector<double> cell_mass(faces - 1);
  for (int i = 0; i < faces; ++i) {
    enclosed_mass[i] = constants.total_mass - state[i][unknown::mass_above];
    if (i > 0) cell_mass[i - 1] = state[i - 1][unknown::mass_above] - state[i][unknown::mass_above];
  }
  const std::vector<double> falls = hydrostatic_falls(
      enclosed_mass, radii, cell_mass, mean_cell(terms, constants, state, faces - 1).pressure);

  // A tracer with a uniform gradient differs between the columns by that gradient times the
  // exchange length. So does the entropy, up to a scale height.
  const std::vector<double> lengths = exchange_lengths(radii, circulation);
  MeanCell inner = mean_cell(terms, constants, state, 0);
  for (int i = 0; i < faces; ++i) {
    const double exchanged = std::abs(circulation[i]) * lengths[i];
    const double by_eddies = eddy_diffusivity(terms, constants, i);
    all[i].coefficient = exchanged / (sphere_area(radii[i]) * density[i]) + by_eddies;
    if (i + 1 < faces) {
      const MeanCell outer = mean_cell(terms, constants, state, i + 1);
      const double gravity = -term_value<equations::Potential>(terms, i) / radii[i];
      const double scale_height = (inner.pressure + outer.pressure) / (2 * density[i] * gravity);
      all[i].nabla = falls[i] == 0 ? 0 : std::log(inner.temperature / outer.temperature) / falls[i];
      all[i].dlconv_dnabla = std::abs(circulation[i]) * (inner.heat + outer.heat) / 2 *
                                 std::min(1.0, lengths[i] / scale_height) +
                             sphere_area(radii[i]) * density[i] * by_eddies *
                                 (inner.heat + outer.heat) / 2 / scale_height;
      inner = outer;
    } else {
      all[i].nabla = all[i - 1].nabla;
    }
    all[i].dlrad_dnabla = radiative_conductance(transport[i].radiative, all[i].nabla);
  }
  return all;
}

}  // namespace twocol
