#include "analysis/results.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>

#include "analysis/convection_zone.hpp"
#include "analysis/mixing.hpp"
#include "numerics/error.hpp"
#include "numerics/spelling.hpp"
#include "physics/gas_with_radiation.hpp"
#include "scheme/photosphere.hpp"
#include "scheme/shells.hpp"
#include "scheme/term_value.hpp"
#include "scheme/transport.hpp"
#include "solver/envelope.hpp"
#include "solver/setup/deep_adiabat.hpp"

namespace twocol {
namespace {

class Analysis {
 public:
  explicit Analysis(const Envelope& envelope)
      : envelope_(envelope),
        problem_(envelope.model().problem),
        constants_(problem_.constants),
        state_(envelope.model().state) {
    // The grid's velocity cancels from everything here, since fluxes are relative to the mean flow.
    terms_.evaluate(problem_, {}, state_);
    for (int i = 0; i < terms_.zones(); ++i) transport_.push_back(transport(terms_, constants_, i));
  }

  Results results() && {
    add_grid();
    add_matter();
    add_flow();
    add_luminosities();
    add_mixing();
    add_summary();
    add_energy_budget();
    add_deep_zone();
    return std::move(results_);
  }

 private:
  using ByZone = std::function<double(int)>;
  using ByColumn = std::function<double(int, Column)>;

  void add(Location location, std::string name, const char* units, std::string long_name,
           const ByZone& value) {
    Quantity quantity{std::move(name), units, std::move(long_name), location, {}};
    for (int i = location == Location::cell ? 1 : 0; i < terms_.zones(); ++i) {
      quantity.values.push_back(value(i));
    }
    results_.push_back(std::move(quantity));
  }

  /// name_up, name_down, and under the bare name their mean, weighted by area or by mass.
  void add_columns(Location location, const std::string& name, const char* units,
                   const std::string& long_name, bool by_mass, const ByColumn& value) {
    add(location, name, units, "mean " + long_name, [&](int i) {
      const double share = by_mass ? updraft_mass_share(i) : constants_.fraction[up];
      return share * value(i, up) + (1 - share) * value(i, down);
    });
    add(location, name + "_up", units, long_name + " of the updraft",
        [&](int i) { return value(i, up); });
    add(location, name + "_down", units, long_name + " of the downdraft",
        [&](int i) { return value(i, down); });
  }

  void add_scalar(const char* name, const char* units, const char* long_name, double value) {
    results_.push_back({name, units, long_name, Location::scalar, {value}});
  }

  [[nodiscard]] double updraft_mass_share(int i) const {
    return constants_.fraction[up] * state_[i][unknown::density + up] /
           column_mean(constants_, state_[i], unknown::density);
  }

  [[nodiscard]] ByColumn unknown_of(int name) const {
    return [this, name](int i, Column c) { return state_[i][name + c]; };
  }

  [[nodiscard]] GasWithRadiation matter(int i, Column c) const {
    return with_radiation(terms_.gas(i, c), terms_.conditions(i, c));
  }

  void add_grid() {
    constexpr Location face = Location::face;
    add(face, "radius", "cm", "radius", [&](int i) { return state_[i][unknown::radius]; });
    add(Location::cell, "cell_radius", "cm", "radius of the middle of the cell",
        [&](int i) { return cell_radius(state_, i); });
    add(face, "enclosed_mass", "g", "mass below the face",
        [&](int i) { return constants_.total_mass - state_[i][unknown::mass_above]; });
    add(face, "mass_above", "g", "mass above the face",
        [&](int i) { return state_[i][unknown::mass_above]; });
    add(Location::cell, "cell_mass", "g", "mass of the cell",
        [&](int i) { return cell_mass(constants_, state_, i); });
  }

  void add_matter() {
    constexpr Location cell = Location::cell;
    add_columns(cell, "density", "g cm-3", "density", false, unknown_of(unknown::density));
    add_columns(cell, "temperature", "K", "temperature", false, unknown_of(unknown::temperature));
    add_columns(cell, "pressure", "dyne cm-2", "pressure of gas and radiation", false,
                [&](int i, Column c) {
                  return terms_.gas(i, c).pressure.value +
                         constants_.eddington_factor * state_[i][unknown::radiation + c];
                });
    add_columns(cell, "gas_pressure", "dyne cm-2", "gas pressure", false,
                [&](int i, Column c) { return terms_.gas(i, c).pressure.value; });
    add_columns(cell, "gas_energy", "erg g-1", "internal energy of the gas", true,
                [&](int i, Column c) { return terms_.gas(i, c).energy.value; });
    add_columns(cell, "radiation_energy", "erg cm-3", "energy density of radiation", false,
                unknown_of(unknown::radiation));
    add_columns(cell, "entropy", "erg g-1 K-1", "entropy of gas and radiation", true,
                [&](int i, Column c) { return matter(i, c).entropy; });
    add_columns(cell, "opacity", "cm2 g-1", "Rosseland opacity", true,
                [&](int i, Column c) { return terms_.opacity(i, c).rosseland.value; });
    add_columns(cell, "gamma1", "1", "first adiabatic exponent", false,
                [&](int i, Column c) { return matter(i, c).gamma1; });
    add_columns(cell, "nabla_ad", "1", "adiabatic temperature gradient", false,
                [&](int i, Column c) { return matter(i, c).nabla_ad; });
    add(cell, "temperature_contrast", "K", "temperature of the updraft less that of the downdraft",
        [&](int i) {
          return state_[i][unknown::temperature] - state_[i][unknown::temperature + down];
        });
  }

