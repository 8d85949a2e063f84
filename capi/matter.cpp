#include "matter.hpp"

#include <filesystem>

#include "io/opacity_files.hpp"
#include "physics/formula_opacity.hpp"
#include "physics/saha_gas.hpp"
#include "physics/tabulated_opacity.hpp"

namespace twocol::capi {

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
  built_.opacity = nullptr;
}

Microphysics MatterSettings::microphysics(Composition composition, bool needs_slopes) {
  if (composition != composition_) built_ = {};
  composition_ = composition;
  if (!host_gas_ && !built_.gas) built_.gas = saha_gas(composition);
  if (!host_opacity_ && !built_.opacity) {
    built_.opacity =
        tables_ ? tabulated_opacity(*tables_, composition) : formula_opacity(composition);
  }
  const auto& host_gas = needs_slopes ? host_gas_with_slopes_ : host_gas_;
  return {host_gas ? host_gas : built_.gas, host_opacity_ ? host_opacity_ : built_.opacity};
}

}  // namespace twocol::capi
