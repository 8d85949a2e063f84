// The values of every preset. pinned/presets/NAME.txt begins with a line of the preset's names, and
// lists what it sets. test_released_presets.py checks the results in NAME.json.
#include "solver/setup/presets.hpp"

#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>
#include <map>
#include <set>
#include <sstream>

#include "solver/setup/parameter_table.hpp"

namespace twocol {
namespace {

namespace fs = std::filesystem;

using Values = std::map<std::string, double>;

/// By the name of the preset. One counts only if its results are pinned too.
std::map<std::string, Values> frozen_presets() {
  std::map<std::string, Values> frozen;
  for (const auto& entry : fs::directory_iterator(TWOCOL_PINNED_PRESETS)) {
    const fs::path& path = entry.path();
    if (path.extension() != ".txt" || !fs::exists(fs::path(path).replace_extension(".json"))) {
      continue;
    }
    std::ifstream file(path);
    std::string heading;
    std::getline(file, heading);
    Values values;
    for (std::string parameter; file >> parameter;) file >> values[parameter];
    std::istringstream names(heading);
    for (std::string name; names >> name;) frozen[name] = values;
  }
  return frozen;
}

/// No parameter has its default, and every term is on.
Parameters unusual_parameters() {
  Parameters parameters;
  for (const ParameterRow& row : parameter_table()) {
    const double usual = row.value_in({});
    const double inside = row.range.low + 0.123 * (row.range.high - row.range.low);
    set_parameter(parameters, row.name,
                  row.is_boolean() ? 1 - usual : (row.is_integer() ? usual + 1 : inside));
  }
  return parameters;
}

TEST(Presets, EveryOneIsFrozenAndNoneIsLost) {
  std::set<std::string> offered;
  for (const PresetName& preset : preset_names()) offered.insert(preset.name);
  std::set<std::string> frozen;
  for (const auto& [name, values] : frozen_presets()) frozen.insert(name);
  EXPECT_EQ(offered, frozen);
  EXPECT_EQ(offered.size(), preset_names().size());
}

TEST(Presets, SetTheirValuesSwitchOffLaterPhysicsAndLeaveTheRest) {
  const Parameters before = unusual_parameters();
  for (const auto& [name, values] : frozen_presets()) {
    SCOPED_TRACE(name);
    Parameters after = before;
    use_preset(after, name);
    for (const auto& [parameter, value] : values) {
      EXPECT_EQ(get_parameter(after, parameter), value) << parameter;
    }
    for (const ParameterRow& row : parameter_table()) {
      if (values.contains(row.name)) continue;
      EXPECT_EQ(row.value_in(after),
                row.value_in(row.topic == Topic::of_physics ? Parameters{} : before))
          << row.name;
    }
  }
}

TEST(Presets, LeaveWhatTheyLeftInRelease02) {
  const Parameters before = unusual_parameters();
  for (const char* name : {"paper", "calibrated"}) {
    Parameters after = before;
    use_preset(after, name);
    for (const char* parameter : {"mass",
                                  "luminosity",
                                  "teff",
                                  "x",
                                  "z",
                                  "outer_pressure_fraction",
                                  "match_teff",
                                  "points",
                                  "grid_rigidity",
                                  "grid_delay",
                                  "grid_lagrangian_temperature",
                                  "grid_weight_density",
                                  "grid_weight_temperature",
                                  "grid_weight_energy",
                                  "grid_weight_opacity",
                                  "grid_weight_nabla_ad",
                                  "grid_weight_velocity",
                                  "profile_delay",
                                  "time_centring",
                                  "tolerance",
                                  "step_tolerance",
                                  "steps_per_period",
                                  "max_steps"}) {
      EXPECT_EQ(get_parameter(after, parameter), get_parameter(before, parameter)) << parameter;
    }
  }
}

}  // namespace
}  // namespace twocol