  void add_flow() {
    const auto velocity = [&](int i, Column c) { return state_[i][unknown::velocity + c]; };
    add(Location::face, "velocity", "cm s-1", "radial velocity of the mean mass flow",
        [&](int i) { return transport_[i].mean_velocity; });
    add(Location::face, "velocity_up", "cm s-1", "radial velocity of the updraft",
        [&](int i) { return velocity(i, up); });
    add(Location::face, "velocity_down", "cm s-1", "radial velocity of the downdraft",
        [&](int i) { return velocity(i, down); });
    add(Location::cell, "velocity_horizontal", "cm s-1", "velocity from updraft to downdraft",
        [&](int i) { return state_[i][unknown::horizontal_velocity]; });
    if (constants_.small_eddies.length == 0) return;
    add_columns(Location::face, "eddy_speed", "cm s-1", "speed of the small eddies", false,
                [&](int i, Column c) { return term_value<equations::EddySpeed>(terms_, i, c); });
  }

  void add_luminosities() {
    const auto part = [&](const char* name, const char* long_name, auto member) {
      add(Location::face, name, "erg s-1", long_name,
          [&](int i) { return std::invoke(member, transport_[i]); });
    };
    add_columns(Location::face, "radiative_luminosity", "erg s-1",
                "4 pi r^2 times the radiative flux", false, unknown_of(unknown::luminosity));
    part("convective_luminosity", "convective luminosity: internal, kinetic and work",
         &Transport::convective);
    part("internal_luminosity", "transport of internal energy", &Transport::internal);
    part("kinetic_luminosity", "transport of radial kinetic energy", &Transport::kinetic);
    part("work_luminosity", "work against gas, radiation and viscous pressure", &Transport::work);
    part("horizontal_kinetic_luminosity", "radial transport of horizontal kinetic energy",
         &Transport::horizontal);
    part("total_luminosity", "radiative, convective and horizontal kinetic luminosity",
         &Transport::total);
  }

  void add_mixing() {
    const std::vector<Mixing> faces = mixing(terms_, constants_, state_, transport_);
    const auto part = [&](const char* name, const char* units, const char* long_name, auto member) {
      add(Location::face, name, units, long_name, [&](int i) { return faces[i].*member; });
    };
    part("turbulent_pressure", "dyne cm-2", "radial momentum flux of the convection",
         &Mixing::turbulent_pressure);
    part("convective_velocity", "cm s-1", "root mean square radial velocity about the mean flow",
         &Mixing::speed);
    part("mixing_coefficient", "cm2 s-1",
         "diffusion coefficient that mixes as the columns and eddies do", &Mixing::coefficient);
    part("nabla", "1", "gradient dln(T)/dln(P) of the mean structure, with hydrostatic P",
         &Mixing::nabla);
    part("dlrad_dnabla", "erg s-1", "local derivative of the radiative luminosity by nabla",
         &Mixing::dlrad_dnabla);
    part("dlconv_dnabla", "erg s-1", "local derivative of the convective luminosity by nabla",
         &Mixing::dlconv_dnabla);
  }

  void add_energy_budget() {
    const History& history = envelope_.history();
    std::vector<Conserved> zones;
    terms_.conserved(zones);
    const double energy = total_energy(constants_, zones);
    const Exchange& crossed = history.account.value;
    const double gained = history.value.empty() ? 0 : energy - history.account.initial;
    const double given = crossed[exchange::received] - crossed[exchange::radiated] +
                         crossed[exchange::base_work] - crossed[exchange::surface_work] +
                         crossed[exchange::host_heat];
    add_scalar("total_energy", "erg", "internal, radiative, gravitational and kinetic energy",
               energy);
    add_scalar("energy_received", "erg", "luminosity of the base, summed over time",
               crossed[exchange::received]);
    add_scalar("energy_radiated", "erg", "luminosity of the surface, summed over time",
               crossed[exchange::radiated]);
    add_scalar("base_work", "erg", "work done on the envelope at its base",
               crossed[exchange::base_work]);
    add_scalar("surface_work", "erg", "work done by the envelope against the outer pressure",
               crossed[exchange::surface_work]);
    add_scalar("host_heat", "erg", "heat added by profile coupling", crossed[exchange::host_heat]);
    add_scalar("energy_error", "erg", "gain of total energy that the five sums do not explain",
               gained - given);
  }

