#include "matter.hpp"

#include <filesystem>

#include "io/tables/gas_files.hpp"
#include "io/tables/opacity_files.hpp"
#include "physics/formula_opacity.hpp"
#include "physics/saha_gas.hpp"
#include "physics/tabulated_opacity.hpp"

namespace twocol::capi {
namespace {

/// A built-in law that remembers how it was made. A state keeps its laws when the settings change.
template <class State>
class Built final : public MaterialLaw<State> {
 public:
  Built(std::shared_ptr<const MaterialLaw<State>> law, MatterRecipe how,
        std::shared_ptr<const void> source)
      : recipe(std::move(how)), tables(std::move(source)), law_(std::move(law)) {}

  void evaluate(std::span<const Conditions> cells, std::span<State> states) const override {
    law_->evaluate(cells, states);
  }
  [[nodiscard]] bool covers(const Conditions& cell) const override { return law_->covers(cell); }
  [[nodiscard]] std::string description() const override { return law_->description(); }

  const MatterRecipe recipe;
  const std::shared_ptr<const void> tables;

 private:
  std::shared_ptr<const MaterialLaw<State>> law_;
};

/// Null for a host's law.
template <class State>
const Built<State>* as_built(const std::shared_ptr<const MaterialLaw<State>>& law) {
  return dynamic_cast<const Built<State>*>(law.get());
}

template <class State>
const void* tables_of(const std::shared_ptr<const MaterialLaw<State>>& law) {
  const auto* built = as_built(law);
  return built ? built->tables.get() : nullptr;
}

std::vector<std::string> absolute(std::vector<std::string> paths) {
  for (std::string& path : paths) path = std::filesystem::absolute(path);
  return paths;
}

}  // namespace

MatterRecipe recipe_of(const Problem& problem) {
  MatterRecipe recipe{problem.composition, {}, {}};
  if (const auto* gas = as_built(problem.microphysics.gas)) recipe = gas->recipe;
  if (const auto* opacity = as_built(problem.microphysics.opacity)) {
    recipe.composition = opacity->recipe.composition;
    recipe.opacity_paths = opacity->recipe.opacity_paths;
  }
  return recipe;
}

bool MatterSettings::has_other_opacity_tables_than(const Microphysics& laws) const {
  return opacity_.tables.get() != tables_of(laws.opacity);
}

bool MatterSettings::has_other_gas_tables_than(const Microphysics& laws) const {
  return gas_.tables.get() != tables_of(laws.gas);
}

void MatterSettings::set_opacity_tables(const std::vector<std::string>& paths, Chooser chooser) {
  std::shared_ptr<const OpacityTables> tables;
  if (!paths.empty()) {
    tables = std::make_shared<OpacityTables>(read_opacity_tables({paths.begin(), paths.end()}));
  }
  opacity_ = {absolute(paths), tables, tables && chooser == Chooser::host};
  built_.opacity = nullptr;
}

void MatterSettings::set_gas_tables(const std::vector<std::string>& paths, Chooser chooser) {
  if (paths.empty() && !gas_.tables) return;  // keeps the built-in gas, which is slow to make
  const auto tables = paths.empty() ? nullptr : read_gas_tables({paths.begin(), paths.end()});
  gas_ = {absolute(paths), tables, tables && chooser == Chooser::host};
  built_.gas = nullptr;
}

Microphysics MatterSettings::microphysics(Composition composition, bool needs_slopes) {
  if (composition != composition_) built_ = {};
  composition_ = composition;
  if (!host_gas_ && !built_.gas) {
    built_.gas = std::make_shared<Built<GasState>>(
        gas_.tables ? tabulated_gas(gas_.tables, composition) : saha_gas(composition),
        MatterRecipe{composition, {}, gas_.paths}, gas_.tables);
  }
  if (!host_opacity_ && !built_.opacity) {
    built_.opacity = std::make_shared<Built<OpacityState>>(
        opacity_.tables ? tabulated_opacity(*opacity_.tables, composition)
                        : formula_opacity(composition),
        MatterRecipe{composition, opacity_.paths, {}}, opacity_.tables);
  }
  const auto& host_gas = needs_slopes ? host_gas_with_slopes_ : host_gas_;
  return {host_gas ? host_gas : built_.gas, host_opacity_ ? host_opacity_ : built_.opacity};
}

}  // namespace twocol::capi
