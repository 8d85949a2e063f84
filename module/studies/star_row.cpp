#include "studies/star_row.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "pulsation/cycle/verdict.hpp"
#include "studies/attempt.hpp"

namespace twocol {
namespace {

struct Figure {
  const char* column;
  const char* result = column;
  double unit = 1;
};

constexpr Figure structure_figures[] = {
    {"peak_convective_flux"},
    {"min_convective_flux"},
    {"min_kinetic_flux"},
    {"max_flux_error"},
    {"surface_luminosity", "surface_flux"},
    {"max_updraft_kms", "max_updraft_speed", constants::kilometre},
    {"max_downdraft_kms", "max_downdraft_speed", constants::kilometre},
    {"teff"},
    {"photosphere_radius_rsun", "photosphere_radius", constants::solar_radius},
    {"convection_zone_bottom_rsun", "convection_zone_bottom", constants::solar_radius},
    {"convection_zone_top_rsun", "convection_zone_top", constants::solar_radius},
    {"overshoot_bottom_rsun", "overshoot_bottom", constants::solar_radius},
    {"cells"},
};

constexpr Figure mode_figures[] = {
    {"period_days", "mode_period", constants::day},
    {"growth", "mode_growth"},
    {"growth_error", "mode_growth_error"},
};

constexpr Figure cycle_figures[] = {
    {"cycle_period_days", "orbit_period", constants::day},
    {"cycle_amplitude_mag", "cycle_light_amplitude"},
    {"cycle_amplitude_kms", "cycle_velocity_amplitude", constants::kilometre},
};

constexpr Figure band_figures[] = {
    {"amplitude_mag", "amplitude"},
    {"mean_mag", "mean"},
    {"r21"},
    {"phi21"},
    {"r31"},
    {"phi31"},
    {"intensity_mean_mag", "intensity_mean"},
};

/// Empty where the results lack it.
std::optional<double> figure_in(const Results& results, std::string_view name,
                                std::size_t index = 0) {
  if (!has_result(results, name)) return std::nullopt;
  const std::vector<double>& values = find_result(results, name).values;
  if (index >= values.size() || std::isnan(values[index])) return std::nullopt;
  return values[index];
}

Findings::Value cell_of(std::optional<double> figure, double unit = 1) {
  return figure ? Findings::Value(*figure / unit) : Findings::Value();
}

Findings::Value stability_of(std::optional<double> verdict) {
  if (!verdict) return {};
  return std::string(name_of(static_cast<CycleStability>(*verdict)));
}

/// The columns of three snapshots: the relaxed star, that with its modes, and that on its cycle.
class RowWriter {
 public:
  /// A null snapshot gives empty cells.
  void add_structure(const Snapshot* star, const std::string& diagnosis) {
    const Results& results = star ? star->results() : none_;
    row_.add("converged", star && star->outcome.converged());
    row_.add("diagnosis", star ? star->outcome.diagnosis : diagnosis);
    for (const Figure& figure : structure_figures) add(results, figure);
    for (const char* count :
         {"steps", "newton_iterations", "cells_outside_gas_range", "cells_outside_opacity_range"}) {
      row_.add(count, std::lround(figure_in(results, count).value_or(0)));
    }
    row_.add("origin", star ? star->origin : Findings::Value());
    row_.add("gas", star ? star->gas : Findings::Value());
    row_.add("opacity", star ? star->opacity : Findings::Value());
    for (const char* energy : {"total_energy", "energy_received", "energy_radiated", "base_work",
                               "surface_work", "energy_error"}) {
      add(results, {energy});
    }
    for (const char* deep : {"deep_entropy", "equivalent_alpha"}) {
      const std::optional<double> figure = figure_in(results, deep);
      row_.add(deep, cell_of(figure == 0.0 ? std::nullopt : figure));
    }
    row_.add("base", star ? std::string(place_of_base(results)) : Findings::Value());
    warnings_cell_ = row_.cells.size();
    row_.add("warnings", {});
    note_warnings(star);
  }