  void add_summary() {
    const double luminosity = constants_.base.luminosity;
    const auto largest = [&](const ByZone& value) {
      double best = 0;
      for (int i = 0; i < terms_.zones(); ++i) best = std::max(best, value(i));
      return best;
    };
    add_scalar("peak_convective_flux", "1", "greatest convective luminosity over that of the base",
               largest([&](int i) { return transport_[i].convective(); }) / luminosity);
    add_scalar("min_convective_flux", "1", "least convective luminosity over that of the base",
               0 - largest([&](int i) { return -transport_[i].convective(); }) / luminosity);
    add_scalar("min_kinetic_flux", "1", "least kinetic luminosity over that of the base",
               0 - largest([&](int i) { return -transport_[i].kinetic; }) / luminosity);
    add_scalar("max_flux_error", "1",
               "greatest relative departure of the total luminosity from the base's",
               largest([&](int i) { return std::abs(transport_[i].total() / luminosity - 1); }));
    add_scalar("surface_luminosity", "erg s-1", "luminosity of the surface",
               transport_.back().total());
    add_scalar("surface_flux", "1", "luminosity of the surface over that of the base",
               transport_.back().total() / luminosity);
    add_scalar("max_updraft_speed", "cm s-1",
               "greatest speed of the updraft, relative to the mean flow", largest([&](int i) {
                 return state_[i][unknown::velocity + up] - transport_[i].mean_velocity;
               }));
    add_scalar("max_downdraft_speed", "cm s-1",
               "greatest speed of the downdraft, relative to the mean flow", largest([&](int i) {
                 return transport_[i].mean_velocity - state_[i][unknown::velocity + down];
               }));

    const double radius = photosphere_radius(problem_, state_);
    add_scalar("photosphere_radius", "cm", "radius of optical depth 2/3", radius);
    add_scalar("photosphere_velocity", "cm s-1", "velocity of the mean mass flow there",
               mean_velocity_at(terms_, problem_.constants, state_, radius));
    add_scalar("teff", "K", "effective temperature",
               effective_temperature(std::max(transport_.back().total(), 0.0), radius));

    const ConvectionZone zone = convection_zone(state_, transport_, luminosity);
    add_scalar("convection_zone_top", "cm", "top of the convection zone; 0 without one", zone.top);
    add_scalar("convection_zone_bottom", "cm", "bottom of the convection zone; 0 without one",
               zone.bottom);
    add_scalar("overshoot_bottom", "cm", "bottom of the overshoot; 0 without convection",
               zone.overshoot);
    add_scalar("cells", "1", "number of convective cells on the sphere", constants_.cells);
    add_scalar("time", "s", "time advanced", envelope_.time());
    add_scalar("cells_outside_opacity_range", "1", "cells in which the opacity is extrapolated",
               cells_outside(*problem_.microphysics.opacity));
    add_scalar("cells_outside_gas_range", "1", "cells in which the gas law is extrapolated",
               cells_outside(*problem_.microphysics.gas));
  }

  void add_deep_zone() {
    add_scalar("base_convective_flux", "1",
               "share of the luminosity that convects through the base",
               transport_[0].convective() / constants_.base.luminosity);
    const auto gas = deep_updraft(terms_, constants_);
    const GasState state = gas ? problem_.microphysics.gas->at(*gas) : GasState{};
    add_scalar("deep_entropy", "erg g-1 K-1", "entropy of the deep adiabat; 0 without a deep zone",
               state.entropy != 0 ? with_radiation(state, *gas).entropy : 0);
  }

  template <class Law>
  [[nodiscard]] int cells_outside(const Law& law) const {
    int count = 0;
    for (int i = 1; i < terms_.zones(); ++i) {
      count +=
          law.covers(terms_.conditions(i, up)) && law.covers(terms_.conditions(i, down)) ? 0 : 1;
    }
    return count;
  }

  const Envelope& envelope_;
  const Problem& problem_;
  const Coefficients& constants_;
  const State& state_;
  Assembler terms_;
  std::vector<Transport> transport_;
  Results results_;
};

}  // namespace

bool has_result(const Results& results, std::string_view name) {
  return std::ranges::any_of(results, [&](const Quantity& one) { return one.name == name; });
}

const Quantity& find_result(const Results& results, std::string_view name) {
  for (const Quantity& quantity : results) {
    if (quantity.name == name) return quantity;
  }
  throw InputError(fmt::format("unknown result '{}'{}", name, did_you_mean(name, results)));
}

const char* place_of_base(const Results& results) {
  const double flux = find_result(results, "base_convective_flux").values.front();
  if (std::abs(flux) < 0.01) return "below the convection zone";
  return flux > 0 ? "inside the convection zone" : "in the overshoot";
}

Results analyse(const Envelope& envelope) { return Analysis(envelope).results(); }

}  // namespace twocol
