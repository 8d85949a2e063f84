#include "studies/cycle_study.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "numerics/error.hpp"
#include "numerics/word_list.hpp"
#include "pulsation/cycle/nearby_cycles.hpp"
#include "solver/setup/parameter_table.hpp"
#include "studies/mode_study.hpp"

namespace twocol {
namespace {

/// For a mode that decays on the star's own grid. Near an edge of the strip that grid's error can
/// decide, so this throws ConvergenceError if the mode grows with refine_modes.
void confirm_decay(const Envelope& star, int mode, const Observer& observer) {
  if (!star.parameters().refine_modes) return;
  double growth = 0;
  try {
    growth = find_result(study_modes({star}, mode + 1, observer), "mode_growth").values.back();
  } catch (const ConvergenceError&) {
    return;  // nothing speaks against the decay
  }
  if (growth <= 0) return;
  throw ConvergenceError(fmt::format(
      "no limit cycle was found: mode {} decays on the star's {} points, but has a linear growth "
      "of {:+.2g} on a finer grid, so raise points",
      mode, star.model().points(), growth));
}

/// Empty if nothing speaks against a derivative by this parameter.
const char* objection(const ParameterRow& row, const Envelope& envelope) {
  const std::string_view name = row.name;
  if (row.is_integer() || row.is_boolean() || row.topic == Topic::of_method ||
      name.starts_with("base_")) {
    return "it is no constant of the star or of its physics";
  }
  if (row.value_in(envelope.parameters()) == 0) return "it is 0, which has no logarithm";
  if (envelope.microphysics().layers && (name == "x" || name == "z")) {
    return "the star's composition changes with depth";
  }
  return envelope.parameters().keeps_teff() ? "" : "the envelope does not keep its Teff";
}

}  // namespace

std::vector<VariedStar> varied_stars(
    const Envelope& envelope, std::string_view names,
    const std::function<Microphysics(const Parameters&)>& matter_of) {
  std::vector<VariedStar> all;
  for (const std::string& name : listed_words(std::string(names))) {
    const ParameterRow& row = find_parameter(name);
    if (const char* cause = objection(row, envelope); *cause != 0) {
      throw InputError(fmt::format("a cycle has no derivative by {}, since {}", name, cause));
    }
    if (std::ranges::count(all, name, &VariedStar::parameter) > 0) continue;
    VariedStar& varied =
        all.emplace_back(VariedStar{name, envelope.parameters(), envelope.microphysics()});
    varied.star.*std::get<double Parameters::*>(row.member) *= 1 + varied_share;
    if (name == "x" || name == "z") varied.matter = matter_of(varied.star);
  }
  return all;
}

FoundCycle study_cycle(Envelope& star, const CycleRequest& request, const Observer& observer) {
  try {
    return find_cycle(star, request, observer);
  } catch (const NoCycleError&) {
    if (!request.seeks_threshold) confirm_decay(star, request.mode, observer);
    throw;
  }
}

}  // namespace twocol
