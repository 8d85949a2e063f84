// Setting, reading and listing what the next computation will use.
#include "boundary.hpp"
#include "numerics/error.hpp"
#include "solver/setup/parameter_table.hpp"
#include "solver/setup/presets.hpp"

using namespace twocol;
using namespace twocol::capi;

namespace {

std::vector<std::string> path_list(const char* const* paths, int count) {
  if (count < 0) throw InputError("the count of paths is negative");
  return strings_of(paths, count, "paths");
}

}  // namespace

int twocol_set(twocol_envelope* envelope, const char* name, double value) {
  return guarded(envelope, [&] {
    require(name, "name");
    require_no_trial(*envelope);
    Parameters parameters = envelope->parameters;
    set_parameter(parameters, name, value);
    envelope->given.insert(name);
    envelope->parameters = parameters;
    envelope->settings_changed = true;
  });
}

int twocol_get(twocol_envelope* envelope, const char* name, double* value) {
  return guarded(envelope, [&] {
    require(name, "name");
    require(value, "value");
    *value = get_parameter(envelope->parameters, name);
  });
}

int twocol_get_used(twocol_envelope* envelope, const char* name, double* value) {
  return guarded(envelope, [&] {
    require(name, "name");
    require(value, "value");
    *value = get_parameter(state_of(*envelope).envelope.parameters(), name);
  });
}

const char* twocol_preset_name(int index) {
  return index >= 0 && index < std::ssize(preset_names()) ? preset_names()[index].name : nullptr;
}

int twocol_use_preset(twocol_envelope* envelope, const char* name) {
  return guarded(envelope, [&] {
    require(name, "name");
    require_no_trial(*envelope);
    const Parameters before = envelope->parameters;
    use_preset(envelope->parameters, name);
    std::erase_if(envelope->given, [&](const std::string& given) {
      return get_parameter(envelope->parameters, given) != get_parameter(before, given);
    });
    envelope->settings_changed = true;
  });
}

int twocol_set_opacity_tables(twocol_envelope* envelope, const char* const* paths, int count) {
  return guarded(envelope, [&] {
    require_no_trial(*envelope);
    envelope->matter.set_opacity_tables(path_list(paths, count), MatterSettings::Chooser::host);
    envelope->settings_changed = true;
  });
}

int twocol_set_gas_tables(twocol_envelope* envelope, const char* const* paths, int count) {
  return guarded(envelope, [&] {
    require_no_trial(*envelope);
    envelope->matter.set_gas_tables(path_list(paths, count), MatterSettings::Chooser::host);
    envelope->settings_changed = true;
  });
}

int twocol_parameter_count() { return static_cast<int>(parameter_table().size()); }

int twocol_describe_parameter(int index, twocol_parameter_info* info) {
  if (index < 0 || index >= twocol_parameter_count() || info == nullptr || !size_is_valid(*info)) {
    return TWOCOL_BAD_INPUT;
  }
  const ParameterRow& row = parameter_table()[index];
  const int type = row.is_boolean()   ? TWOCOL_BOOLEAN
                   : row.is_integer() ? TWOCOL_INTEGER
                                      : TWOCOL_REAL;
  fill(info, {.size = 0,
              .name = row.name,
              .meaning = row.meaning,
              .units = row.units.cgs,
              .command_units = row.units.command,
              .command_in_cgs = row.units.command_in_cgs,
              .default_value = row.value_in(Parameters{}),
              .minimum = row.range.low,
              .maximum = row.range.high,
              .excludes_ends = row.range.excludes_ends ? 1 : 0,
              .type = type});
  return TWOCOL_OK;
}