  void add_modes(const Snapshot* star, int count, const std::string& diagnosis) {
    const Results& results = star ? star->extras.modes : none_;
    for (int mode = 0; mode < count; ++mode) {
      for (const auto& [column, result, unit] : mode_figures) {
        row_.add(fmt::format("{}_{}", column, mode),
                 cell_of(figure_in(results, result, mode), unit));
      }
    }
    row_.add("modes_diagnosis", diagnosis);
    note_warnings(star);
  }

  /// `has_none` says that the mode is known to decay.
  void add_cycle(const Snapshot* star, bool has_none, const std::string& diagnosis) {
    const bool exists = star && has_result(star->structure(), "orbit_period");
    const Results& results = exists ? star->structure() : none_;
    row_.add("cycle_exists", exists || has_none ? exists : Findings::Value());
    for (const Figure& figure : cycle_figures) add(results, figure);
    row_.add("cycle_stable",
             exists ? figure_in(results, "orbit_is_stable") != 0.0 : Findings::Value());
    row_.add("cycle_stability", stability_of(figure_in(results, "orbit_stability")));
    for (const char* band : {"V", "I"}) {
      for (const Figure& figure : band_figures) {
        row_.add(fmt::format("{}_{}", band, figure.column),
                 cell_of(figure_in(results, fmt::format("band_{}_{}", band, figure.result))));
      }
    }
    row_.add("cycle_diagnosis", diagnosis);
    note_warnings(star);
  }

  Findings row() && {
    std::string names;
    for (const Warning& warning : row_.warnings) names += (names.empty() ? "" : " ") + warning.name;
    row_.cells[warnings_cell_].value = names;
    return std::move(row_);
  }

 private:
  void add(const Results& results, const Figure& figure) {
    row_.add(figure.column, cell_of(figure_in(results, figure.result), figure.unit));
  }

  void note_warnings(const Snapshot* star) {
    if (star) add_warnings(row_.warnings, star->warnings());
  }

  const Results none_{};
  Findings row_;
  std::size_t warnings_cell_ = 0;
};

/// The modes below the first that cannot be identified, with that one's diagnosis.
Attempt most_modes_of(const Departure& from, int count) {
  Attempt attempt([&] { return with_modes(from, count); });
  if (attempt.end != Attempt::End::failed || count == 1) return attempt;
  Attempt fewer = most_modes_of(from, count - 1);
  if (fewer.diagnosis.empty()) fewer.diagnosis = attempt.diagnosis;
  return fewer;
}

}  // namespace

Findings star_row(const Snapshot* star, RowLayout layout, const std::string& diagnosis) {
  RowWriter writer;
  writer.add_structure(star, diagnosis);
  if (layout.modes > 0) writer.add_modes(star, layout.modes, "");
  if (layout.cycle) writer.add_cycle(star, false, "");
  return std::move(writer).row();
}

TabulatedStar tabulate(std::unique_ptr<Snapshot> relaxed, RowLayout layout,
                       const CycleRequest& request, const std::shared_ptr<const Bands>& bands,
                       const Observer& observer) {
  std::unique_ptr<Snapshot> star = std::move(relaxed);
  if (!unless_stopped(star->outcome).converged()) {
    Findings row = star_row(star.get(), layout);
    return {std::move(star), std::move(row)};
  }
  const auto here = [&] { return Departure{*star, star->coupled, bands, observer}; };
  RowWriter writer;
  writer.add_structure(star.get(), "");
  if (layout.modes > 0) {
    Attempt modes = most_modes_of(here(), layout.modes);
    writer.add_modes(modes.next.get(), layout.modes, modes.diagnosis);
    if (modes.next) star = std::move(modes.next);
  }
  if (layout.cycle) {
    Attempt cycle([&] { return on_cycle(here(), request); });
    writer.add_cycle(cycle.next.get(), cycle.end == Attempt::End::no_cycle, cycle.diagnosis);
    if (cycle.next) star = std::move(cycle.next);
  }
  return {std::move(star), std::move(writer).row()};
}

bool is_row_column(std::string_view name) {
  static const Findings widest = star_row(nullptr, {most_modes, true});
  return std::ranges::count(widest.cells, name, &Findings::Cell::name) > 0;
}

}  // namespace twocol
