// A released preset never changes: a new calibration gets a new name, and its own files in
// tests/released/pinned/presets.
#include "solver/setup/presets.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "numerics/error.hpp"
#include "solver/setup/parameter_table.hpp"

namespace twocol {
namespace {

struct Setting {
  const char* name;
  double value;
};

constexpr Setting calibrated_0_2[] = {
    // Fitted by tools/calibrations/calibrate_closures.cpp.
    {"cell_size", 3.59},
    {"cell_size_slope", 0.13},
    {"updraft_fraction", 0.626},
    {"blanketing", 0.186},
    {"eddy_viscosity", 0.119},
    {"eddy_conduction", 0.117},

    // The paper's viscosity goes.
    {"viscosity_linear", 0},
    {"viscosity_quadratic", 0},
    {"viscosity_horizontal_shear", 0},

    // Not fitted: they let shocks, thin atmospheres and slow flows be resolved.
    {"shock_viscosity", 0.5},
    {"slip_viscosity", 0.06},
    {"wave_viscosity", 1},
    {"line_opacity", 1},
    {"slow_mach", 0.02},
    {"refine_modes", 1},

    {"base_temperature", 4e7},
    {"open_base", 1},
    {"choose_base", 1},  // last, since setting the base ends it
};

constexpr Setting calibrated_0_3[] = {
    // Fitted by tools/calibrations/sky.
    {"cell_size", 9.401},
    {"cell_size_slope", 0.0756},
    {"updraft_fraction", 0.6748},
    {"cross_radiation", 2.145},
    {"entrainment", 9.808},
    {"eddy_viscosity", 5.759},
    {"eddy_conduction", 2.307},
    {"small_eddy_length", 2.169},
    {"small_eddy_pressure", 1.166},
    {"small_eddy_inertia", 9.165},
    {"strain_viscosity", 0.03962},
    {"blanketing", 0.2028},
    {"blanketing_metal_power", 0.294},
    {"blanketing_teff_power", 5.506},

    // Round numbers, on which little depends.
    {"small_eddy_cap", 0.35},
    {"small_eddy_saturation", 2},
    {"small_eddy_seeding", 0.2},
    {"small_eddy_viscosity", 0.25},
    {"blanketing_gravity_power", 0},
    {"wave_viscosity", 0.5},
    {"slip_viscosity", 0.3},
    {"conduction_mach", 0.08},

    {"mist_bands", 1},

    // As in calibrated_0_2.
    {"viscosity_linear", 0},
    {"viscosity_quadratic", 0},
    {"viscosity_horizontal_shear", 0},
    {"shock_viscosity", 0.5},
    {"line_opacity", 1},
    {"slow_mach", 0.02},
    {"refine_modes", 1},
    {"base_temperature", 4e7},
    {"open_base", 1},
    {"choose_base", 1},
};

struct Preset {
  PresetName label;
  std::span<const Setting> settings;  // the rest of the physics takes its defaults
};

constexpr auto presets = std::to_array<Preset>({
    {{"paper", "The physics of the original paper, which the defaults have too"}, {}},
    {{"calibrated", "Fitted to 3D simulations and the instability strip, with an open base"},
     calibrated_0_2},
    {{"calibrated-0.2", "A second name for calibrated, which tells the release that brought it"},
     calibrated_0_2},
    {{"calibrated-0.3",
      "With small eddies, and fitted to light curves too: the best for real stars"},
     calibrated_0_3},
});

constexpr auto labels = [] {
  std::array<PresetName, presets.size()> all{};
  std::ranges::transform(presets, all.begin(), &Preset::label);
  return all;
}();

const Preset& find_preset(std::string_view name) {
  std::string known;
  for (const Preset& preset : presets) {
    if (name == preset.label.name) return preset;
    if (!known.empty()) known += &preset == &presets.back() ? " and " : ", ";
    known += fmt::format("'{}'", preset.label.name);
  }
  throw InputError(fmt::format("unknown preset '{}': the presets are {}", name, known));
}

}  // namespace

std::span<const PresetName> preset_names() { return labels; }

void use_preset(Parameters& parameters, std::string_view name) {
  const Preset& preset = find_preset(name);
  for (const ParameterRow& row : parameter_table()) {
    if (row.topic == Topic::of_physics) set_parameter(parameters, row.name, row.value_in({}));
  }
  for (const auto& [parameter, value] : preset.settings) {
    set_parameter(parameters, parameter, value);
  }
}

}  // namespace twocol
