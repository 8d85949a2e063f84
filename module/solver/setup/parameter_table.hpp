// The one list of parameters. It feeds the interface, the command line, run files, the attributes
// of output files and docs/parameters.md.
#pragma once

#include <span>
#include <string_view>
#include <variant>

#include "solver/setup/parameters.hpp"

namespace twocol {

/// The library works in cgs, but people type masses and luminosities in solar units.
struct ParameterUnits {
  const char* cgs = "1";
  const char* command = "1";  // on the command line, in run files and in star tables
  double command_in_cgs = 1;
};

struct ParameterRange {
  double low = 0;  // cgs
  double high = 0;
  bool excludes_ends = false;
};

/// What a parameter describes. A preset sets all those of the physics, and no others.
enum class Topic { of_star, of_physics, of_method };

struct ParameterRow {
  const char* name;
  std::variant<double Parameters::*, int Parameters::*, bool Parameters::*> member;
  Topic topic;
  ParameterRange range;
  const char* meaning;
  ParameterUnits units = {};

  [[nodiscard]] bool is_integer() const {
    return std::holds_alternative<int Parameters::*>(member);
  }
  [[nodiscard]] bool is_boolean() const {
    return std::holds_alternative<bool Parameters::*>(member);
  }
  /// A boolean is 0 or 1.
  [[nodiscard]] double value_in(const Parameters& parameters) const;
};

std::span<const ParameterRow> parameter_table();

/// Throws InputError, which suggests the nearest name.
const ParameterRow& find_parameter(std::string_view name);

double get_parameter(const Parameters& parameters, std::string_view name);

/// Checks this value alone, so that parameters can be set in any order. Setting `cell_size` resets
/// `cells`, which would otherwise override it. Throws InputError and then changes nothing.
void set_parameter(Parameters& parameters, std::string_view name, double value);

/// Checks every range, and the conditions that join several parameters. Throws InputError.
void validate(const Parameters& parameters);

}  // namespace twocol
