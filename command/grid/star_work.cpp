#include "grid/star_work.hpp"

#include <algorithm>
#include <cmath>

#include "grid/sequence.hpp"
#include "input/star_options.hpp"

namespace twocol::command {
namespace {

Json solve(Envelope& envelope, const Grid& grid, const Envelope* neighbour = nullptr) {
  try {
    return report_of(grid.cycle_mode
                         ? envelope.tabulate_cycle(grid.modes, *grid.cycle_mode, neighbour)
                         : envelope.tabulate(grid.modes));
  } catch (const Error& error) {
    if (error.status() == TWOCOL_OUT_OF_MEMORY) throw;  // no fault of the star
    return relax_report(envelope, error.what());
  }
}

/// Counts of steps are whole numbers, and may differ.
bool has_same_figures(const Json& then, const Json& now) {
  const auto holds = [&](const auto& item) {
    if (!item.value().is_number_float()) return true;
    const Json figure = now.value(item.key(), Json());
    const auto old = item.value().template get<double>();
    return figure.is_number() && std::abs(figure.get<double>() - old) < 1e-5 * std::abs(old) + 1e-8;
  };
  const auto items = then.items();
  return std::all_of(items.begin(), items.end(), holds);
}

}  // namespace

std::string failure_in(const Json& report) {
  if (!report.at("converged").get<bool>()) return report.value("diagnosis", "");
  const std::string of_modes = report.value("modes_diagnosis", "");
  const bool has_no_cycle = report.value("cycle_exists", Json()) == false;  // that is an answer
  return !of_modes.empty() || has_no_cycle ? of_modes : report.value("cycle_diagnosis", "");
}

void compute_star(const Grid& grid, const GridStar& star, Envelope& envelope,
                  const GridFolder& folder) {
  envelope.use_row(static_cast<int>(star.row));
  const auto neighbour = grid.cycle_mode ? nearest_cycle(grid, star, folder) : std::nullopt;
  folder.store(star, envelope, solve(envelope, grid, neighbour ? &*neighbour : nullptr));
}

bool confirm_star(const Grid& grid, const GridStar& star, Envelope& blank,
                  const GridFolder& folder) try {
  const std::optional<Json> then = folder.load(star, GridFolder::Builds::any);
  if (!then || grid.cycle_mode || !failure_in(*then).empty()) return false;
  blank.use_row(static_cast<int>(star.row));
  const std::vector<double> wanted = parameter_values(blank);
  Envelope envelope;
  set_up(envelope, grid.common);
  envelope.read(folder.model_path(star));
  if (parameter_values(envelope) != wanted) return false;  // a default has changed

  Json now = solve(envelope, grid);
  if (!failure_in(now).empty() || !has_same_figures(*then, now)) return false;
  const Json warnings = now["warnings"];
  now.update(*then);
  now.erase("file");
  now["warnings"] = warnings;
  folder.store_record(star, now, std::filesystem::file_size(folder.model_path(star)));
  return true;
} catch (const Error&) {
  return false;
}

}  // namespace twocol::command
