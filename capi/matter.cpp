#include "matter.hpp"

#include <filesystem>

#include "io/opacity_files.hpp"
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
        std::shared_ptr<const OpacityTables> source = nullptr)
      : recipe(std::move(how)), tables(std::move(source)), law_(std::move(law)) {}

  void evaluate(std::span<const Conditions> cells, std::span<State> states) const override {
    law_->evaluate(cells, states);
  }
  [[nodiscard]] bool covers(const Conditions& cell) const override { return law_->covers(cell); }
  [[nodiscard]] std::string description() const override { return law_->description(); }

  const MatterRecipe recipe;
  const std::shared_ptr<const OpacityTables> tables;

 private:
  std::shared_ptr<const MaterialLaw<State>> law_;
};

/// Null for a host's law.
template <class State>
const Built<State>* as_built(const std::shared_ptr<const MaterialLaw<State>>& law) {
  return dynamic_cast<const Built<State>*>(law.get());
}

}  // namespace

MatterRecipe recipe_of(const Problem& problem) {
  if (const auto* opacity = as_built(problem.microphysics.opacity)) return opacity->recipe;
  if (const auto* gas = as_built(problem.microphysics.gas)) return gas->recipe;
  return {problem.composition, {}};
}

bool MatterSettings::has_other_tables_than(const Microphysics& laws) const {
  const auto* opacity = as_built(laws.opacity);
  return tables_ != (opacity ? opacity->tables : nullptr);
}

void MatterSettings::restore_opacity_tables(const std::vector<std::string>& paths) {
  set_opacity_tables(paths);
  tables_chosen_ = false;
}

void MatterSettings::set_opacity_tables(const std::vector<std::string>& paths) {
  std::shared_ptr<const OpacityTables> tables;
  if (!paths.empty()) {
    tables = std::make_shared<OpacityTables>(read_opacity_tables({paths.begin(), paths.end()}));
  }
  std::vector<std::string> absolute;
  absolute.reserve(paths.size());
  for (const std::string& path : paths) absolute.push_back(std::filesystem::absolute(path));
  opacity_paths_ = std::move(absolute);
  tables_ = std::move(tables);
  tables_chosen_ = !paths.empty();
  built_.opacity = nullptr;
}

Microphysics MatterSettings::microphysics(Composition composition, bool needs_slopes) {
  if (composition != composition_) built_ = {};
  composition_ = composition;
  if (!host_gas_ && !built_.gas) {
    built_.gas =
        std::make_shared<Built<GasState>>(saha_gas(composition), MatterRecipe{composition, {}});
  }
  if (!host_opacity_ && !built_.opacity) {
    built_.opacity = std::make_shared<Built<OpacityState>>(
        tables_ ? tabulated_opacity(*tables_, composition) : formula_opacity(composition),
        MatterRecipe{composition, opacity_paths_}, tables_);
  }
  const auto& host_gas = needs_slopes ? host_gas_with_slopes_ : host_gas_;
  return {host_gas ? host_gas : built_.gas, host_opacity_ ? host_opacity_ : built_.opacity};
}

}  // namespace twocol::capi
